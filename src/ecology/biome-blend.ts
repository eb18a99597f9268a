import type { Biomes } from "./biomes.js";
import {
  BIOME_CHANNELS,
  CLIMATE_STEPS,
  COLDEST,
  DEGREES_A_STEP,
  HIGHLAND,
  LOWLAND,
  ROOT_RAIN_A_STEP,
} from "./constants.js";

/** The biomes' trees, grass and colour, blurred across temperature and rain, so that one biome fades into the next. */
export function blendBiomes(biomes: Biomes): Float32Array {
  const cells = CLIMATE_STEPS * CLIMATE_STEPS;
  const table = new Float32Array(2 * cells * BIOME_CHANNELS);
  const wide = CLIMATE_STEPS + 2;
  for (const [tier, elevation] of [LOWLAND, HIGHLAND].entries()) {
    const samples = new Float64Array(wide * wide * BIOME_CHANNELS);
    for (let k = 0; k < wide * wide; k++) {
      const temperature = COLDEST + ((k % wide) - 1) * DEGREES_A_STEP;
      const root = (Math.floor(k / wide) - 1) * ROOT_RAIN_A_STEP;
      const habitat = { temperature, rainfall: root * root, elevation, slope: 0.1, water: null, beside: null };
      const { trees, grass, color } = biomes.rows[biomes.byClimate(habitat)];
      samples.set([trees, grass, color[0], color[1], color[2]], k * BIOME_CHANNELS);
    }
    for (let tap = 0; tap < 9; tap++) {
      for (let row = 0; row < CLIMATE_STEPS; row++) {
        const from = ((row + Math.floor(tap / 3)) * wide + (tap % 3)) * BIOME_CHANNELS;
        const to = (tier * cells + row * CLIMATE_STEPS) * BIOME_CHANNELS;
        for (let k = 0; k < CLIMATE_STEPS * BIOME_CHANNELS; k++) table[to + k] += samples[from + k] / 9;
      }
    }
  }
  return table;
}
