import { GRAINS } from "../../ecology/tables.js";
import { mapped } from "../../math/grid.js";
import { hashUnit } from "../../math/hash.js";
import { cosTurns, length2, sinTurns, smoothstep } from "../../math/portable.js";
import { type Bitmap, blankBitmap } from "../bitmap.js";

// Procedural tiling textures with no colour. Their channels are the slope along x, the slope along y, the height and
// the brightness.

const SIDE = 256;
const ROCK_SIDE = 512;

/**
 * Tiling value noise centred on 0. Its octaves run from `cells` a side down to two texels, each `gain` times the last.
 */
export function tilingNoise(key: number, side: number, cells: number, gain: number): Float32Array {
  let field = new Float32Array(cells * cells);
  for (let size = cells, weight = 1; ; size *= 2, weight *= gain) {
    for (let i = 0; i < field.length; i++) field[i] += weight * (hashUnit(key, i, size) - 0.5);
    if (size === side) return field;
    // Upsampling by corner cutting hides the grid that linear interpolation would show.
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
function normalizeField(field: Float32Array, deviation: number): Float32Array {
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < field.length; i++) {
    sum += field[i];
    squares += field[i] * field[i];
  }
  const mean = sum / field.length;
  const scale = deviation / Math.sqrt(squares / field.length - mean * mean);
  for (let i = 0; i < field.length; i++) field[i] = 0.5 + (field[i] - mean) * scale;
  return field;
}

function packTexture(height: Float32Array, brightness: Float32Array, steepness: number): Bitmap {
  const side = Math.sqrt(height.length);
  const texels = new Uint8ClampedArray(4 * height.length);
  const wrap = height.length - 1;
  normalizeField(height, 0.19);
  normalizeField(brightness, 0.17);
  for (let i = 0; i < height.length; i++) {
    const row = i & -side;
    texels[4 * i] =
      127.5 + 255 * steepness * (height[row + ((i - 1) & (side - 1))] - height[row + ((i + 1) & (side - 1))]);
    texels[4 * i + 1] = 127.5 + 255 * steepness * (height[(i - side) & wrap] - height[(i + side) & wrap]);
    texels[4 * i + 2] = 255 * height[i];
    texels[4 * i + 3] = 255 * brightness[i];
  }
  return { width: side, rows: side, texels };
}

/** Small shapes, such as pebbles or leaves, that are stamped over a texture. Lengths are in texels. */
interface StampSet {
  count: number;
  minLength: number;
  maxLength: number;
  /** A shape's width divided by its length. */
  roundness: number;
  /** The height of the largest shape. The ground's own bumps have a height of about 1. */
  rise: number;
}

/** Draws the `n`th shape of a set into a texture's height and brightness. */
function drawStamp(
  height: Float32Array,
  brightness: Float32Array,
  speckle: Float32Array,
  stamps: StampSet,
  key: number,
  n: number,
): void {
  const { minLength, maxLength, roundness, rise } = stamps;
  const x = (hashUnit(key, n, 0) * SIDE) | 0;
  const y = (hashUnit(key, n, 1) * SIDE) | 0;
  const turn = hashUnit(key, n, 2);
  const size = hashUnit(key, n, 3);
  const light = 0.8 * (hashUnit(key, n, 4) - 0.5) - 0.15;
  const lift = 0.35 * hashUnit(key, n, 5);
  const length = minLength + (maxLength - minLength) * size * size * size;
  const cos = cosTurns(turn) / length;
  const sin = sinTurns(turn) / length;
  const reachX = Math.floor(length * length * length2(cos, roundness * sin)) | 0;
  const reachY = Math.floor(length * length * length2(sin, roundness * cos)) | 0;
  for (let dy = -reachY; dy <= reachY; dy++) {
    for (let dx = -reachX; dx <= reachX; dx++) {
      const along = dx * cos + dy * sin;
      const across = (dy * cos - dx * sin) / roundness;
      const inEllipse = 1 - along * along - across * across;
      if (inEllipse <= 0) continue;
      // Two straight cuts turn the ellipse into a chipped stone.
      const inside = Math.min(inEllipse, 1.3 - 1.6 * (along + across), 1.3 + 2 * across - along);
      const i = ((y + dy) & (SIDE - 1)) * SIDE + ((x + dx) & (SIDE - 1));
      const top = rise * (lift + (length / maxLength) * Math.sqrt(inside));
      if (!(top > height[i])) continue;
      height[i] = top;
      brightness[i] = light + 0.45 * Math.sqrt(inside) + 0.22 * speckle[i];
    }
  }
}

/** Rough ground with rounded shapes stamped on it. Higher shapes hide lower ones. */
function stampedTexture(key: number, roughness: number, steepness: number, stampSets: StampSet[]): Bitmap {
  const height = mapped(tilingNoise(key, SIDE, 16, 0.75), (value) => value * roughness);
  const speckle = tilingNoise(key + 1, SIDE, 16, 1);
  const brightness = mapped(speckle, (value) => 0.5 * value - 0.15);
  stampSets.forEach((stamps, set) => {
    for (let n = 0; n < stamps.count; n++) drawStamp(height, brightness, speckle, stamps, key + set, n);
  });
  return packTexture(height, brightness, steepness);
}

/** Blocks with tilted faces, at three sizes, wider than tall. In place of the height it has a noise, for laminae. */
function fracturedRock(): Bitmap {
  const height = mapped(tilingNoise(20, ROCK_SIDE, 8, 0.58), (value) => 0.4 * value);
  const brightness = tilingNoise(21, ROCK_SIDE, 8, 0.92);
  const [warpX, warpY] = [22, 23].map((key) => tilingNoise(key, ROCK_SIDE, 16, 0.55));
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
      brightness[i] += Math.sqrt(weight) * (0.5 * light + 0.7 * face - 0.9 * crack);
    }
  }
  const bitmap = packTexture(height, brightness, 12);
  normalizeField(tilingNoise(24, ROCK_SIDE, 16, 0.85), 0.17).forEach(
    (value, i) => (bitmap.texels[4 * i + 2] = 255 * value),
  );
  return bitmap;
}

