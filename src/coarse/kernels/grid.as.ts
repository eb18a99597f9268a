// AssemblyScript. A grid in a world, and noise over it.
import { allocate, Floats, floats } from "../../math/kernels/arrays.as";
import { blur } from "../../math/kernels/raster.as";
import { clamp, floored, hash2, lerp, NoiseSample, sampleNoise } from "../../math/kernels/scalars.as";

/** As `gridIn` writes it. */
@unmanaged export class Grid {
  resolution: f64;
  cellSize: f64;
  origin: f64;
  /** The world's scale against the default one. */
  horizontal: f64;
  vertical: f64;

  @inline get side(): i32 { return floored(this.resolution); }
  /** Metres of a column's x, or of a row's z. */
  @inline placeOf(index: i32): f64 { return this.origin + <f64>index * this.cellSize; }

  /** Beyond the grid its edge carries on. */
  bilinear(values: Floats, x: f64, z: f64): f64 {
    const px = clamp((x - this.origin) / this.cellSize, 0, this.resolution - 1.000001);
    const pz = clamp((z - this.origin) / this.cellSize, 0, this.resolution - 1.000001);
    const south = floored(pz) * this.side + floored(px);
    const north = south + this.side;
    const u = px - floor(px);
    return lerp(lerp(values[south], values[south + 1], u), lerp(values[north], values[north + 1], u), pz - floor(pz));
  }

  @inline private nearest(metres: f64): i32 { return floored(clamp(Math.round((metres - this.origin) / this.cellSize), 0, this.resolution - 1)); }
  nearestIndex(x: f64, z: f64): i32 { return this.nearest(z) * this.side + this.nearest(x); }
}

/** A `Noise4`. `sample` leaves its channels in `a` to `d`. */
@unmanaged export class Noise extends NoiseSample {
  table: usize;
  frequency: f64;

  @inline sample(x: f64, z: f64): void { sampleNoise(this, this.table, this.frequency, x, z); }
}

export function noiseOf(key: i32, wavelength: f64): Noise {
  const table = floats(64 * 64 * 4);
  for (let i = 0; i < table.length; i++) table[i] = <f64>hash2(key, i, 0) / 2147483648;
  const noise = changetype<Noise>(allocate(1, offsetof<Noise>()));
  noise.table = table.address;
  noise.frequency = 1 / wavelength;
  return noise;
}

/** The height of the land around each cell, with the sea as level ground. */
export function hillsOf(elevation: Floats, radius: f64): Floats {
  const hills = floats(elevation.length);
  for (let i = 0, count = hills.length; i < count; i++) hills[i] = max(elevation[i], 0);
  return blur(hills, radius);
}
