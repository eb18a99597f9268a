/**
 * Erosion by rivers, which cut the land into ridges and valleys. They cut faster where the rain is heavy and the rock
 * is soft.
 */
export interface StreamPowerErosion {
  /** Selects this kind of erosion. */
  type: "stream-power";
  /** How deep the valleys are cut, from 0.01 to 4. The default is 1. */
  strength?: number;
  /**
   * How far alluvial fans and floodplains build up, from 0 to 1. The default is 1. A heightmap world gets none, because
   * its heights already include them.
   */
  sedimentation?: number;
}

/**
 * Hydraulic erosion by droplets, which carry soil downhill. Slopes that are too steep also collapse. No ground is lost.
 *
 * The counts and steps are for a coarse map of 512 samples a side, and are scaled to suit any other.
 */
export interface DropletErosion {
  /** Selects this kind of erosion. */
  type: "droplets";
  /** The number of droplets, from 0 to 2,000,000. The default is 100,000. */
  droplets?: number;
  /** The most steps that a droplet takes, from 1 to 200. The default is 60. */
  lifetime?: number;
  /** The share of its direction that a droplet keeps at each step, from 0 to 0.95. The default is 0.05. */
  inertia?: number;
  /** How much sediment a droplet can carry, from 0.1 to 32. The default is 4. */
  capacity?: number;
  /** The share of its spare capacity that a droplet fills at each step, from 0 to 1. The default is 0.3. */
  erosionRate?: number;
  /** The share of its excess sediment that a droplet deposits at each step, from 0 to 1. The default is 0.3. */
  depositionRate?: number;
  /** The share of its water that a droplet loses at each step, from 0 to 0.5. The default is 0.01. */
  evaporationRate?: number;
  /** How fast a droplet gathers speed downhill, from 0 to 64. The default is 4. */
  gravity?: number;
  /**
   * The least slope, as rise over run, from 0 to 1. On gentler ground, a droplet carries as much as it would on this
   * slope. The default is 0.01.
   */
  minSlope?: number;
  /** The radius that a droplet erodes around itself, from 1 to 8 samples. The default is 3. */
  radius?: number;
  /** The slope above which ground collapses, as rise over run, from 0.05 to 5. The default is 0.7, which is 35°. */
  talusSlope?: number;
  /** How many times steep slopes are collapsed, from 0 to 50. The default is 5. */
  collapseRounds?: number;
}

export type DropletSettings = Required<DropletErosion>;
export type ErosionSettings = Required<StreamPowerErosion> | DropletSettings | { type: "none" };
