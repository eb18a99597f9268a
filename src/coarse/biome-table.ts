import type { Color } from "../geology/ores.js";

/** One row of {@link BIOMES}. */
export interface Biome {
  /** As seen from the air. */
  readonly color: Color;
  /** The share of the ground under trees, from 0 to 1. */
  readonly trees: number;
  /** The share of the ground under grass and herbs, from 0 to 1. */
  readonly grass: number;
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
};

export type BiomeName = keyof typeof TABLE;

/** Every biome, by name. */
export const BIOMES: Readonly<Record<BiomeName, Biome>> = TABLE;
/** The biomes in the order that the map's `biome` layer counts them. */
export const BIOME_NAMES = Object.keys(TABLE) as readonly BiomeName[];
