import type { Color } from "../geology/ores.js";
import type { BiomeWhere } from "./where.js";

/** A type of landscape with its own plant cover, as {@link BIOMES} and `world.ecology.biomes` list them. */
export interface Biome {
  /** Its colour as seen from the air, which is used on maps and for its grass. */
  readonly color: Color;
  /** The share of the ground that trees cover, from 0 to 1. The default for a new biome is 0. */
  readonly trees: number;
  /** The share of the ground that grass and herbs cover, from 0 to 1. The default for a new biome is 0. */
  readonly grass: number;
  /** The name of a ground layer that covers it. By default the climate and the slope decide the layers. */
  readonly layer?: string;
  /** Where on land it replaces the built-in biomes. Those have no rule, and follow the climate. */
  readonly where?: BiomeWhere;
}

const biome = (color: Color, trees: number, grass: number): Biome => ({ color, trees, grass });

/** Saves hold indices into this table, so new rows go at its end. */
// biome-ignore format: a table
const TABLE = {
  "deep-ocean":           biome([22, 52, 96], 0, 0),
  "ocean":                biome([36, 88, 134], 0, 0),
  "sea-ice":              biome([196, 214, 226], 0, 0),
  "reef":                 biome([58, 156, 168], 0, 0),
  "lake":                 biome([52, 108, 146], 0, 0),
  "beach":                biome([216, 200, 156], 0.01, 0.04),
  "river-bank":           biome([88, 130, 62], 0.3, 0.95),
  "marsh":                biome([98, 126, 82], 0.03, 1),
  "swamp":                biome([58, 92, 58], 0.6, 0.7),
  "mangrove":             biome([44, 96, 66], 0.8, 0.3),
  "ice-cap":              biome([236, 242, 246], 0, 0),
  "snow-peak":            biome([246, 248, 250], 0, 0),
  "alpine-rock":          biome([142, 136, 128], 0, 0.12),
  "alpine-meadow":        biome([126, 146, 86], 0.02, 0.85),
  "montane-forest":       biome([54, 92, 60], 0.75, 0.5),
  "cloud-forest":         biome([48, 106, 72], 0.9, 0.6),
  "tundra":               biome([142, 142, 112], 0, 0.55),
  "cold-desert":          biome([168, 158, 134], 0, 0.12),
  "boreal-forest":        biome([52, 84, 60], 0.8, 0.5),
  "steppe":               biome([166, 160, 104], 0.01, 0.65),
  "scrubland":            biome([150, 144, 96], 0.05, 0.4),
  "temperate-grassland":  biome([128, 152, 76], 0.05, 1),
  "woodland":             biome([102, 132, 66], 0.35, 0.9),
  "temperate-forest":     biome([68, 112, 54], 0.75, 0.75),
  "temperate-rainforest": biome([42, 94, 56], 0.95, 0.7),
  "desert":               biome([200, 170, 122], 0, 0.06),
  "hot-desert":           biome([220, 184, 126], 0, 0.01),
  "savanna":              biome([172, 160, 86], 0.1, 0.8),
  "tropical-dry-forest":  biome([112, 132, 58], 0.5, 0.7),
  "tropical-forest":      biome([58, 118, 48], 0.85, 0.7),
  "tropical-rainforest":  biome([32, 98, 44], 1, 0.6),

  // Holdridge's life zones, but for the two that are named above.
  "polar-desert":                biome([206, 210, 208], 0, 0.02),
  "subpolar-dry-tundra":         biome([160, 154, 132], 0, 0.25),
  "subpolar-moist-tundra":       biome([142, 144, 116], 0, 0.5),
  "subpolar-wet-tundra":         biome([124, 140, 112], 0, 0.65),
  "subpolar-rain-tundra":        biome([108, 134, 114], 0.01, 0.75),
  "boreal-desert":               biome([172, 162, 140], 0, 0.08),
  "boreal-dry-scrub":            biome([146, 146, 108], 0.05, 0.4),
  "boreal-moist-forest":         biome([70, 98, 66], 0.6, 0.55),
  "boreal-wet-forest":           biome([52, 86, 62], 0.8, 0.5),
  "boreal-rainforest":           biome([40, 78, 64], 0.9, 0.5),
  "cool-temperate-desert":       biome([186, 170, 136], 0, 0.05),
  "cool-temperate-desert-scrub": biome([170, 160, 118], 0.01, 0.25),
  "cool-temperate-steppe":       biome([156, 158, 98], 0.02, 0.75),
  "cool-temperate-moist-forest": biome([80, 118, 60], 0.65, 0.8),
  "cool-temperate-wet-forest":   biome([56, 102, 56], 0.85, 0.7),
  "cool-temperate-rainforest":   biome([40, 90, 58], 0.95, 0.7),
  "warm-temperate-desert":       biome([202, 176, 130], 0, 0.04),
  "warm-temperate-desert-scrub": biome([184, 166, 116], 0.01, 0.2),
  "warm-temperate-thorn-scrub":  biome([158, 150, 96], 0.06, 0.45),
  "warm-temperate-dry-forest":   biome([112, 134, 68], 0.4, 0.85),
  "warm-temperate-moist-forest": biome([70, 116, 54], 0.75, 0.75),
  "warm-temperate-wet-forest":   biome([50, 104, 52], 0.9, 0.7),
  "warm-temperate-rainforest":   biome([38, 94, 54], 0.95, 0.65),
  "subtropical-desert":          biome([214, 180, 126], 0, 0.02),
  "subtropical-desert-scrub":    biome([196, 170, 114], 0.01, 0.15),
  "subtropical-thorn-woodland":  biome([168, 154, 90], 0.12, 0.5),
  "subtropical-dry-forest":      biome([122, 136, 62], 0.4, 0.8),
  "subtropical-moist-forest":    biome([68, 120, 50], 0.8, 0.7),
  "subtropical-wet-forest":      biome([46, 108, 48], 0.9, 0.65),
  "subtropical-rainforest":      biome([34, 98, 50], 1, 0.6),
  "tropical-desert":             biome([224, 186, 124], 0, 0.01),
  "tropical-desert-scrub":       biome([204, 174, 110], 0.01, 0.12),
  "tropical-thorn-woodland":     biome([180, 158, 86], 0.1, 0.5),
  "tropical-very-dry-forest":    biome([146, 146, 70], 0.25, 0.75),
  "tropical-moist-forest":       biome([60, 120, 46], 0.85, 0.7),
  "tropical-wet-forest":         biome([42, 108, 44], 0.95, 0.6),
};

/** The name of a built-in biome, or of one that the game added. */
export type BiomeName = keyof typeof TABLE | (string & {});

/** The built-in biomes, by name. */
export const BIOMES: Readonly<Record<BiomeName, Biome>> = TABLE;
/**
 * The names of the built-in biomes, in the order that `world.map.layers.biome` indexes. Higher indices are the game's
 * own biomes, sorted by name.
 */
export const BIOME_NAMES = Object.keys(TABLE) as readonly BiomeName[];
