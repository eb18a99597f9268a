import { GRAINS } from "../../ecology/tables.js";
import { mapped } from "../../math/grid.js";
import { hashUnit } from "../../math/hash.js";
import { cosTurns, length2, sinTurns, smoothstep } from "../../math/portable.js";
import { type Bitmap, blankBitmap } from "../layout.js";

// Textures that tile and have no colour of their own: the slope along x and y, the height, and the brightness.

const SIDE = 256;
const ROCK_SIDE = 512;

/** Tiling value noise round 0, from `cells` a side down to two texels, each octave `gain` times the last. */
export function fractal(key: number, side: number, cells: number, gain: number): Float32Array {
  let field = new Float32Array(cells * cells);
  for (let size = cells, weight = 1; ; size *= 2, weight *= gain) {
    for (let i = 0; i < field.length; i++) field[i] += weight * (hashUnit(key, i, size) - 0.5);
    if (size === side) return field;
    // Doubling by corner cutting rounds off the lattice that plain interpolation would show.
    const next = new Float32Array(4 * field.length);
    for (let y = 0, i = 0; y < 2 * size; y++) {
      const near = (y >> 1) * size;
      const far = (((y >> 1) + (y & 1 ? 1 : -1)) & (size - 1)) * size;
      for (let x = 0; x < 2 * size; x++) {
        const beside = ((x >> 1) + (x & 1 ? 1 : -1)) & (size - 1);
        next[i++] =
          (9 * field[near + (x >> 1)] + 3 * (field[near + beside] + field[far + (x >> 1)]) + field[far + beside]) / 16;
      }
    }
    field = next;
  }
}

/** Shifts and scales a field to a mean of 0.5 and the given standard deviation. */
function levelled(field: Float32Array, spread: number): Float32Array {
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < field.length; i++) {
    sum += field[i];
    squares += field[i] * field[i];
  }
  const mean = sum / field.length;
  const scale = spread / Math.sqrt(squares / field.length - mean * mean);
  for (let i = 0; i < field.length; i++) field[i] = 0.5 + (field[i] - mean) * scale;
  return field;
}

function finish(height: Float32Array, tone: Float32Array, steepness: number): Bitmap {
  const side = Math.sqrt(height.length);
  const texels = new Uint8ClampedArray(4 * height.length);
  const wrap = height.length - 1;
  levelled(height, 0.19);
  levelled(tone, 0.17);
  for (let i = 0; i < height.length; i++) {
    const row = i & -side;
    texels[4 * i] =
      127.5 + 255 * steepness * (height[row + ((i - 1) & (side - 1))] - height[row + ((i + 1) & (side - 1))]);
    texels[4 * i + 1] = 127.5 + 255 * steepness * (height[(i - side) & wrap] - height[(i + side) & wrap]);
    texels[4 * i + 2] = 255 * height[i];
    texels[4 * i + 3] = 255 * tone[i];
  }
  return { width: side, rows: side, texels };
}

/** Things strewn over a texture. Lengths are texels; `round` is the width as a share of the length. */
interface Litter {
  count: number;
  least: number;
  most: number;
  round: number;
  /** How high the largest stands, against the ground's own relief of about 1. */
  rise: number;
}

/** Lays the `n`th thing of a litter on the heights and tones of a texture. */
function strew(
  height: Float32Array,
  tone: Float32Array,
  speckle: Float32Array,
  litter: Litter,
  key: number,
  n: number,
): void {
  const { least, most, round, rise } = litter;
  const x = (hashUnit(key, n, 0) * SIDE) | 0;
  const y = (hashUnit(key, n, 1) * SIDE) | 0;
  const turn = hashUnit(key, n, 2);
  const size = hashUnit(key, n, 3);
  const light = 0.8 * (hashUnit(key, n, 4) - 0.5) - 0.15;
  const lift = 0.35 * hashUnit(key, n, 5);
  const length = least + (most - least) * size * size * size;
  const cos = cosTurns(turn) / length;
  const sin = sinTurns(turn) / length;
  const reachX = Math.floor(length * length * length2(cos, round * sin)) | 0;
  const reachY = Math.floor(length * length * length2(sin, round * cos)) | 0;
  for (let dy = -reachY; dy <= reachY; dy++) {
    for (let dx = -reachX; dx <= reachX; dx++) {
      const along = dx * cos + dy * sin;
      const across = (dy * cos - dx * sin) / round;
      const inEllipse = 1 - along * along - across * across;
      if (inEllipse <= 0) continue;
      // Two cuts make a chipped stone of an ellipse.
      const inside = Math.min(inEllipse, 1.3 - 1.6 * (along + across), 1.3 + 2 * across - along);
      const i = ((y + dy) & (SIDE - 1)) * SIDE + ((x + dx) & (SIDE - 1));
      const top = rise * (lift + (length / most) * Math.sqrt(inside));
      if (!(top > height[i])) continue;
      height[i] = top;
      tone[i] = light + 0.45 * Math.sqrt(inside) + 0.22 * speckle[i];
    }
  }
}

