/** Rivers cut the land into ridges and valleys, faster where rain is heavy and rock is soft. */
export interface StreamPowerErosion {
  type: "stream-power";
  /** How deep valleys cut, from 0.01 to 4. Default 1. */
  strength?: number;
  /** From 0 to 1: how far fans and floodplains build up. Default 1. A heightmap has its own, and gets none. */
  sedimentation?: number;
}

/**
 * Drops of rain carry ground downhill, and slopes that are too steep collapse. No ground is lost.
 * Counts and steps are for a map of 512 samples a side, and are scaled to suit any other.
 */
export interface DropletErosion {
  type: "droplets";
  /** From 0 to 2,000,000. Default 100,000. */
  droplets?: number;
  /** The most steps that a droplet takes, from 1 to 200. Default 60. */
  lifetime?: number;
  /** The share of its heading that a droplet keeps at each step, from 0 to 0.95. Default 0.05. */
  inertia?: number;
  /** How much a droplet can carry, from 0.1 to 32. Default 4. */
  capacity?: number;
  /** The share of its spare capacity that a droplet takes up at each step, from 0 to 1. Default 0.3. */
  erosionRate?: number;
  /** The share of its excess load that a droplet lays down at each step, from 0 to 1. Default 0.3. */
  depositionRate?: number;
  /** The share of its water that a droplet loses at each step, from 0 to 0.5. Default 0.01. */
  evaporationRate?: number;
  /** How fast a droplet gathers speed, from 0 to 64. Default 4. */
  gravity?: number;
  /** On gentler ground a droplet carries as much as at this rise over run, from 0 to 1. Default 0.01. */
  minSlope?: number;
  /** Samples around a droplet that it wears, from 1 to 8. Default 3. */
  radius?: number;
  /** The rise over run above which a slope collapses, from 0.05 to 5. Default 0.7, which is 35°. */
  talusSlope?: number;
  /** Rounds of collapse, from 0 to 50. Default 5. */
  collapseRounds?: number;
}

export type DropletSettings = Required<DropletErosion>;
export type ErosionSettings = Required<StreamPowerErosion> | DropletSettings | { type: "none" };
