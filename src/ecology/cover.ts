import type { CoarseMap, LayersWith } from "../coarse/map.js";
import { LAPSE_RATE } from "../coarse/physical.js";
import type { CoarseWorld } from "../coarse/world.js";
import { RIVER, SEA } from "../detail/water.js";
import { blendCell, bytesAt } from "../math/grid.js";
import { Noise4 } from "../math/hash.js";
import { clamp, length2, lerp, smoothstep } from "../math/portable.js";
import { forkRandom } from "../math/random.js";
import { BiomeBlend } from "./biome-blend.js";
import type { Biome } from "./biome-table.js";
import type { Biomes, Habitat } from "./biomes.js";
import { type Site, WATERED_REACH } from "./site.js";

/** °C between which trees give out. */
const TREE_LINE = [-1.5, 2.5];
/** Metres above the sea that waves keep bare. */
const BEACH_TOP = 2.4;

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

/** What covers the ground. `sample` leaves its results in the fields; shares run from 0 to 1. */
export class Cover {
  readonly key: number;
  readonly biome: BiomeBlend;
  temperature = 0;
  slope = 0;
  /** Metres above the nearby water, or infinite. */
  aboveWater = 0;
  /** From desert to meadow: rain against heat, with what streams bring. */
  lushness = 0;
  trees = 0;
  bushes = 0;
  grass = 0;
  /** How thickly stones lie. */
  stones = 0;
  gravel = 0;
  sand = 0;
  snow = 0;
  /** How much it is a stream's bed, and a shore; and the metres above the water at which the shore ends. */
  gully = 0;
  shore = 0;
  beachTop = 0;
  /** Of the trees, the share that are conifers; of the rest, dryland trees; and of the rest, palms. */
  conifers = 0;
  dryland = 0;
  palms = 0;
  /** Smooth noise in [-1, 1], by which one stand differs from the next. */
  hue = 0;
  /** The biome that its own rule puts there, if any, and how well that rule holds. */
  placed: Biome | null = null;
  placedShare = 0;
  // What the steps of `sample` hand on to each other.
  /** Rain against heat; 1 is about enough for forest. */
  private humidity = 0;
  /** How far the ground leans away from the sun. */
  private shade = 0;
  private byRiver = 0;
  private watered = 0;
  private rooted = 0;
  private woods = 0;
  private onIce = 0;
  private onDunes = 0;
  /** Noise finer than the samples would only speckle, so it fades out by these. */
  private fineShare = 0;
  private middleShare = 0;
  private readonly map: CoarseMap;
  private readonly biomes: Biomes;
  private readonly rules: CoverRules;
  private readonly habitat: Habitat = {
    temperature: 0,
    rainfall: 0,
    elevation: 0,
    slope: 0,
    water: null,
    beside: null,
  };
  /** Woods and clearings; groves; thickets. */
  private readonly broad: Noise4;
  private readonly middle: Noise4;
  private readonly fine: Noise4;

  constructor({ map, settings }: CoarseWorld, biomes: Biomes, rules: CoverRules) {
    this.biomes = biomes;
    this.rules = rules;
    const random = forkRandom(settings.seed, "cover");
    this.map = map;
    this.onIce = this.onDunes = 0;
    this.key = random.int32();
    this.broad = new Noise4(random.int32(), 620);
    this.middle = new Noise4(random.int32(), 130);
    this.fine = new Noise4(random.int32(), 31);
    this.biome = new BiomeBlend(biomes, ({ trees, grass }) => [trees, grass]);
  }

  /**
   * At (x, z), whose nearest sample in the site is `i`. The steps are short, and pass no fractions to each other,
   * because an engine inlines only so much into one function, and allocates every fraction that crosses a call.
   */
  sample(site: Site, i: number, x: number, z: number): void {
    this.broad.sample(x, z);
    this.middle.sample(x, z);
    this.fine.sample(x, z);
    this.findSlope(site, i);
    this.findClimate(site, i, x, z);
    if (this.biomes.placed.length > 0) this.findPlacedBiome(x, z);
    this.findIceAndDunes(x, z);
    this.findWater(site, i);
    this.findSnow(site, i);
    this.findTrees(site, i);
    this.findUndergrowth();
    this.findBareGround(site, i);
  }