/** Rough ground with rounded things on it, the higher hiding the lower. */
function strewn(key: number, roughness: number, steepness: number, litters: Litter[]): Bitmap {
  const height = mapped(fractal(key, SIDE, 16, 0.75), (value) => value * roughness);
  const speckle = fractal(key + 1, SIDE, 16, 1);
  const tone = mapped(speckle, (value) => 0.5 * value - 0.15);
  litters.forEach((litter, sort) => {
    for (let n = 0; n < litter.count; n++) strew(height, tone, speckle, litter, key + sort, n);
  });
  return finish(height, tone, steepness);
}

/** Blocks with tilted faces, at three sizes, wider than tall. */
function fracturedRock(): Bitmap {
  const height = mapped(fractal(20, ROCK_SIDE, 8, 0.58), (value) => 0.4 * value);
  const tone = fractal(21, ROCK_SIDE, 8, 0.92);
  const [warpX, warpY] = [22, 23].map((key) => fractal(key, ROCK_SIDE, 16, 0.55));
  for (const [columns, rows, weight] of [
    [4, 8, 1],
    [16, 32, 0.24],
  ]) {
    const seeds = Float32Array.from({ length: columns * rows * 6 }, (_, k) => hashUnit(columns, k, 0) - 0.5);
    for (let i = 0; i < height.length; i++) {
      const x = (((i & (ROCK_SIDE - 1)) + 16 * warpX[i]) * columns) / ROCK_SIDE;
      const y = ((Math.floor(i / ROCK_SIDE) + 9 * warpY[i]) * rows) / ROCK_SIDE;
      let nearest = 9;
      let second = 9;
      let face = 0;
      let light = 0;
      for (let k = 0; k < 4; k++) {
        const column = Math.floor(x) + (k & 1);
        const row = Math.floor(y) + (k >> 1);
        const seed = 6 * ((row & (rows - 1)) * columns + (column & (columns - 1)));
        const dx = x - column - 0.8 * seeds[seed];
        const dy = y - row - 0.7 * seeds[seed + 1];
        const distance = dx * dx + dy * dy;
        second = Math.min(second, Math.max(distance, nearest));
        if (distance >= nearest) continue;
        nearest = distance;
        face = 0.22 * seeds[seed + 2] + 2 * dx * seeds[seed + 3] + 1.4 * dy * seeds[seed + 4];
        light = seeds[seed + 5];
      }
      const crack =
        smoothstep(0.05 / Math.sqrt(weight), 0, second - nearest) * smoothstep(-0.1, 0.35, warpX[i] * (2 * weight - 1));
      height[i] += weight * (face - 0.05 * crack);
      tone[i] += Math.sqrt(weight) * (0.5 * light + 0.7 * face - 0.9 * crack);
    }
  }
  return finish(height, tone, 12);
}

function rippledSand(): Bitmap {
  const bend = fractal(30, SIDE, 8, 0.35);
  const strength = fractal(31, SIDE, 4, 0.4);
  const grains = fractal(32, SIDE, 64, 1.6);
  const height = mapped(bend, (shift, i) => {
    const phase = (14 * Math.floor(i / SIDE) + 3 * (i % SIDE)) / SIDE + 2.2 * shift;
    return sinTurns(phase + 0.1 * sinTurns(phase)) * (0.55 + strength[i]) + 0.12 * grains[i];
  });
  return finish(
    height,
    mapped(grains, (grain, i) => grain + 0.3 * height[i]),
    0.8,
  );
}

