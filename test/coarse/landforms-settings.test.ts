import { BIOME_NAMES, type Landform, type WorldMap, type WorldOptions } from "terrane";
import { describe, expect, test } from "vitest";
import { findRegions } from "../../src/coarse/regions.js";
import { tablesOf } from "../../src/generators/recipe.js";
import { blankWorld, RECIPES } from "../../src/generators/versions.js";
import { blurred, maximum, quantile, xOf, zOf } from "../../src/math/grid.js";
import { resolveSettings } from "../../src/options/world-options.js";
import { paintedHills } from "../support/heightmaps.js";
import { coarse, correlation, landOf, mean, seaShare, sum } from "../support/landforms.js";

type Measure = (map: WorldMap) => number;
const SEEDS = [1, 2, 3];

const summit: Measure = ({ layers }) => maximum(layers.elevation);
const medianHeight: Measure = (map) => quantile(landOf(map), 0.5) / summit(map);
const coastLength: Measure = ({ layers: { elevation } }) =>
  elevation.filter((height, i) => height > 0 !== elevation[i + 1] > 0).length;
const landmasses: Measure = (map) => findRegions(map.resolution, (i) => map.layers.elevation[i] > 0).sizes.length - 1;
const seamLength: Measure = ({ layers: { crust } }) =>
  crust.filter((value, i) => value > 0 !== crust[i + 1] > 0).length;
const roughness: Measure = (map) => {
  const { elevation } = map.layers;
  const smooth = blurred(elevation, 1);
  return sum(elevation.map((height, i) => (height > 0 ? Math.abs(height - smooth[i]) : 0))) / sum(landOf(map));
};
const landFollows =
  (layer: "crust" | "stress"): Measure =>
  ({ layers }) =>
    correlation(layers.elevation.map(Math.sign), layers[layer]);
const landInTheMiddle: Measure = (map) =>
  map.layers.elevation.filter((height, i) => height > 0 && Math.hypot(xOf(map, i), zOf(map, i)) < 14000).length;

function shaped(type: string, settings: object, seed: number): WorldMap {
  return coarse({ seed, landform: { type, ...settings } as Landform }, "landform").map;
}

describe("a landform's setting moves the world the way its name says", () => {
  // biome-ignore format: a table
  const cases: [type: string, key: string, from: number, to: number, raises: string, Measure][] = [
    ["tectonic", "plates", 5, 24, "the number of plates", ({ layers }) => new Set(layers.plate).size],
    ["crust", "noiseWeight", 4, 0.2, "how far land follows the crust", (map) => landFollows("crust")(map) + landFollows("stress")(map)],
    ["crust", "crustWeight", 0.1, 3, "how far land follows thick crust", landFollows("crust")],
    ["crust", "tectonicWeight", 0.05, 3, "how far land follows the seams", landFollows("stress")],
    ["crust", "noiseSmoothness", 1, 0, "the length of the coast", coastLength],
    ["crust", "crustSmoothness", 1, 0, "the length of the seams", seamLength],
    ["crust", "pangaea", -1, 1, "the land in the middle", landInTheMiddle],
    ["crust", "flatness", 1, 0, "the median height", medianHeight],
    ["crust", "height", 1000, 4000, "the summit", summit],
    ["layered", "octaves", 2, 6, "roughness", roughness],
    ["layered", "persistence", 0.3, 0.7, "roughness", roughness],
    ["layered", "lacunarity", 1.3, 2.5, "roughness", roughness],
    ["layered", "frequency", 2, 10, "roughness", roughness],
    ["layered", "continentFrequency", 0.5, 8, "the length of the coast", coastLength],
    ["layered", "seaLevel", -0.2, 0.2, "the share of sea", seaShare],
    ["layered", "warpStrength", 0, 4, "roughness", roughness],
    ["layered", "exponent", 3.5, 1, "the median height", medianHeight],
    ["layered", "height", 1000, 4000, "the summit", summit],
  ];
  test.each(cases)("%s: %s from %d to %d raises %s", (type, key, from, to, _, measure) => {
    for (const seed of SEEDS) {
      const [before, after] = [from, to].map((value) => measure(shaped(type, { [key]: value }, seed)));
      expect(after - before, `seed ${seed}`).toBeGreaterThan(0.1 * Math.abs(before));
    }
  });

  test("layered: a higher warpFrequency moves the land by shorter bends", () => {
    const [straight, long, short] = [{ warpStrength: 0 }, { warpFrequency: 2 }, { warpFrequency: 16 }].map(
      (settings) => shaped("layered", settings, 1).layers.elevation,
    );
    expect(correlation(straight, short)).toBeGreaterThan(correlation(straight, long) + 0.02);
    expect(short).not.toEqual(straight);
  });

  test.each(["tectonic", "crust"] as const)("%s: seaRatio lands within 2 points, after erosion", (type) => {
    for (const seaRatio of [0.25, 0.4, 0.55, 0.7, 0.95]) {
      for (const seed of SEEDS) {
        const { map } = coarse({ seed, landform: { type, seaRatio } });
        expect(Math.abs(seaShare(map) - seaRatio), `${seaRatio}, seed ${seed}`).toBeLessThan(0.02);
      }
    }
  });

  test.each(["tectonic", "crust", "layered"])("%s: hotSpots adds islands, and leaves the rest", (type) => {
    const open = type === "layered" ? { seaLevel: 0.3 } : { seaRatio: 0.8 };
    for (const seed of SEEDS) {
      const [plain, dotted] = [0, 2].map((hotSpots) => shaped(type, { ...open, hotSpots }, seed));
      expect(landmasses(dotted) - landmasses(plain)).toBeGreaterThanOrEqual(3);
      expect(dotted.layers.elevation.every((height, i) => height >= plain.layers.elevation[i])).toBe(true);
    }
  });

  test("a hot spot's islands get lower along the chain", () => {
    const [plain, { resolution, layers }] = [0, 1].map((hotSpots) =>
      shaped("tectonic", { seaRatio: 0.9, hotSpots }, 2),
    );
    const { labels, sizes } = findRegions(resolution, (i) => layers.elevation[i] > 0 && plain.layers.elevation[i] < 0);
    const tops = sizes.slice(1).map((_, k) => {
      const height = maximum(layers.elevation.filter((_, i) => labels[i] === k + 1));
      const cell = layers.elevation.indexOf(height);
      return { height, x: xOf(plain, cell), z: zOf(plain, cell) };
    });
    tops.sort((a, b) => b.height - a.height);
    const distances = tops.map(({ x, z }) => Math.hypot(x - tops[0].x, z - tops[0].z));
    expect(tops.length).toBeGreaterThanOrEqual(3);
    expect(
      correlation(
        distances,
        tops.map(({ height }) => height),
      ),
    ).toBeLessThan(-0.8);
  });

  test("heightmap: seaLevel lowers the land by as much, and floods what is below it", () => {
    const [dry, flooded] = [0, 200].map(
      (seaLevel) => coarse({ size: 8192, landform: { ...paintedHills(65, 65), seaLevel } }, "landform").map,
    );
    expect(summit(dry) - summit(flooded)).toBeCloseTo(200, 1);
    expect(seaShare(flooded)).toBeGreaterThan(seaShare(dry) + 0.2);
  });
});