  private findSlope(site: Site, i: number): void {
    this.fineShare = smoothstep(32, 8, site.cell);
    this.middleShare = smoothstep(160, 32, site.cell);
    const north = site.riseNorth(i);
    this.slope = length2(site.riseEast(i), north);
    this.shade = clamp(north, -0.7, 0.7);
    this.aboveWater = site.ground.height[i] - site.water.level[i];
    this.hue = 0.6 * this.middle.d * this.middleShare + 0.4 * this.broad.d;
  }

  private findClimate({ ground }: Site, i: number, x: number, z: number): void {
    const { map, broad, middle, biome, habitat } = this;
    const { resolution, layers } = map;
    const px = clamp((x - map.origin) / map.cellSize, 0, resolution - 1.000001);
    const pz = clamp((z - map.origin) / map.cellSize, 0, resolution - 1.000001);
    const cell = (pz | 0) * resolution + (px | 0);
    const u = px - (px | 0);
    const v = pz - (pz | 0);
    const climb = Math.max(ground.height[i], 0) - Math.max(blendCell(layers.elevation, cell, resolution, u, v), 0);
    const patch = 0.7 * broad.b + 0.4 * middle.b * this.middleShare;
    habitat.temperature = blendCell(layers.temperature, cell, resolution, u, v) - LAPSE_RATE * climb;
    habitat.rainfall = blendCell(layers.rainfall, cell, resolution, u, v);
    biome.temperature = habitat.temperature + patch;
    biome.rainfall = habitat.rainfall * (1 + 0.12 * broad.c);
    biome.elevation = ground.height[i];
    biome.blend();
    this.temperature = biome.temperature;
    this.humidity = biome.rainfall / (330 + 26 * Math.max(biome.temperature, 0));
  }

  private findPlacedBiome(x: number, z: number): void {
    const { biomes, habitat } = this;
    const { values, elevation } = this.biome;
    habitat.elevation = elevation;
    habitat.slope = this.slope;
    habitat.water = this.aboveWater < 0 ? "lake" : null;
    const name = biomes.placedAt(habitat, x, z, 0);
    this.placed = name === null ? null : biomes.rows[name];
    this.placedShare = this.placed ? biomes.share : 0;
    values[0] = lerp(values[0], this.placed?.trees ?? 0, this.placedShare);
    values[1] = lerp(values[1], this.placed?.grass ?? 0, this.placedShare);
  }

  private findIceAndDunes(x: number, z: number): void {
    const { map } = this;
    if (!this.rules.bareLayers) return;
    const { ice, dunes } = this.rules.bareLayers;
    const ragged = this.middle.c * this.middleShare;
    this.onIce = smoothstep(35, 60, bytesAt(map, ice, x, z) + 15 * ragged);
    this.onDunes = smoothstep(1.2, 3.5, bytesAt(map, dunes, x, z) + ragged);
  }

  private findWater({ ground, water, cell }: Site, i: number): void {
    const { middle, fine, aboveWater: above } = this;
    const kind = water.kind[i];
    const gully = smoothstep(12 + 2 * cell, 90 + 8 * cell, ground.flow[i]);
    const surf = 1 - this.rules.flats * smoothstep(0.035, 0.008, this.slope);
    const beachTop =
      kind === SEA ? BEACH_TOP * (1 + 0.35 * middle.c) * surf : kind === RIVER ? 0.3 + Math.max(1.6 * fine.c, 0) : 0.7;
    this.gully = gully;
    this.beachTop = beachTop;
    this.byRiver = smoothstep(WATERED_REACH + cell, 2, water.riverEdge[i]) * smoothstep(7 + cell / 4, 2, above);
    this.watered = Math.max(0.45 * gully, this.byRiver);
    this.shore =
      smoothstep(1.25 * beachTop, 0.6 * beachTop, above) *
      (kind === RIVER ? smoothstep(5 + 3 * fine.d, 1, water.riverEdge[i]) * smoothstep(12, 4, cell) : 1);
    const lushness = smoothstep(0.35, 1.35, this.humidity) + 0.6 * this.watered + 0.13 * this.hue - 0.12 * this.shade;
    this.lushness = clamp(lushness, 0, 1);
  }

  private findSnow({ ground }: Site, i: number): void {
    const snowLine = lerp(-7, 0.8, smoothstep(600, 1400, ground.height[i]));
    const warmth = this.temperature - snowLine + 1.5 * this.shade - 1.5 * this.gully;
    const snow = Math.max(smoothstep(2.4, -2.4, warmth) * smoothstep(60, 260, this.biome.rainfall), this.onIce);
    const footing = ground.soil[i] + 0.12 * smoothstep(0.9, 1.6, this.humidity);
    this.rooted = (1 - this.shore) * (1 - snow) * smoothstep(0.01, 0.16, footing) * (1 - 0.97 * this.onDunes);
    this.snow = this.aboveWater < 0 ? 0 : snow;
  }

