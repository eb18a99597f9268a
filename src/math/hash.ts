/** 32 well-mixed bits from a key and two integers. */
export function hash2(key: number, x: number, z: number): number {
  let bits = key ^ Math.imul(x, 0x27d4eb2f) ^ Math.imul(z, 0x165667b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** In [0, 1). */
export function hashUnit(key: number, x: number, z: number): number {
  return (hash2(key, x, z) >>> 8) / 16777216;
}

/** Smooth noise in [-1, 1] with one random value per unit square. */
export function valueNoise(key: number, x: number, z: number): number {
  const ix = Math.floor(x);
  const iz = Math.floor(z);
  const u = (x - ix) * (x - ix) * (3 - 2 * (x - ix));
  const v = (z - iz) * (z - iz) * (3 - 2 * (z - iz));
  const south = hash2(key, ix, iz) * (1 - u) + hash2(key, ix + 1, iz) * u;
  const north = hash2(key, ix, iz + 1) * (1 - u) + hash2(key, ix + 1, iz + 1) * u;
  return (south + (north - south) * v) / 2147483648;
}

/** The values of a `Noise4`, at 64 by 64 points. */
export function noiseTable(key: number): Float32Array {
  const table = new Float32Array(64 * 64 * 4);
  for (let i = 0; i < table.length; i++) table[i] = hash2(key, i, 0) / 2147483648;
  return table;
}

/** Four independent channels of value noise, for about the cost of one. `sample` leaves them in `a` to `d`, each in [-1, 1]. */
export class Noise4 {
  a = 0;
  b = 0;
  c = 0;
  d = 0;
  private readonly table: Float32Array;
  private readonly frequency: number;

  constructor(key: number, wavelength: number) {
    this.frequency = 1 / wavelength;
    this.table = noiseTable(key);
  }

  sample(x: number, z: number): void {
    // Turned, so that the lattice does not line up with the world's grid.
    const px = (x * 0.8 + z * 0.6) * this.frequency;
    const pz = (z * 0.8 - x * 0.6) * this.frequency;
    const ix = Math.floor(px);
    const iz = Math.floor(pz);
    const u = (px - ix) * (px - ix) * (3 - 2 * (px - ix));
    const v = (pz - iz) * (pz - iz) * (3 - 2 * (pz - iz));
    const west = (ix & 63) << 2;
    const east = ((ix + 1) & 63) << 2;
    const south = (iz & 63) << 8;
    const north = ((iz + 1) & 63) << 8;
    const t = this.table;
    const sw = south + west;
    const se = south + east;
    const nw = north + west;
    const ne = north + east;
    const w3 = u * v;
    const w2 = v - w3;
    const w1 = u - w3;
    const w0 = 1 - u - w2;
    this.a = t[sw] * w0 + t[se] * w1 + t[nw] * w2 + t[ne] * w3;
    this.b = t[sw + 1] * w0 + t[se + 1] * w1 + t[nw + 1] * w2 + t[ne + 1] * w3;
    this.c = t[sw + 2] * w0 + t[se + 2] * w1 + t[nw + 2] * w2 + t[ne + 2] * w3;
    this.d = t[sw + 3] * w0 + t[se + 3] * w1 + t[nw + 3] * w2 + t[ne + 3] * w3;
  }
}
