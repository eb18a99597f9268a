/** Cells between the cores of neighbouring patches. */
export const PATCH_STRIDE = 64;
/** Patches sit half a stride off the tiles, so that a tile needs four of them and not nine. */
export const PATCH_OFFSET = PATCH_STRIDE / 2;

/** How one level of the pyramid is made. Lengths are in its cells. */
export interface LevelRules {
  /** Thrown away around each patch, because the water there came from outside it. */
  rim: number;
  /** Across which neighbouring patches are blended. */
  blend: number;
  /** Rounds of routing and cutting. */
  rounds: number;
  /** Stream power on ground that resists gullies, and on ground that invites them. */
  cut: readonly [number, number];
  /** Hashed roughness, as a share of the fall across a cell, under soil and on bare rock. */
  roughness: readonly [number, number];
  /** How far the parent's shapes are pushed sideways. */
  warp: number;
  /** How far its valleys are bent. */
  bend: number;
  /** How much crests are sharpened. */
  sharpen: number;
  /** Hillslope creep under soil. */
  creep: number;
}

/** By level, from 1 m up; coarser levels use the last row. */
// biome-ignore format: a table
const RULES: readonly LevelRules[] = [
  { rim: 4, blend: 4,  rounds: 1, cut: [0.02, 0.09], roughness: [0.07, 0.17], warp: 0.12, bend: 0,   sharpen: 0.1,  creep: 0.1 },
  { rim: 4, blend: 4,  rounds: 1, cut: [0.04, 0.11], roughness: [0.07, 0.14], warp: 0.14, bend: 0.9, sharpen: 0.17, creep: 0.1 },
  { rim: 6, blend: 8,  rounds: 1, cut: [0.06, 0.13], roughness: [0.08, 0.11], warp: 0.16, bend: 1.2, sharpen: 0.22, creep: 0.08 },
  { rim: 8, blend: 12, rounds: 2, cut: [0.05, 0.1], roughness: [0.07, 0.09], warp: 0.15, bend: 1.2, sharpen: 0.24, creep: 0.07 },
  { rim: 8, blend: 12, rounds: 2, cut: [0.065, 0.12], roughness: [0.075, 0.08], warp: 0.15, bend: 1.4, sharpen: 0.26, creep: 0.06 },
  { rim: 8, blend: 12, rounds: 2, cut: [0.075, 0.13], roughness: [0.07, 0.08], warp: 0.15, bend: 1.4, sharpen: 0.22, creep: 0.06 },
  { rim: 8, blend: 12, rounds: 2, cut: [0.09, 0.15], roughness: [0.08, 0.09], warp: 0.16, bend: 1.2, sharpen: 0.12, creep: 0.06 },
];

export function rulesOf(level: number): LevelRules {
  return RULES[Math.min(level, RULES.length - 1)];
}

/** Cells that a patch reaches past its core on each side. */
export function marginOf({ rim, blend }: LevelRules): number {
  return rim + blend / 2;
}
