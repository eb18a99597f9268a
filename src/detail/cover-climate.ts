import { BIOMES, type BiomeName } from "../coarse/biome-table.js";
import { classifyBiome } from "../coarse/biomes.js";
import type { ClimateSettings } from "../coarse/settings.js";
import { clamp, smoothstep } from "../math/portable.js";

const COLDEST = -20;
const DEGREES_A_STEP = 1.25;
/** Rain is tabled by its square root, as the dry biomes lie closer together than the wet ones. */
const ROOT_RAIN_A_STEP = 1.4;
const STEPS = 44;
/** Metres at which the table's lowland and highland sheets are taken. */
const SHEET_HEIGHTS = [300, 1500];
const CHANNELS = 5;

/** The biome table blurred across temperature, rain and height, so that one biome fades into the next. */
export class BiomeBlend {
  /** What `blend` looks up: °C, mm a year and metres. */
  temperature = 0.5;
  rainfall = 0.5;
  elevation = 0.5;
  /** After `blend`: the shares of trees and of grass, then red, green and blue from 0 to 255. */
  readonly values = new Float64Array(CHANNELS);
  private readonly table = new Float32Array(SHEET_HEIGHTS.length * STEPS * STEPS * CHANNELS);

  constructor(climate: ClimateSettings) {
    const wide = STEPS + 2;
    for (const [sheet, elevation] of SHEET_HEIGHTS.entries()) {
      const biomes = Array.from({ length: wide * wide }, (_, k) => {
        const temperature = COLDEST + ((k % wide) - 1) * DEGREES_A_STEP;
        const root = (Math.floor(k / wide) - 1) * ROOT_RAIN_A_STEP;
        const habitat = { temperature, rainfall: root * root, elevation, slope: 0.1, water: null, beside: null };
        return BIOMES[classifyBiome(habitat, climate)];
      });
      for (let i = 0; i < STEPS * STEPS; i++) {
        const at = (sheet * STEPS * STEPS + i) * CHANNELS;
        const corner = i + 2 * Math.floor(i / STEPS);
        for (let tap = 0; tap < 9; tap++) this.add(at, biomes[corner + (tap % 3) + Math.floor(tap / 3) * wide]);
      }
    }
  }

  private add(at: number, { trees, grass, color }: (typeof BIOMES)[BiomeName]): void {
    const { table } = this;
    table[at] += trees / 9;
    table[at + 1] += grass / 9;
    for (let k = 0; k < 3; k++) table[at + 2 + k] += color[k] / 9;
  }

  blend(): void {
    const { table, values, temperature, rainfall, elevation } = this;
    const column = clamp((temperature - COLDEST) / DEGREES_A_STEP, 0, STEPS - 1.001);
    const row = Math.min(Math.sqrt(rainfall) / ROOT_RAIN_A_STEP, STEPS - 1.001);
    const u = column - (column | 0);
    const v = row - (row | 0);
    const high = smoothstep(SHEET_HEIGHTS[0] + 500, SHEET_HEIGHTS[1] - 100, elevation);
    for (let k = 0; k < CHANNELS; k++) values[k] = 0;
    for (let sheet = 0; sheet < 2; sheet++) {
      const weight = sheet === 0 ? 1 - high : high;
      const first = ((sheet * STEPS + (row | 0)) * STEPS + (column | 0)) * CHANNELS;
      for (let k = 0; k < CHANNELS && weight > 0; k++) {
        const dry = first + k;
        const wet = dry + STEPS * CHANNELS;
        const drier = table[dry] + (table[dry + CHANNELS] - table[dry]) * u;
        values[k] += weight * (drier + (table[wet] + (table[wet + CHANNELS] - table[wet]) * u - drier) * v);
      }
    }
  }
}
