import { length2, log2 } from "../../math/portable.js";
import { paintNoise } from "../art/ground-textures.js";
import { MAX_BAKED_SIDE, UV_WRAP } from "../layout.js";

/** From this mipmap on, nothing is left of the noise. */
const FLAT_MIP = 6;
const EVEN_BYTES = 0x00ff00ff;

let mipmaps: Uint32Array[] | undefined;

function makeMipmaps(): Uint32Array[] {
  const { texels, width } = paintNoise();
  const levels = [texels];
  for (let side = width / 2; levels.length < FLAT_MIP; side /= 2) {
    const finer = levels[levels.length - 1];
    const half = new Uint8ClampedArray(4 * side * side);
    for (let i = 0; i < half.length; i++) {
      const at = 16 * side * Math.floor(i / (4 * side)) + 8 * ((i >> 2) % side) + (i & 3);
      half[i] = (finer[at] + finer[at + 4] + finer[at + 8 * side] + finer[at + 8 * side + 4]) / 4;
    }
    levels.push(half);
  }
  return levels.map(({ buffer }) => new Uint32Array(buffer));
}

/** Blends the even bytes of two words at once. `t` runs from 0 to 256. */
const blendBytes = (from: number, to: number, t: number): number =>
  ((Math.imul(from & EVEN_BYTES, 256 - t) + Math.imul(to & EVEN_BYTES, t) + 0x800080) >>> 8) & EVEN_BYTES;

/**
 * One row at a time of the noise texture, laid over the world as the shaders' `tiledUv` lays it. So blades of grass,
 * which read the texture, have the colour of the baked ground under them.
 */
export class NoiseRows {
  /** Four values a texel, each from -0.5 to 0.5: the slope along x and along z, the height, and the brightness. */
  readonly values = new Float32Array(4 * MAX_BAKED_SIDE);
  private readonly repeats: readonly [number, number];

  constructor(repeats: readonly [number, number]) {
    this.repeats = repeats;
  }

  /** Reads `count` texels eastwards from a point, `spacing` metres apart. Finer noise than that is left out. */
  read(x: number, z: number, spacing: number, count: number): void {
    const { values } = this;
    const [along, across] = this.repeats;
    const repeats = length2(along, across);
    mipmaps ??= makeMipmaps();
    const fullSide = Math.sqrt(mipmaps[0].length);
    const mip = Math.max(Math.floor(log2((spacing * repeats * fullSide) / UV_WRAP) + 0.5), 0);
    if (mip >= FLAT_MIP) return void values.fill(0);
    const texels = mipmaps[mip];
    const side = fullSide >> mip;
    const mask = side - 1;
    const cos = along / repeats / 255;
    const sin = across / repeats / 255;
    // Positions count 256ths of a texel. They may overflow 32 bits, which are a whole number of repeats.
    const scale = (256 * side) / UV_WRAP;
    let u = (x * along + z * across) * scale - 128;
    let v = (z * along - x * across) * scale - 128;
    for (let at = 0; at < 4 * count; at += 4, u += spacing * along * scale, v -= spacing * across * scale) {
      const east = Math.floor(u) | 0;
      const north = Math.floor(v) | 0;
      const southRow = ((north >> 8) & mask) * side;
      const northRow = (((north >> 8) + 1) & mask) * side;
      const a = texels[southRow + ((east >> 8) & mask)];
      const b = texels[southRow + (((east >> 8) + 1) & mask)];
      const c = texels[northRow + ((east >> 8) & mask)];
      const d = texels[northRow + (((east >> 8) + 1) & mask)];
      const s = east & 255;
      const even = blendBytes(blendBytes(a, b, s), blendBytes(c, d, s), north & 255);
      const odd = blendBytes(blendBytes(a >>> 8, b >>> 8, s), blendBytes(c >>> 8, d >>> 8, s), north & 255);
      const slopeU = (even & 255) - 127.5;
      const slopeV = (odd & 255) - 127.5;
      values[at] = slopeU * cos - slopeV * sin;
      values[at + 1] = slopeU * sin + slopeV * cos;
      values[at + 2] = (even >> 16) / 255 - 0.5;
      values[at + 3] = (odd >> 16) / 255 - 0.5;
    }
  }
}
