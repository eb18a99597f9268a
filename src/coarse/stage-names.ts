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

/**
 * The name of a built-in stage of the coarse pass. The stages run in this order: `"plates"`, `"landform"`, `"strata"`,
 * `"rain"`, `"erosion"`, `"climate"`, `"hydrology"` and `"biomes"`.
 */
export type StageName = keyof typeof STAGE_COSTS;
export const STAGE_NAMES = Object.keys(STAGE_COSTS) as StageName[];
