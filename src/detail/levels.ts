/** Cells between the cores of neighbouring patches. */
export const PATCH_STRIDE = 64;
/** Patches sit half a stride off the tiles, so that a tile needs four of them and not nine. */
export const PATCH_OFFSET = PATCH_STRIDE / 2;

/** What the pyramid needs to know of one level. Each recipe adds the rules of its own steps. Lengths are in the level's cells. */
export interface LevelRules {
  /** The border that is discarded around each patch, because the water there came from outside the patch. */
  rim: number;
  /** The width across which neighbouring patches are blended. */
  blend: number;
}

/** `levels` runs from 1 m up; coarser levels use its last row. */
export function rulesOf<Rules>(levels: readonly Rules[], level: number): Rules {
  return levels[Math.min(level, levels.length - 1)];
}

/** Cells that a patch reaches past its core on each side. */
export function marginOf({ rim, blend }: LevelRules): number {
  return rim + blend / 2;
}