/** Crossing trains of waves, with foam as the brightness. */
function waves(): Bitmap {
  const height = new Float32Array(SIDE * SIDE);
  const crest = Float32Array.from({ length: SIDE }, (_, k) => sinTurns(k / SIDE) - 0.2 * cosTurns((2 * k) / SIDE));
  for (let n = 0; n < 40; n++) {
    const count = 2 + (n * n) / 55;
    const turn = 0.45 * hashUnit(40, n, 0);
    const alongX = Math.round(count * cosTurns(turn));
    const alongY = Math.round(count * sinTurns(turn));
    const start = (hashUnit(40, n, 1) * SIDE) | 0;
    const weight = 1 / (count * Math.sqrt(Math.sqrt(count)));
    for (let i = 0; i < height.length; i++)
      height[i] += weight * crest[(start + alongX * i + alongY * (i >> 8)) & (SIDE - 1)];
  }
  return finish(height, fractal(41, SIDE, 16, 0.85), 3);
}

/** Rows of setts, each a little domed, with sunken joints. */
function cobbles(): Bitmap {
  const across = 16;
  const speckle = fractal(60, SIDE, 32, 0.9);
  const warp = fractal(61, SIDE, 16, 0.4);
  const tone = new Float32Array(SIDE * SIDE);
  const height = mapped(speckle, (rough, i) => {
    const y = (Math.floor(i / SIDE) * across) / SIDE + 0.2 * warp[i] + across;
    const x =
      ((i % SIDE) * across * 0.75) / SIDE + hashUnit(62, Math.floor(y) % across, 0) + 0.2 * warp[i ^ 0x8080] + 12;
    const own = hashUnit(63, Math.floor(x) % 12, Math.floor(y) % across);
    const dome = smoothstep(0.02, 0.5, 16 * (x % 1) * (1 - (x % 1)) * (y % 1) * (1 - (y % 1)));
    tone[i] = dome * (0.6 + 0.6 * own) + 0.2 * rough;
    return dome * (0.8 + 0.3 * own) + 0.06 * rough;
  });
  return finish(height, tone, 1.6);
}

const GRAIN_PAINTERS: Record<(typeof GRAINS)[number], () => Bitmap> = {
  grass: () => strewn(4, 0.5, 0.5, [{ count: 4200, least: 5, most: 9, round: 0.17, rise: 1 }]),
  dirt: () =>
    strewn(8, 0.8, 1.1, [
      { count: 900, least: 1.4, most: 7, round: 0.7, rise: 1.1 },
      { count: 50, least: 7, most: 18, round: 0.07, rise: 0.8 },
    ]),
  gravel: () => strewn(12, 0.12, 1.8, [{ count: 2000, least: 3.5, most: 15, round: 0.72, rise: 1 }]),
  sand: rippledSand,
  snow: () => finish(fractal(34, SIDE, 8, 0.68), fractal(35, SIDE, 8, 0.8), 2.2),
  leaves: () =>
    strewn(16, 0.1, 0.9, [
      { count: 3000, least: 4.5, most: 8, round: 0.55, rise: 1 },
      { count: 16, least: 14, most: 34, round: 0.04, rise: 1.2 },
    ]),
  needles: () =>
    strewn(24, 0.3, 0.6, [
      { count: 5200, least: 5, most: 8, round: 0.11, rise: 1 },
      { count: 40, least: 3.5, most: 6, round: 0.5, rise: 1.5 },
      { count: 22, least: 12, most: 30, round: 0.04, rise: 1.3 },
    ]),
  cobbles,
};

export function paintGrain(): Record<"noise" | "rock" | "waves" | "grains", Bitmap> {
  // One above the other, as the slices of a texture array.
  const grains = blankBitmap(SIDE, SIDE * GRAINS.length);
  GRAINS.forEach((name, k) => grains.texels.set(GRAIN_PAINTERS[name]().texels, 4 * SIDE * SIDE * k));
  return {
    noise: finish(fractal(1, SIDE, 8, 0.68), fractal(2, SIDE, 8, 0.8), 2.2),
    rock: fracturedRock(),
    waves: waves(),
    grains,
  };
}
