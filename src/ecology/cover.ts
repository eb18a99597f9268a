import type { CoarseMap, LayersWith } from "../coarse/map.js";
import { LAPSE_RATE } from "../coarse/constants.js";
import type { CoarseWorld } from "../coarse/world.js";
import { RIVER, SEA } from "../detail/water.js";
import { blendBytes, blendCell } from "../math/grid.js";
import { noiseTable } from "../math/hash.js";
import { clamp, length2 } from "../math/portable.js";
import { forkRandom } from "../math/random.js";
import { type Address, siteKernels } from "../math/site-memory.js";
import { blendBiomes } from "./biome-blend.js";
import type { Biomes } from "./biomes.js";
import type { Site } from "./site.js";

/** A recipe's rules for the cover. */
export interface CoverRules {
  /** From 0 to 1: how far woods close over the land that suits them best. */
  closure: number;
  /** From 0 to 1: how open the small glades within woods are. */
  glades: number;
  /** From 0 to 1: how far plants come down a level shore, where no waves break. */
  flats: number;
  /** The layers of the ground that glaciers and dunes keep bare, or null for land that has neither. */
  bareLayers: LayersWith<"ice" | "dunes"> | null;
}

/** What kernels/cover.as.ts exports. */
interface Kernels extends Record<"coverNoises" | "biomeTable" | "coverInput" | "coverSample", Address> {
  setCoverRules(closure: number, glades: number, flats: number): void;
  sampleCover(input: number, sample: number): void;
  barenessOf(sample: number, soil: number, kept: number): number;
}

/** The doubles of the kernels' `CoverInput`, and of their `CoverSample`. */
export const COVER_INPUT_DOUBLES = 23;
export const COVER_SAMPLE_DOUBLES = 14;

/** The `tables` that the kernels hold. All the worlds of a thread share them. */
let loaded: Float32Array[] | undefined;

/** What covers the ground. The getters tell of the last `sample` or `recall`, and shares run from 0 to 1. */
export class Cover {
  readonly key: number;
  private readonly map: CoarseMap;
  private readonly biomes: Biomes;
  private readonly rules: CoverRules;
  /** The three noises, and the blended biomes. */
  private readonly tables: Float32Array[];
  private readonly kernels = siteKernels<Kernels>();
  /** All of the kernels' memory, and places in it, counted in doubles. */
  private readonly doubles = new Float64Array(this.kernels.memory.buffer);
  private readonly inputAt = this.kernels.coverInput.value >> 3;
  private readonly sampleAt = this.kernels.coverSample.value >> 3;
  private at = this.sampleAt;

  constructor({ map, settings }: CoarseWorld, biomes: Biomes, rules: CoverRules) {
    const random = forkRandom(settings.seed, "cover");
    this.map = map;
    this.biomes = biomes;
    this.rules = rules;
    this.key = random.int32();
    this.tables = [...[0, 1, 2].map(() => noiseTable(random.int32())), blendBiomes(biomes)];
  }

  get temperature(): number {
    return this.doubles[this.at];
  }

  /** Rise over run. */
  get slope(): number {
    return this.doubles[this.at + 1];
  }

  /** From desert to meadow: rain against heat, with what streams bring. */
  get lushness(): number {
    return this.doubles[this.at + 2];
  }

  /** Smooth noise in [-1, 1], by which one stand differs from the next. */
  get hue(): number {
    return this.doubles[this.at + 3];
  }

  get trees(): number {
    return this.doubles[this.at + 4];
  }

  get bushes(): number {
    return this.doubles[this.at + 5];
  }

  get grass(): number {
    return this.doubles[this.at + 6];
  }

  /** How thickly stones lie. */
  get stones(): number {
    return this.doubles[this.at + 7];
  }

  get gravel(): number {
    return this.doubles[this.at + 8];
  }

  get sand(): number {
    return this.doubles[this.at + 9];
  }

  get snow(): number {
    return this.doubles[this.at + 10];
  }

  /** Of the trees, the share that are conifers. */
  get conifers(): number {
    return this.doubles[this.at + 11];
  }

  /** Of the rest, the share that are dryland trees. */
  get dryland(): number {
    return this.doubles[this.at + 12];
  }

  /** Of the rest, the share that are palms. */
  get palms(): number {
    return this.doubles[this.at + 13];
  }

  /** How readily rock shows. `kept` is the share of the ground that no edit has turned over. */
  bareness(soil: number, kept: number): number {
    return this.kernels.barenessOf(8 * this.at, soil, kept);
  }

