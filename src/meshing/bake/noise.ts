// The noise texture, laid over the world as the shaders' `tiledUv` lays it. So blades of grass, which read the texture,
// have the colour of the baked ground under them.
import { length2, log2 } from "../../math/portable.js";
import { addressOf } from "../../math/site-memory.js";
import { paintNoise } from "../art/ground-textures.js";
import type { Bitmap } from "../bitmap.js";
import { NOISE_REPEATS, UV_WRAP } from "../layout.js";

/** Beyond this many mipmaps, nothing is left of the noise. */
const MIPMAPS = 6;
/** The maps have no mipmaps of their own, so noise as fine as their texels would sparkle at a grazing angle. */
const MIP_BIAS = 1.5;

function halved({ texels, width }: Bitmap): Bitmap {
  const side = width / 2;
  const half = new Uint8ClampedArray(4 * side * side);
  for (let i = 0; i < half.length; i++) {
    const at = 8 * width * Math.floor(i / (4 * side)) + 8 * ((i >> 2) % side) + (i & 3);
    half[i] = (texels[at] + texels[at + 4] + texels[at + 4 * width] + texels[at + 4 * width + 4]) / 4;
  }
  return { width: side, rows: side, texels: half };
}

const mipmaps: Bitmap[] = [];

/**
 * Lays the fine, middle, broad and huge scales over a grid that starts at a point, with texels `spacing` metres apart.
 * Each gets eight words. Two are integers: the address and the side of the mipmap that leaves out what is finer than the
 * grid, or 0 if that is everything. The rest are the u and v of the grid's corner, their steps along a row, and the
 * cosine and sine of its rotation.
 */
export function layNoises(x: number, z: number, spacing: number): Float32Array {
  while (mipmaps.length < MIPMAPS)
    mipmaps.push(mipmaps.length > 0 ? halved(mipmaps[mipmaps.length - 1]) : paintNoise());
  const floats = new Float32Array(4 * 8);
  for (const [k, [along, across]] of Object.values(NOISE_REPEATS).entries()) {
    const repeats = length2(along, across);
    const mip = Math.max(Math.floor(log2((spacing * repeats * mipmaps[0].width) / UV_WRAP) + MIP_BIAS), 0);
    if (mip >= MIPMAPS) continue;
    const { texels, width: side } = mipmaps[mip];
    const scale = side / UV_WRAP;
    // A whole number of repeats is added, so that no position on the grid is negative.
    const start = (place: number): number => ((place * scale - 0.5) % side) + 1024;
    const steps = [spacing * along * scale, spacing * across * scale];
    const corner = [start(x * along + z * across), start(z * along - x * across)];
    new Int32Array(floats.buffer).set([addressOf(texels), side], 8 * k);
    floats.set([...corner, ...steps, along / repeats, across / repeats], 8 * k + 2);
  }
  return floats;
}
