import { LAPSE_RATE } from "../coarse/physical.js";
import type { WorldMap } from "../coarse/map.js";
import type { CoarseWorld } from "../coarse/world.js";
import { bilinear } from "../math/grid.js";
import { NoiseQuartet } from "../math/hash.js";
import { clamp, lerp, smoothstep } from "../math/portable.js";
import { forkRandom } from "../math/random.js";
import { BiomeBlend } from "./cover-climate.js";
import { type Site, WATERED_REACH } from "./cover-site.js";
import { RIVER, SEA } from "./water.js";

/** Metres between the woods and clearings of a landscape, between groves, and between thickets. */
const WAVELENGTHS = [620, 130, 31];
/** °C between which trees give out. */
const TREE_LINE = [-1.5, 2.5];
/** Metres above the sea that waves keep bare. */
const BEACH_TOP = 2.4;

/** What covers the ground. `sample` leaves its results in the fields; shares run from 0 to 1. */
export class Cover {
  readonly key: number;
  readonly biome: BiomeBlend;
  temperature = 0.5;
  slope = 0.5;
  /** Metres above the nearby water, or infinite. */
  aboveWater = 0.5;
  /** From desert to meadow: rain against heat, with what streams bring. */
  lushness = 0.5;
  trees = 0.5;
  bushes = 0.5;
  grass = 0.5;
  /** How thickly stones lie. */
  stones = 0.5;
  gravel = 0.5;
  sand = 0.5;
  snow = 0.5;
  wet = 0.5;
  /** Of the trees, the share that are conifers; of the rest, dryland trees; and of the rest, palms. */
  conifers = 0.5;
  dryland = 0.5;
  palms = 0.5;
  /** Smooth noise in [-1, 1], for colours that vary from stand to stand. */
  hue = 0.5;
  private readonly map: WorldMap;
  private readonly noises: NoiseQuartet[];

  constructor({ map, settings }: CoarseWorld) {
    const random = forkRandom(settings.seed, "cover");
    this.map = map;
    this.key = random.int32();
    this.noises = WAVELENGTHS.map((wavelength) => new NoiseQuartet(random.int32(), wavelength));
    this.biome = new BiomeBlend(settings.climate);
  }

