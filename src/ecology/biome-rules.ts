import type { BiomeName } from "./biome-table.js";
import type { Habitat } from "./biomes.js";

/** Bands from cold to hot, each up to a temperature; within it, biomes from dry to wet, each up to a rainfall. */
type Diagram = [upTo: number, biomes: [upTo: number, biome: BiomeName][]][];
const ANY = Number.POSITIVE_INFINITY;

// biome-ignore format: a table
const WHITTAKER: Diagram = [
  [-7,  [[250, "tundra"], [ANY, "ice-cap"]]],
  [-1,  [[140, "cold-desert"], [ANY, "tundra"]]],
  [6,   [[200, "cold-desert"], [340, "steppe"], [ANY, "boreal-forest"]]],
  [13,  [[200, "cold-desert"], [380, "steppe"], [580, "temperate-grassland"], [760, "woodland"], [1600, "temperate-forest"], [ANY, "temperate-rainforest"]]],
  [20,  [[260, "desert"], [450, "scrubland"], [650, "temperate-grassland"], [880, "woodland"], [1800, "temperate-forest"], [ANY, "temperate-rainforest"]]],
  [ANY, [[260, "hot-desert"], [400, "desert"], [900, "savanna"], [1350, "tropical-dry-forest"], [2100, "tropical-forest"], [ANY, "tropical-rainforest"]]],
];

/** By biotemperature. Each belt's zones part at 125 mm of rain, and again each time that the rain doubles. */
// biome-ignore format: a table
const HOLDRIDGE_BELTS: [upTo: number, zones: BiomeName[]][] = [
  [1.5, ["polar-desert"]],
  [3,   ["subpolar-dry-tundra", "subpolar-moist-tundra", "subpolar-wet-tundra", "subpolar-rain-tundra"]],
  [6,   ["boreal-desert", "boreal-dry-scrub", "boreal-moist-forest", "boreal-wet-forest", "boreal-rainforest"]],
  [12,  ["cool-temperate-desert", "cool-temperate-desert-scrub", "cool-temperate-steppe", "cool-temperate-moist-forest", "cool-temperate-wet-forest", "cool-temperate-rainforest"]],
  [17,  ["warm-temperate-desert", "warm-temperate-desert-scrub", "warm-temperate-thorn-scrub", "warm-temperate-dry-forest", "warm-temperate-moist-forest", "warm-temperate-wet-forest", "warm-temperate-rainforest"]],
  [24,  ["subtropical-desert", "subtropical-desert-scrub", "subtropical-thorn-woodland", "subtropical-dry-forest", "subtropical-moist-forest", "subtropical-wet-forest", "subtropical-rainforest"]],
  [ANY, ["tropical-desert", "tropical-desert-scrub", "tropical-thorn-woodland", "tropical-very-dry-forest", "tropical-dry-forest", "tropical-moist-forest", "tropical-wet-forest", "tropical-rainforest"]],
];
const HOLDRIDGE: Diagram = HOLDRIDGE_BELTS.map(([upTo, zones]) => [
  upTo,
  zones.map((zone, k) => [k === zones.length - 1 ? ANY : 125 * (1 << k), zone]),
]);
/** °C by which the seasons swing either side of the yearly mean. */
const SEASONAL_SWING = 10;

/** The yearly mean with frost counted as 0 °C, which is the warmth that plants can use. */
function biotemperature(mean: number): number {
  const summer = Math.max(mean + SEASONAL_SWING, 0);
  return mean >= SEASONAL_SWING ? mean : (summer * summer) / (4 * SEASONAL_SWING);
}

/** Metres above which the mountain biomes take over. */
const HIGHLAND = 1100;

function lookUp(diagram: Diagram, temperature: number, rainfall: number): BiomeName {
  let band = 0;
  while (temperature > diagram[band][0]) band++;
  const biomes = diagram[band][1];
  let step = 0;
  while (rainfall > biomes[step][0]) step++;
  return biomes[step][1];
}

export function highlandBiome({ temperature, rainfall, elevation }: Habitat): BiomeName | null {
  if (elevation <= HIGHLAND) return null;
  if (temperature < -3.5) return "snow-peak";
  if (temperature < -1) return "alpine-rock";
  if (temperature < 3) return rainfall < 250 ? "alpine-rock" : "alpine-meadow";
  if (rainfall < 600) return null;
  return temperature > 12 && rainfall > 1300 ? "cloud-forest" : "montane-forest";
}

export function watersideBiome({ temperature, rainfall, slope, beside }: Habitat): BiomeName | null {
  if (!beside || temperature < -1) return null;
  if (beside === "sea")
    return slope > 0.3 ? null : temperature > 22 && rainfall > 1700 && slope < 0.02 ? "mangrove" : "beach";
  if (slope < 0.02 && rainfall > 1100) return temperature > 15 ? "swamp" : "marsh";
  return beside === "river" ? "river-bank" : null;
}

export function underwaterBiome({ temperature, elevation, water }: Habitat): BiomeName | null {
  if (water !== "sea") return water;
  if (temperature < -2) return "sea-ice";
  return elevation < -200 ? "deep-ocean" : elevation > -20 && temperature > 21 ? "reef" : "ocean";
}

export function whittakerBiome({ temperature, rainfall }: Habitat): BiomeName {
  return lookUp(WHITTAKER, temperature, rainfall);
}

export function holdridgeZone({ temperature, rainfall }: Habitat): BiomeName {
  return lookUp(HOLDRIDGE, biotemperature(temperature), rainfall);
}