describe("stream power", () => {
  const eroded = (erosion: WorldOptions["erosion"]): WorldMap => coarse({ landform: "crust", erosion }, "erosion").map;

  test("none leaves the landform as it is", () => {
    expect(eroded("none").layers.elevation).toEqual(coarse({ landform: "crust" }, "landform").map.layers.elevation);
  });

  test("more strength takes more ground", () => {
    const [weak, strong] = [0.2, 3].map((strength) => sum(landOf(eroded({ type: "stream-power", strength }))));
    expect(strong).toBeLessThan(0.9 * weak);
  });

  test("sedimentation builds the valleys up", () => {
    const [none, half, full] = [0, 0.5, 1].map((sedimentation) => eroded({ type: "stream-power", sedimentation }));
    expect(sum(none.layers.sediment)).toBe(0);
    expect(sum(half.layers.sediment) / sum(full.layers.sediment)).toBeCloseTo(0.5, 3);
    expect(sum(landOf(full))).toBeGreaterThan(sum(landOf(none)));
  });
});

describe("the climate", () => {
  const weather = (climate: WorldOptions["climate"]): WorldMap["layers"] =>
    coarse({ landform: "crust", erosion: "none", climate }).map.layers;
  const atSeaLevel = ({ temperature, elevation }: WorldMap["layers"]): Float32Array =>
    temperature.map((degrees, i) => degrees + 0.0065 * Math.max(elevation[i], 0));

  test.each([-10, 25])(
    "averageTemperature %d is the mean at sea level, and warming adds to it",
    (averageTemperature) => {
      expect(mean(atSeaLevel(weather({ averageTemperature })))).toBeCloseTo(averageTemperature, 1);
      expect(mean(atSeaLevel(weather({ averageTemperature, warming: 3 })))).toBeCloseTo(averageTemperature + 3, 1);
    },
  );

  test("wetness multiplies the rain, and a higher latitude is colder", () => {
    expect(mean(weather({ wetness: 2 }).rainfall) / mean(weather({}).rainfall)).toBeCloseTo(2, 1);
    expect(mean(weather({ latitude: [60, 70] }).temperature)).toBeLessThan(
      mean(weather({ latitude: [0, 10] }).temperature) - 15,
    );
  });

  test("softening draws humid places towards the mean, and leaves dry ones", () => {
    const [raw, soft] = [0, 1].map((softening) => weather({ softening }));
    const middle = mean(atSeaLevel(raw));
    const swing = (layers: WorldMap["layers"], where: (rain: number) => boolean): number =>
      mean(
        atSeaLevel(layers)
          .filter((_, i) => where(raw.rainfall[i]))
          .map((degrees) => Math.abs(degrees - middle)),
      );
    expect(swing(soft, (rain) => rain > 1100) / swing(raw, (rain) => rain > 1100)).toBeLessThan(0.4);
    expect(swing(soft, (rain) => rain < 300) / swing(raw, (rain) => rain < 300)).toBeGreaterThan(0.9);
  });

  test("Holdridge's scheme has 38 life zones, where his chart puts them", () => {
    const { biomes } = tablesOf(
      RECIPES[1],
      blankWorld(resolveSettings({ resolution: 64, climate: { biomes: "holdridge" } })),
    );
    const zone = (temperature: number, rainfall: number): string =>
      biomes.classify({ temperature, rainfall, elevation: 100, slope: 0.1, water: null, beside: null }, 0, 0);
    const zones = new Set<string>();
    for (let degrees = -20; degrees < 35; degrees++)
      for (let rain = 90; rain < 16000; rain *= 2) zones.add(zone(degrees, rain));
    expect(zones.size).toBe(38);
    expect([zone(26, 3000), zone(9, 400), zone(4, 400), zone(20, 100)]).toEqual([
      "tropical-moist-forest",
      "cool-temperate-steppe",
      "boreal-moist-forest",
      "subtropical-desert",
    ]);
    const onMap = (biomes: "whittaker" | "holdridge"): string[] =>
      [...new Set(weather({ biomes }).biome)].map((id) => BIOME_NAMES[id]);
    expect(onMap("holdridge")).toContain("cool-temperate-moist-forest");
    expect(onMap("whittaker")).not.toContain("cool-temperate-moist-forest");
  });
});
