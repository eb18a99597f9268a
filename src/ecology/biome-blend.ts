import { clamp, smoothstep } from "../math/portable.js";
import type { Biome } from "./biome-table.js";
import type { Biomes } from "./biomes.js";

const COLDEST = -20;
const DEGREES_A_STEP = 1.25;
/** Rain is tabled by its square root, as the dry biomes lie closer together than the wet ones. */
const ROOT_RAIN_A_STEP = 1.4;
const STEPS = 44;
/** Metres at which the table's lowland and highland tiers are taken. */
const TIER_HEIGHTS = [300, 1500];

/** Some numbers of each biome, blurred across temperature, rain and height, so that one biome fades into the next. */
export class BiomeBlend {
  /** What `blend` looks up: °C, mm a year and metres. */
  temperature = 0;
  rainfall = 0;
  elevation = 0;
  /** After `blend`: in the order that `valuesOf` gave them. */
  readonly values: Float64Array;
  private readonly table: Float32Array;

  constructor(biomes: Biomes, valuesOf: (biome: Biome) => readonly number[]) {
    const channels = valuesOf(biomes.rows.ocean).length;
    this.values = new Float64Array(channels);
    this.table = new Float32Array(TIER_HEIGHTS.length * STEPS * STEPS * channels);
    const wide = STEPS + 2;
    for (const [tier, elevation] of TIER_HEIGHTS.entries()) {
      const samples = Array.from({ length: wide * wide }, (_, k) => {
        const temperature = COLDEST + ((k % wide) - 1) * DEGREES_A_STEP;
        const root = (Math.floor(k / wide) - 1) * ROOT_RAIN_A_STEP;
        const habitat = { temperature, rainfall: root * root, elevation, slope: 0.1, water: null, beside: null };
        return valuesOf(biomes.rows[biomes.byClimate(habitat)]);
      });
      for (let i = 0; i < STEPS * STEPS; i++) {
        const at = (tier * STEPS * STEPS + i) * channels;
        const corner = i + 2 * Math.floor(i / STEPS);
        for (let tap = 0; tap < 9; tap++) this.add(at, samples[corner + (tap % 3) + Math.floor(tap / 3) * wide]);
      }
    }
  }

  private add(at: number, values: readonly number[]): void {
    for (let k = 0; k < values.length; k++) this.table[at + k] += values[k] / 9;
  }

  blend(): void {
    const { table, values, temperature, rainfall, elevation } = this;
    const channels = values.length;
    const column = clamp((temperature - COLDEST) / DEGREES_A_STEP, 0, STEPS - 1.001);
    const row = Math.min(Math.sqrt(rainfall) / ROOT_RAIN_A_STEP, STEPS - 1.001);
    const u = column - (column | 0);
    const v = row - (row | 0);
    const high = smoothstep(TIER_HEIGHTS[0] + 500, TIER_HEIGHTS[1] - 100, elevation);
    for (let k = 0; k < channels; k++) values[k] = 0;
    for (let tier = 0; tier < 2; tier++) {
      const weight = tier === 0 ? 1 - high : high;
      const first = ((tier * STEPS + (row | 0)) * STEPS + (column | 0)) * channels;
      for (let k = 0; k < channels && weight > 0; k++) {
        const dry = first + k;
        const wet = dry + STEPS * channels;
        const drier = table[dry] + (table[dry + channels] - table[dry]) * u;
        values[k] += weight * (drier + (table[wet] + (table[wet + channels] - table[wet]) * u - drier) * v);
      }
    }
  }
}
