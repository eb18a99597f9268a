// Apart from the stages themselves, which a page that has workers never loads.

/** The stages in the order in which they run, each with its rough share of the time, for progress. */
export const STAGE_COSTS = {
  plates: 2,
  landform: 2,
  strata: 0.3,
  rain: 0.5,
  erosion: 7,
  climate: 1,
  hydrology: 4,
  biomes: 0.7,
};

/** A built-in stage of the coarse pass. */
export type StageName = keyof typeof STAGE_COSTS;
export const STAGE_NAMES = Object.keys(STAGE_COSTS) as StageName[];
