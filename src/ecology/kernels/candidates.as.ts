// AssemblyScript. Goes through a species' lattice, and keeps the candidates that lie in its clumps. species-scatter.ts binds it.
import { clamp, hash2, hashUnit, rounded, valueNoise } from "../../math/kernels/scalars.as";
import { CoverSample } from "./cover.as";

/** In the order in which `candidatesOn` writes it. */
@unmanaged class Lattice {
  key: f64;
  spacing: f64;
  stride: f64;
  chance: f64;
  clumping: f64;
  standFrequency: f64;
  groveFrequency: f64;
  /** The trees' share of the cover at which the species begins, and that from which this holds it back no more. */
  treesFrom: f64;
  treesFull: f64;
  west: f64;
  south: f64;
  east: f64;
  north: f64;
  /** The corner and the cell of the site. */
  left: f64;
  bottom: f64;
  cell: f64;
  /** The next square to try. */
  column: f64;
  row: f64;
}

@unmanaged class Candidate {
  x: f64;
  z: f64;
  bits: f64;
  /** How well the species' rule must hold for it to grow. */
  needed: f64;
}

/** How sharply noise parts thickets from gaps. */
const CLUMP_EDGE = 4.0;
const MAX_CANDIDATES = 512;

export const lattice = memory.data(offsetof<Lattice>(), 16);
export const candidates = memory.data(MAX_CANDIDATES * offsetof<Candidate>(), 16);
const given = changetype<Lattice>(lattice);

/** Noise is as often above 0 as below, so the mean factor is 1. */
@inline function clumpFactor(key: i32, frequency: f64, x: f64, z: f64): f64 {
  const noise = valueNoise(key, (0.8 * x + 0.6 * z) * frequency, (0.8 * z - 0.6 * x) * frequency);
  return 1 + given.clumping * clamp(CLUMP_EDGE * noise, -1, 1);
}

/** The most that the species' rule can give where the nearest sample has so many trees. */
@inline function mostShareAt(covers: usize, side: i32, x: f64, z: f64): f64 {
  const sample = rounded((z - given.bottom) / given.cell) * side + rounded((x - given.left) / given.cell);
  const trees = changetype<CoverSample>(covers + <usize>sample * offsetof<CoverSample>()).trees;
  return clamp((trees - given.treesFrom + 1e-9) / (given.treesFull - given.treesFrom + 1e-9), 0, 1);
}

/** Fills `candidates`, and returns how many. Call again until that is 0. `covers` has `side`² samples, or is 0. */
export function findCandidates(covers: usize, side: i32): i32 {
  const key = rounded(given.key);
  const spacing = given.spacing;
  const stride = given.stride;
  const most = 1 + given.clumping;
  let count = 0;
  for (; given.row * spacing < given.north; given.row += stride) {
    for (let column = given.column; column * spacing < given.east; column += stride) {
      const bits = hash2(key, rounded(column), rounded(given.row));
      const roll = hashUnit(bits, 0, 0);
      // Thinned lattices would show their rows, so their candidates wander over the squares that were skipped.
      const x = (column + (stride * (<f64>(bits & 0xffff) + 0.5)) / 0x10000) * spacing;
      const z = (given.row + (stride * (<f64>(bits >>> 16) + 0.5)) / 0x10000) * spacing;
      if (x < given.west || z < given.south || x >= given.east || z >= given.north) continue;
      // The cheap tests come first, and reject most candidates.
      const share = covers === 0 ? 1.0 : mostShareAt(covers, side, x, z);
      if (share < 1 && roll >= given.chance * most * most * share) continue;
      const inStand = given.chance * clumpFactor(key + 1, given.standFrequency, x, z);
      if (roll >= inStand * most * share) continue;
      const odds = inStand * clumpFactor(key + 2, given.groveFrequency, x, z);
      if (roll >= odds * share) continue;
      const candidate = changetype<Candidate>(candidates + <usize>count * offsetof<Candidate>());
      candidate.x = x;
      candidate.z = z;
      candidate.bits = <f64>bits;
      candidate.needed = roll / odds;
      if (++count < MAX_CANDIDATES) continue;
      given.column = column + stride;
      return count;
    }
    given.column = floor(given.west / (spacing * stride)) * stride;
  }
  return count;
}