  /** At (x, z), whose nearest sample in the site is `i`. */
  sample(site: Site, i: number, x: number, z: number): void {
    this.loadTables();
    this.describe(site, i, x, z, this.inputAt);
    this.kernels.sampleCover(8 * this.inputAt, 8 * this.sampleAt);
    this.at = this.sampleAt;
  }

  /** Takes the cover of the nearest sample from the site's `covers`. */
  recall({ covers, left, bottom, cell, cells }: Site, x: number, z: number): void {
    const sample = (((z - bottom) / cell + 0.5) | 0) * (cells + 1) + (((x - left) / cell + 0.5) | 0);
    this.at = (covers >> 3) + COVER_SAMPLE_DOUBLES * sample;
  }

  /** Writes the inputs for a row of a site to an address, for a kernel that samples the cover of the whole row. */
  describeRow(site: Site, row: number, address: number): void {
    const { left, bottom, cell, cells } = site;
    this.loadTables();
    for (let column = 0, i = site.index(0, row); column <= cells; column++, i++)
      this.describe(site, i, left + column * cell, bottom + row * cell, (address >> 3) + COVER_INPUT_DOUBLES * column);
  }

  private loadTables(): void {
    if (loaded === this.tables) return;
    const { kernels, tables, rules } = this;
    const floats = new Float32Array(kernels.memory.buffer);
    for (let k = 0; k < 3; k++) floats.set(tables[k], kernels.coverNoises.value / 4 + k * tables[k].length);
    floats.set(tables[3], kernels.biomeTable.value / 4);
    kernels.setCoverRules(rules.closure, rules.glades, rules.flats);
    loaded = tables;
  }

  /** Writes a `CoverInput`. */
  private describe(site: Site, i: number, x: number, z: number, at: number): void {
    const { doubles } = this;
    const { ground, water } = site;
    doubles[at] = x;
    doubles[at + 1] = z;
    doubles[at + 2] = site.cell;
    doubles[at + 3] = ground.height[i];
    doubles[at + 4] = site.riseEast(i);
    doubles[at + 5] = site.riseNorth(i);
    doubles[at + 6] = ground.soil[i];
    doubles[at + 7] = ground.flow[i];
    doubles[at + 8] = ground.scree[i];
    doubles[at + 9] = ground.height[i] - water.level[i];
    doubles[at + 10] = water.kind[i] === SEA ? 1 : 0;
    doubles[at + 11] = water.kind[i] === RIVER ? 1 : 0;
    doubles[at + 12] = water.riverEdge[i];
    this.describeClimate(at);
    doubles[at + 17] = 0;
    if (this.biomes.placed.length > 0) this.describePlacedBiome(at);
  }

  private describeClimate(at: number): void {
    const { doubles, map } = this;
    const { resolution: side, layers } = map;
    const { bareLayers } = this.rules;
    const px = clamp((doubles[at] - map.origin) / map.cellSize, 0, side - 1.000001);
    const pz = clamp((doubles[at + 1] - map.origin) / map.cellSize, 0, side - 1.000001);
    const cell = (pz | 0) * side + (px | 0);
    const u = px - (px | 0);
    const v = pz - (pz | 0);
    const climb = Math.max(doubles[at + 3], 0) - Math.max(blendCell(layers.elevation, cell, side, u, v), 0);
    doubles[at + 13] = blendCell(layers.temperature, cell, side, u, v) - LAPSE_RATE * climb;
    doubles[at + 14] = blendCell(layers.rainfall, cell, side, u, v);
    doubles[at + 15] = bareLayers ? blendBytes(bareLayers.ice, cell, side, u, v) : Number.NEGATIVE_INFINITY;
    doubles[at + 16] = bareLayers ? blendBytes(bareLayers.dunes, cell, side, u, v) : Number.NEGATIVE_INFINITY;
  }

  private describePlacedBiome(at: number): void {
    const { doubles, biomes } = this;
    const habitat = {
      temperature: doubles[at + 13],
      rainfall: doubles[at + 14],
      elevation: doubles[at + 3],
      slope: length2(doubles[at + 4], doubles[at + 5]),
      water: doubles[at + 9] < 0 ? ("lake" as const) : null,
      beside: null,
    };
    const name = biomes.placedAt(habitat, doubles[at], doubles[at + 1], 0);
    if (name === null) return;
    const { trees, grass, color } = biomes.rows[name];
    doubles.set([biomes.share, trees, grass, ...color], at + 17);
  }
}
