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
  /** Hashed roughness, as a share of the fall across a cell, under soil and on bare rock. */
  roughness: readonly [number, number];
  /** How far the parent's valleys are bent. */
  bend: number;
  /** How much crests are sharpened. */
  sharpen: number;
  /** Hillslope creep under soil. */
  creep: number;
  /** How far from a river its floodplain is shaped. */
  plainReach: number;
  /** Whether rivers are drawn from fewer of their points, where those lie far closer than the samples. */
  thinsRivers?: true;
}

/** The rules of a recipe that has `roughen` and `cutGullies`. */
export interface GullyRules extends LevelRules {
  /** Stream power on ground that resists gullies, and on ground that invites them. */
  cut: readonly [number, number];
  /** How far the parent's slopes are pushed sideways. */
  warp: number;
}

/** The rules of a recipe that has the steps of dissection.ts. Shares run from 0 to 1. */
export interface ValleyRules extends LevelRules {
  /** Roughness that starts new streams, and how strongly the land is then graded to them. */
  seeding: number;
  grading: number;
  /** How much deeper a diagonal groove is cut. It evens out the ways that slopes face. */
  diagonal: number;
  /** Of what bending does to the broad slope, the share that stays. */
  rippling: number;
  /** How much more the beds stand out on a steep face than elsewhere. */
  ledges: number;
  /** Rise over run from which walls begin to fail. */
  steepest: number;
  /** The last smoothing along crests and valleys. */
  along: number;
  /** Metres of unevenness on soil. */
  mottling: number;
  /** The share of a stream's bed that it digs, and of the dunes' height that it shows. */
  bed: number;
  dunes: number;
  hasFans?: true;
  hasStacks?: true;
}

/** `levels` runs from 1 m up; coarser levels use its last row. */
export function rulesOf(levels: readonly LevelRules[], level: number): LevelRules {
  return levels[Math.min(level, levels.length - 1)];
}

/** Cells that a patch reaches past its core on each side. */
export function marginOf({ rim, blend }: LevelRules): number {
  return rim + blend / 2;
}
