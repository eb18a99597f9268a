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
  /** For `cutGullies`, stream power on ground that resists and that invites them; for `cutValleys`, its seeding and its strength. */
  cut: readonly [number, number];
  /** Hashed roughness, as a share of the fall across a cell, under soil and on bare rock. */
  roughness: readonly [number, number];
  /** How far the parent's slopes are pushed sideways; for `roughenSurface`, as a share of `bend`. */
  warp: number;
  /** How far its valleys are bent. */
  bend: number;
  /** How much crests are sharpened. */
  sharpen: number;
  /** Hillslope creep under soil. */
  creep: number;
  /** How far from a river its floodplain is shaped. */
  plainReach: number;
  /** How much more the beds stand out on a steep face than elsewhere. */
  ledges?: number;
  /** Whether rivers are drawn from fewer of their points, where those lie far closer than the samples. */
  thinsRivers?: true;
}

/** `levels` runs from 1 m up; coarser levels use its last row. */
export function rulesOf(levels: readonly LevelRules[], level: number): LevelRules {
  return levels[Math.min(level, levels.length - 1)];
}

/** Cells that a patch reaches past its core on each side. */
export function marginOf({ rim, blend }: LevelRules): number {
  return rim + blend / 2;
}
