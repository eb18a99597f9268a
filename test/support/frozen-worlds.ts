// The worlds whose answers are recorded for each released generator. Add to them, but never change one.
import type { EcologyOptions, GeologyOptions, HeightmapLandform, Stage, WorldOptions } from "terrane";

function heightmapOf(columns: number, rows: number, heightAt: (u: number, v: number) => number): HeightmapLandform {
  const heights = Float32Array.from({ length: columns * rows }, (_, i) =>
    heightAt((i % columns) / (columns - 1), Math.floor(i / columns) / (rows - 1)),
  );
  return { type: "heightmap", heights, columns, rows };
}

const zigzag = (t: number): number => Math.abs(2 * (t - Math.floor(t)) - 1);
const HILLS = heightmapOf(65, 49, (u, v) => 260 * u * zigzag(2.3 * v + u * u) + 90 * zigzag(3.1 * u + v) - 30);

const OWN_GEOLOGY: GeologyOptions = {
  fantasy: false,
  rocks: { marl: { hardness: 0.2, color: [190, 185, 160], ores: ["iron", "amber"] }, granite: { hardness: 0.7 } },
  ores: { amber: { color: [230, 160, 40], shapes: ["vein", "seam"], frequency: 0.4 } },
  columns: {
    "stable-continental": [
      { rock: "marl", thickness: 60 },
      { rock: "sandstone", thickness: 25 },
      { rock: "granite", thickness: 1 },
    ],
  },
  abundance: { gold: 3 },
};

const TALLER: Stage = {
  name: "taller",
  after: "landform",
  run({ map, random }) {
    const gain = 1.1 + 0.2 * random();
    map.layers.elevation.forEach((height, i, all) => (all[i] = height > 0 ? gain * height : height));
  },
};

/** So many mixes of warmth and rain that a border of a biome diagram cannot move unseen. */
const EVERY_CLIMATE: Stage = {
  name: "every climate",
  before: "biomes",
  run({ map: { layers }, random }) {
    for (let i = 0; i < layers.rainfall.length; i++) {
      layers.temperature[i] = -15 + 45 * random();
      layers.rainfall[i] = Math.floor(random() * (random() < 0.9 ? 2200 : 9000));
    }
  },
};
const DIAGRAM: WorldOptions = {
  size: 16384,
  resolution: 512,
  landform: heightmapOf(513, 513, (u, v) => 1700 * u * u + 20 * zigzag(4 * v) - 20),
  erosion: "none",
  stages: [EVERY_CLIMATE],
};

const SMALL = { size: 16384, resolution: 64 };
const HOLDRIDGE = { biomes: "holdridge" } as const;

/** By name. Those whose saves would be large have none among the fixtures. */
export type FrozenWorlds = Record<string, { options: WorldOptions; hasSave: boolean }>;

export const FIRST_WORLDS: FrozenWorlds = {
  default: { options: { seed: 42 }, hasSave: false },
  "whittaker-diagram": { options: DIAGRAM, hasSave: false },
  "holdridge-diagram": { options: { ...DIAGRAM, climate: HOLDRIDGE }, hasSave: false },
  "own-geology": { options: { seed: "marl", size: 32768, resolution: 128, geology: OWN_GEOLOGY }, hasSave: true },
  "tectonic-droplets": {
    options: { ...SMALL, seed: 2, erosion: { type: "droplets", droplets: 20000 }, climate: { latitude: [0, 25] } },
    hasSave: true,
  },
  "tectonic-largest": {
    options: {
      seed: 3,
      size: 262144,
      resolution: 64,
      landform: { type: "tectonic", plates: 30, seaRatio: 0.6, hotSpots: 2 },
      erosion: "none",
      climate: { ...HOLDRIDGE, latitude: [-10, 80] },
    },
    hasSave: true,
  },
  crust: {
    options: {
      ...SMALL,
      seed: 4,
      landform: { type: "crust", hotSpots: 1 },
      erosion: { type: "stream-power", strength: 1.5, sedimentation: 0.5 },
      climate: { averageTemperature: 26, wetness: 2.5 },
      stages: [TALLER],
    },
    hasSave: true,
  },
  layered: { options: { ...SMALL, seed: 5, landform: "layered", climate: { warming: -9 } }, hasSave: true },
  "layered-stream-power": {
    options: {
      ...SMALL,
      seed: 6,
      landform: "layered",
      erosion: "stream-power",
      climate: { ...HOLDRIDGE, warming: 12, wetness: 0.3 },
      geology: { context: "continental-rift" },
    },
    hasSave: true,
  },
  island: { options: { seed: 7, size: 2048, resolution: 128, landform: "island" }, hasSave: true },
  "island-droplets": {
    options: { seed: 8, size: 2048, resolution: 64, landform: "island", erosion: "droplets" },
    hasSave: true,
  },
  heightmap: { options: { seed: 9, size: 4096, resolution: 128, landform: HILLS }, hasSave: true },
  "heightmap-droplets": {
    options: { size: 2000, resolution: 64, landform: { ...HILLS, seaLevel: 20 }, erosion: "droplets" },
    hasSave: true,
  },
};

/** Between them, its rules use every key of `where`. */
const OWN_ECOLOGY: EcologyOptions = {
  species: {
    larch: {
      kind: "conifer",
      perHectare: 60,
      height: [6, 22],
      solidRadius: 0.4,
      where: { slope: [0, 5, 25, 40], soilDepth: [0.2, Infinity] },
    },
    tuft: {
      kind: "bush",
      perHectare: 300,
      height: [0.2, 0.5],
      clumping: 0.9,
      where: { layers: ["grass", "ash"], lushness: [0.1, 1] },
    },
    sedge: {
      kind: "bush",
      perHectare: 500,
      height: [0.5, 1],
      where: { aboveWater: [-0.4, 1], waters: ["river", "lake"] },
    },
    marker: {
      kind: "rock",
      perHectare: 200,
      height: [0.3, 1],
      where: { signs: ["stain", "iron"], rainfall: [100, 400, 2000, 4000] },
    },
    oak: { height: [12, 30] },
    fern: false,
  },
  biomes: {
    heath: {
      color: [120, 90, 110],
      grass: 0.6,
      layer: "ash",
      where: { height: [150, 200, 400, 500], temperature: [-5, 25] },
    },
    "temperate-grassland": false,
  },
  layers: {
    ash: { color: [70, 66, 64], grain: "sand", where: { rocks: ["sandstone", "shale"], slope: [12, 30] } },
    moss: false,
  },
};

export const SECOND_WORLDS: FrozenWorlds = {
  ...Object.fromEntries(
    Object.entries(FIRST_WORLDS).map(([name, world]) => [
      name,
      { ...world, options: { ...world.options, generator: 2 } },
    ]),
  ),
  "own-ecology": {
    options: {
      ...SMALL,
      generator: 2,
      seed: 10,
      ecology: OWN_ECOLOGY,
      geology: { caves: 4, rocks: { sandstone: { soluble: true } } },
    },
    hasSave: true,
  },
  "ice-to-desert": {
    options: { generator: 2, seed: 3, resolution: 256, climate: { latitude: [-75, -10] } },
    hasSave: false,
  },
  volcanic: {
    options: { ...SMALL, generator: 2, seed: 11, geology: { caves: 6, context: "oceanic-spread" } },
    hasSave: true,
  },
  // What is built on the first generator's land is saved in format 2 as well.
  "built-on-generator-1": { options: { ...SMALL, generator: 1, seed: 12 }, hasSave: true },
};