function rippledSand(): Bitmap {
  const bend = tilingNoise(30, SIDE, 8, 0.35);
  const strength = tilingNoise(31, SIDE, 4, 0.4);
  const grains = tilingNoise(32, SIDE, 64, 1.6);
  const height = mapped(bend, (shift, i) => {
    const phase = (14 * Math.floor(i / SIDE) + 3 * (i % SIDE)) / SIDE + 2.2 * shift;
    return sinTurns(phase + 0.1 * sinTurns(phase)) * (0.55 + strength[i]) + 0.12 * grains[i];
  });
  return packTexture(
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
  return packTexture(height, tilingNoise(41, SIDE, 16, 0.85), 3);
}

/** Rows of paving stones, each slightly domed, with sunken joints. */
function cobbles(): Bitmap {
  const across = 16;
  const speckle = tilingNoise(60, SIDE, 32, 0.9);
  const warp = tilingNoise(61, SIDE, 16, 0.4);
  const brightness = new Float32Array(SIDE * SIDE);
  const height = mapped(speckle, (rough, i) => {
    const y = (Math.floor(i / SIDE) * across) / SIDE + 0.2 * warp[i] + across;
    const x =
      ((i % SIDE) * across * 0.75) / SIDE + hashUnit(62, Math.floor(y) % across, 0) + 0.2 * warp[i ^ 0x8080] + 12;
    const variation = hashUnit(63, Math.floor(x) % 12, Math.floor(y) % across);
    const dome = smoothstep(0.02, 0.5, 16 * (x % 1) * (1 - (x % 1)) * (y % 1) * (1 - (y % 1)));
    brightness[i] = dome * (0.6 + 0.6 * variation) + 0.2 * rough;
    return dome * (0.8 + 0.3 * variation) + 0.06 * rough;
  });
  return packTexture(height, brightness, 1.6);
}

const GRAIN_PAINTERS: Record<(typeof GRAINS)[number], () => Bitmap> = {
  grass: () => stampedTexture(4, 0.5, 0.5, [{ count: 4200, minLength: 5, maxLength: 9, roundness: 0.17, rise: 1 }]),
  dirt: () =>
    stampedTexture(8, 0.8, 1.1, [
      { count: 900, minLength: 1.4, maxLength: 7, roundness: 0.7, rise: 1.1 },
      { count: 50, minLength: 7, maxLength: 18, roundness: 0.07, rise: 0.8 },
    ]),
  gravel: () =>
    stampedTexture(12, 0.12, 1.8, [{ count: 2000, minLength: 3.5, maxLength: 15, roundness: 0.72, rise: 1 }]),
  sand: rippledSand,
  snow: () => packTexture(tilingNoise(34, SIDE, 8, 0.68), tilingNoise(35, SIDE, 8, 0.8), 2.2),
  leaves: () =>
    stampedTexture(16, 0.1, 0.9, [
      { count: 3000, minLength: 4.5, maxLength: 8, roundness: 0.55, rise: 1 },
      { count: 16, minLength: 14, maxLength: 34, roundness: 0.04, rise: 1.2 },
    ]),
  needles: () =>
    stampedTexture(24, 0.3, 0.6, [
      { count: 5200, minLength: 5, maxLength: 8, roundness: 0.11, rise: 1 },
      { count: 40, minLength: 3.5, maxLength: 6, roundness: 0.5, rise: 1.5 },
      { count: 22, minLength: 12, maxLength: 30, roundness: 0.04, rise: 1.3 },
    ]),
  cobbles,
};

export const paintNoise = (): Bitmap => packTexture(tilingNoise(1, SIDE, 8, 0.68), tilingNoise(2, SIDE, 8, 0.8), 2.2);

export function paintGroundTextures(): Record<"noise" | "rock" | "waves" | "grains", Bitmap> {
  const noise = paintNoise();
  // Stacked vertically, as the slices of a texture array. The noise is the last, which saves the ground a sampler.
  const slices = [...GRAINS.map((name) => GRAIN_PAINTERS[name]()), noise];
  const grains = blankBitmap(SIDE, SIDE * slices.length);
  slices.forEach(({ texels }, k) => grains.texels.set(texels, texels.length * k));
  return { noise, rock: fracturedRock(), waves: waves(), grains };
}
