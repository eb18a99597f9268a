// The noise texture, laid over the world as the shaders' `tiledUv` lays it. So blades of grass, which read the texture,
// have the colour of the baked ground under them.
import { length2, log2 } from "../../math/portable.js";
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

/** How one scale of the noise lies over a grid of texels. */
export interface NoiseLayout {
  /** The mipmap that leaves out what is finer than the grid. It is empty if that is everything. */
  texels: Uint8ClampedArray;
  /** Its side, the u and v of the grid's corner, their steps along a row, and the cosine and sine of its rotation. */
  words: number[];
}

/** The fine, middle, broad and huge scales over a grid that starts at a point, with texels `spacing` metres apart. */
export function layNoises(x: number, z: number, spacing: number): NoiseLayout[] {
  while (mipmaps.length < MIPMAPS)
    mipmaps.push(mipmaps.length > 0 ? halved(mipmaps[mipmaps.length - 1]) : paintNoise());
  return Object.values(NOISE_REPEATS).map(([along, across]) => {
    const repeats = length2(along, across);
    const mip = Math.max(Math.floor(log2((spacing * repeats * mipmaps[0].width) / UV_WRAP) + MIP_BIAS), 0);
    if (mip >= MIPMAPS) return { texels: new Uint8ClampedArray(0), words: [0, 0, 0, 0, 0, 0, 0] };
    const { texels, width: side } = mipmaps[mip];
    const scale = side / UV_WRAP;
    // A whole number of repeats is added, so that no position on the grid is negative.
    const start = (place: number): number => ((place * scale - 0.5) % side) + 1024;
    const steps = [spacing * along * scale, spacing * across * scale];
    const corner = [start(x * along + z * across), start(z * along - x * across)];
    return { texels, words: [side, ...corner, ...steps, along / repeats, across / repeats] };
  });
}
