import { hashUnit } from "../../math/hash.js";
import { cosTurns, length2, lerp, smoothstep } from "../../math/portable.js";
import type { Bitmap } from "../bitmap.js";
import { PLANT_ATLAS, SPRITES, spriteTexel } from "./atlases.js";
import { tilingNoise } from "./ground-textures.js";

type Rgb = readonly number[];

/** Reused for every result, to avoid half a million allocations. */
const result = [0, 0, 0];

function shaded(color: Rgb, light: number): Rgb {
  for (let k = 0; k < 3; k++) result[k] = color[k] * light;
  return result;
}

function mixed(from: Rgb, to: Rgb, share: number): Rgb {
  for (let k = 0; k < 3; k++) result[k] = lerp(from[k], to[k], share);
  return result;
}

/** Paints the opaque sprites of the plant atlas. They tile along x, which runs around a trunk or branch. */
export function paintBarks({ texels }: Bitmap): void {
  const side = PLANT_ATLAS.cell;
  const fine = tilingNoise(50, side, 32, 0.7);
  const middle = tilingNoise(51, side, 16, 0.9);
  const broad = tilingNoise(52, side, 4, 0.7);
  const furrowed = (x: number, y: number): number =>
    0.58 + 1.5 * Math.abs(fine[(y >> 4) * side + x] + 0.14 * middle[y * side + x]) + 0.12 * middle[y * side + x];
  const painters: [sprite: number, colorAt: (x: number, y: number, i: number) => Rgb][] = [
    [SPRITES.bark, (x, y) => shaded([126, 110, 92], furrowed(x, y))],
    [
      SPRITES.redBark,
      (x, y, i) => shaded(mixed([160, 116, 84], [124, 104, 90], 0.5 + broad[i]), 0.2 + 0.8 * furrowed(x, y)),
    ],
    [
      SPRITES.paleBark,
      (x, y, i) =>
        shaded(
          mixed([146, 140, 128], [116, 128, 100], smoothstep(0, 0.5, broad[i])),
          0.72 + 0.2 * furrowed(x, y) + 0.2 * middle[i],
        ),
    ],
    [
      SPRITES.birchBark,
      (x, y, i) =>
        mixed(
          shaded([232, 228, 216], 0.95 + 0.1 * middle[i]),
          [56, 50, 46],
          smoothstep(0.42, 0.56, fine[y * side + (x >> 3)] + 0.7 * broad[i]),
        ),
    ],
    [
      SPRITES.moss,
      (x, y, i) =>
        shaded(
          mixed([116, 98, 78], [92, 116, 54], smoothstep(-0.05, 0.25, broad[i] + 0.3 * middle[i])),
          0.25 + 0.75 * furrowed(x, y),
        ),
    ],
    [
      SPRITES.rings,
      (x, y, i) =>
        shaded([152, 136, 112], 0.7 + 0.35 * ((y / 22 + 0.5 * broad[i] + 1) % 1) + 0.15 * furrowed(x, y) - 0.1),
    ],
    [
      SPRITES.ribs,
      (x, y, i) =>
        mixed(
          shaded([90, 110, 74], 0.85 + 0.22 * cosTurns(x / 16) + 0.15 * broad[i]),
          [204, 194, 150],
          x % 16 === 0 && y % 6 < 2 ? 0.7 : 0,
        ),
    ],
    [
      SPRITES.cutWood,
      (x, y, i) =>
        shaded(
          [158, 130, 94],
          0.85 +
            0.1 * cosTurns(length2(x - side / 2, y - side / 2) / 11 + broad[i]) +
            0.3 * broad[i] +
            0.1 * hashUnit(53, x, y),
        ),
    ],
  ];
  for (const [sprite, colorAt] of painters) {
    for (let i = 0; i < side * side; i++) {
      const x = i % side;
      const y = Math.floor(i / side);
      const at = spriteTexel(sprite, x, y);
      const color = colorAt(x, y, i);
      for (let k = 0; k < 3; k++) texels[at + k] = color[k];
      texels[at + 3] = 255;
    }
  }
}