  private findTrees({ ground, water }: Site, i: number): void {
    const { broad, middle, fine, humidity } = this;
    const suited = this.biome.values[0] + 0.34 * this.watered * smoothstep(0.1, 0.5, humidity + this.byRiver);
    const { closure, glades } = this.rules;
    const closing = closure * smoothstep(0.4, 0.95, suited);
    const patchiness = 0.5 * broad.a + 0.33 * middle.a * this.middleShare + 0.14 * fine.a * this.fineShare;
    this.woods =
      smoothstep(-0.13, 0.2, 0.8 * Math.min(suited, 1) - 0.45 + patchiness - 0.12 * this.shade + 0.25 * closing) *
      smoothstep(0.02, 0.25, suited) *
      (1 - glades * smoothstep(0.5, 0.72, middle.c * this.middleShare + 0.3 * fine.c * this.fineShare));
    const hardy =
      smoothstep(TREE_LINE[0], TREE_LINE[1], this.temperature) *
      smoothstep(1.15, 0.7, this.slope) *
      (1 - 0.7 * ground.scree[i]);
    const loneTrees = 0.1 * Math.min(suited, 0.2) * (1.2 + middle.d);
    // Floods keep a river's banks open, and much of its plain where there is rain enough for meadow.
    const meadow =
      smoothstep(2.6, 4, ground.soil[i]) *
      smoothstep(0.7, 1.1, humidity) *
      smoothstep(0.5, -0.1, middle.a + 0.4 * fine.a);
    const flooded = Math.max(smoothstep(WATERED_REACH, 5, water.riverEdge[i]), meadow * (1 - closing));
    this.trees = Math.max(this.woods * (1 - 0.9 * flooded), loneTrees) * hardy * this.rooted;
  }

  private findUndergrowth(): void {
    const { middle, fine, humidity, temperature, watered, woods, byRiver } = this;
    const { values } = this.biome;
    const grass = values[1] * 1.15 + 0.5 * values[0] + 0.7 * watered * smoothstep(0.1, 0.6, humidity + byRiver);
    this.grass = Math.min(grass, 1) * this.rooted;
    const thicket = smoothstep(-0.1, 0.7, fine.b);
    const scrub = 0.22 * smoothstep(-0.1, 0.35, humidity) * smoothstep(1, 0.6, humidity);
    this.bushes =
      (1.3 * woods * (1.12 - woods) + scrub + 0.3 * watered + 0.03) *
      (0.15 + thicket) *
      this.rooted *
      smoothstep(-4, 1, temperature) *
      smoothstep(1.2, 0.8, this.slope);
    this.conifers = smoothstep(12.5, 5.5, temperature + 3.5 * middle.b + 1.5 * fine.d);
    this.dryland = smoothstep(1.0, 0.6, humidity + 0.8 * byRiver) * smoothstep(10, 17, temperature);
    this.palms = smoothstep(18, 23, temperature) * (0.15 + 0.8 * smoothstep(12, 3, this.aboveWater));
  }

  private findBareGround({ ground, water }: Site, i: number): void {
    const { middle, slope, shore, grass } = this;
    const scree = ground.scree[i];
    const ridged = 1 - Math.abs(middle.c + 0.4 * this.fine.c);
    const outcrops = 0.5 * ridged * ridged * ridged * smoothstep(2.2, 0.2, ground.soil[i]);
    this.stones = clamp(outcrops + 0.35 * Math.min(slope, 0.8) + 0.7 * scree, 0, 1) * (1 - this.onDunes);
    const dunes =
      smoothstep(0.42, 0.2, this.humidity + 0.1 * this.broad.a) *
      smoothstep(6, 14, this.temperature) *
      (1 - this.watered);
    const shingle = water.kind[i] === SEA ? smoothstep(0.22, 0.45, slope) : smoothstep(-0.6, 0.1, middle.b + 3 * slope);
    this.sand = Math.max(shore * (1 - shingle), dunes * smoothstep(0.3, 0.1, slope), this.onDunes);
    this.gravel = Math.max(shore, scree * (1 - 0.55 * grass), 0.8 * this.gully * (1 - grass)) * (1 - this.onDunes);
  }
}