  /** At (x, z), whose nearest sample in the site is `i`. */
  sample(site: Site, i: number, x: number, z: number): void {
    const { map, noises, biome } = this;
    const { ground, water, cell } = site;
    const broad = noises[0];
    const middle = noises[1];
    const fine = noises[2];
    broad.sample(x, z);
    middle.sample(x, z);
    fine.sample(x, z);
    // Noise finer than the samples would only speckle.
    const fineShare = smoothstep(32, 8, cell);
    const middleShare = smoothstep(160, 32, cell);
    const height = ground.height[i];
    const soil = ground.soil[i];
    const slope = site.slope(i);
    const above = height - water.level[i];
    const climb = Math.max(height, 0) - Math.max(bilinear(map, map.layers.elevation, x, z), 0);
    const shade = clamp(site.riseNorth(i), -0.7, 0.7);
    const temperature =
      bilinear(map, map.layers.temperature, x, z) - LAPSE_RATE * climb + 0.7 * broad.b + 0.4 * middle.b * middleShare;
    const rainfall = bilinear(map, map.layers.rainfall, x, z) * (1 + 0.12 * broad.c);
    biome.sample(temperature, rainfall, height);

    const gully = smoothstep(12 + 2 * cell, 90 + 8 * cell, ground.flow[i]);
    const byRiver = smoothstep(WATERED_REACH + cell, 2, water.riverEdge[i]) * smoothstep(7 + cell / 4, 2, above);
    const watered = Math.max(0.45 * gully, byRiver);
    const humidity = rainfall / (330 + 26 * Math.max(temperature, 0));
    const beachTop =
      water.kind[i] === SEA
        ? BEACH_TOP * (1 + 0.35 * middle.c)
        : water.kind[i] === RIVER
          ? 0.3 + Math.max(1.6 * fine.c, 0)
          : 0.7;
    const shore =
      smoothstep(1.25 * beachTop, 0.6 * beachTop, above) *
      (water.kind[i] === RIVER ? smoothstep(5 + 3 * fine.d, 1, water.riverEdge[i]) * smoothstep(12, 4, cell) : 1);
    const snowLine = lerp(-7, 0.8, smoothstep(600, 1400, height));
    const snow =
      smoothstep(2.4, -2.4, temperature - snowLine + 1.5 * shade - 1.5 * gully) * smoothstep(60, 260, rainfall);
    const rooted = (1 - shore) * (1 - snow) * smoothstep(0.01, 0.16, soil + 0.12 * smoothstep(0.9, 1.6, humidity));
    const scree = ground.scree[i];

    const suited = biome.values[0] + 0.34 * watered * smoothstep(0.1, 0.5, humidity + byRiver);
    const patchiness = 0.5 * broad.a + 0.33 * middle.a * middleShare + 0.14 * fine.a * fineShare;
    const woods =
      smoothstep(-0.13, 0.2, 0.8 * Math.min(suited, 1) - 0.45 + patchiness - 0.12 * shade) *
      smoothstep(0.02, 0.25, suited);
    const hardy =
      smoothstep(TREE_LINE[0], TREE_LINE[1], temperature) * smoothstep(1.15, 0.7, slope) * (1 - 0.7 * scree);
    const loneTrees = 0.1 * Math.min(suited, 0.2) * (1.2 + middle.d);

    this.temperature = temperature;
    this.slope = slope;
    this.aboveWater = above;
    this.hue = 0.6 * middle.d * middleShare + 0.4 * broad.d;
    this.lushness = clamp(smoothstep(0.35, 1.35, humidity) + 0.6 * watered + 0.13 * this.hue - 0.12 * shade, 0, 1);
    // Floods keep a river's banks open, and much of its plain where there is rain enough for meadow.
    const meadow =
      smoothstep(2.6, 4, soil) * smoothstep(0.7, 1.1, humidity) * smoothstep(0.5, -0.1, middle.a + 0.4 * fine.a);
    const flooded = Math.max(smoothstep(WATERED_REACH, 5, water.riverEdge[i]), meadow);
    this.trees = Math.max(woods * (1 - 0.9 * flooded), loneTrees) * hardy * rooted;
    this.grass =
      Math.min(
        biome.values[1] * 1.15 + 0.5 * biome.values[0] + 0.7 * watered * smoothstep(0.1, 0.6, humidity + byRiver),
        1,
      ) * rooted;
    const thicket = smoothstep(-0.1, 0.7, fine.b);
    const scrub = 0.22 * smoothstep(-0.1, 0.35, humidity) * smoothstep(1, 0.6, humidity);
    this.bushes =
      (1.3 * woods * (1.12 - woods) + scrub + 0.3 * watered + 0.03) *
      (0.15 + thicket) *
      rooted *
      smoothstep(-4, 1, temperature) *
      smoothstep(1.2, 0.8, slope);
    const ridged = 1 - Math.abs(middle.c + 0.4 * fine.c);
    this.stones = clamp(
      0.5 * ridged * ridged * ridged * smoothstep(2.2, 0.2, soil) + 0.35 * Math.min(slope, 0.8) + 0.7 * scree,
      0,
      1,
    );
    const dunes = smoothstep(0.42, 0.2, humidity + 0.1 * broad.a) * smoothstep(6, 14, temperature) * (1 - watered);
    const shingle = water.kind[i] === SEA ? smoothstep(0.22, 0.45, slope) : smoothstep(-0.6, 0.1, middle.b + 3 * slope);
    this.sand = Math.max(shore * (1 - shingle), dunes * smoothstep(0.3, 0.1, slope));
    this.gravel = Math.max(shore, scree * (1 - 0.55 * this.grass), 0.8 * gully * (1 - this.grass));
    this.snow = above < 0 ? 0 : snow;
    this.wet = Math.max(smoothstep(0.25 * beachTop + 0.15, 0.05, above) * shore, 0.3 * gully * this.lushness);
    this.conifers = smoothstep(12.5, 5.5, temperature + 3.5 * middle.b + 1.5 * fine.d);
    this.dryland = smoothstep(1.0, 0.6, humidity + 0.8 * byRiver) * smoothstep(10, 17, temperature);
    this.palms = smoothstep(18, 23, temperature) * (0.15 + 0.8 * smoothstep(12, 3, above));
  }
}

const covers = new WeakMap<CoarseWorld, Cover>();

/** One for each world, as its tables take a few milliseconds to make. */
export function coverOf(coarse: CoarseWorld): Cover {
  const cover = covers.get(coarse) ?? new Cover(coarse);
  covers.set(coarse, cover);
  return cover;
}
