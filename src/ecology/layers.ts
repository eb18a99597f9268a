import { smoothstep } from "../math/portable.js";
import type { Cover } from "./cover.js";
import type { Place } from "./place.js";
import { type Ecology, orderedNames, type GroundLayer } from "./tables.js";
import { MEASURE, Rule } from "./where.js";

/** The layers that the land itself lays, by its climate, slope and soil. */
// biome-ignore format: a table
export const BASE_LAYERS = {
  grass:  { color: [112, 142, 70],  grain: "grass" },
  dirt:   { color: [134, 104, 70],  grain: "dirt" },
  gravel: { color: [190, 182, 166], grain: "gravel" },
  sand:   { color: [216, 200, 156], grain: "sand" },
  snow:   { color: [246, 248, 250], grain: "snow" },
  rock:   { color: [132, 128, 122], grain: "gravel" },
} as const satisfies Record<string, GroundLayer>;
/** The name of one of the six basic ground layers, which the generator places by climate, slope and soil. */
export type BaseLayer = keyof typeof BASE_LAYERS;
/** The name of a ground layer: one of the six basic ones, or any other key of `world.ecology.layers`. */
export type GroundLayerName = BaseLayer | (string & {});

/** From 0 to 1: how much an edit has turned the ground over, by the metres that it moved it. */
export const disturbedShare = (metres: number): number => smoothstep(0, 0.12, metres);

/** The bake blends them by the same rules. */
function baseLayerOf(cover: Cover, soil: number, kept: number): BaseLayer {
  const steepness = cover.slope / Math.sqrt(1 + cover.slope * cover.slope);
  const grass = cover.grass * kept;
  if (cover.snow * kept * smoothstep(0.86, 0.55, steepness) > 0.5) return "snow";
  if (steepness - 0.72 + 1.5 * (cover.bareness(soil, kept) - 0.5) > 0) return "rock";
  if (grass * (1 - 0.55 * smoothstep(0.05, 0.95, cover.trees)) > 0.5) return "grass";
  if (cover.sand > 0.5) return "sand";
  return cover.gravel * kept + 0.35 * smoothstep(0.3, 0.65, steepness) * (1 - grass) > 0.5 ? "gravel" : "dirt";
}

/** A layer that rules lay over the base: its own, and those of the biomes that name it. */
export interface Overlay {
  name: string;
  rules: Rule[];
}

export function shareOfOverlay({ rules }: Overlay, place: Place): number {
  let share = 0;
  for (let k = 0; k < rules.length && share < 1; k++) share = Math.max(share, rules[k].share(place));
  return share;
}

/** The ground layers of one world. */
export class GroundLayers {
  readonly rows: Ecology["layers"];
  /** Each lies over those before it. The built-in ones come first, even those that were dropped. */
  readonly names: readonly string[];
  readonly overlays: readonly Overlay[];

  constructor({ layers, biomes }: Ecology, builtIn: Ecology) {
    this.rows = layers;
    this.names = orderedNames(Object.keys(builtIn.layers), layers);
    this.overlays = this.names.flatMap((name) => {
      const naming = Object.keys(biomes).filter((biome) => biomes[biome].layer === name);
      const wheres = [layers[name]?.where, naming.length > 0 && { biomes: naming }].filter((where) => !!where);
      return wheres.length > 0 ? [{ name, rules: wheres.map((where) => new Rule(where)) }] : [];
    });
  }

  /** The layer that covers most of a place, but for paint. */
  at(place: Place, soil = place.measures[MEASURE.soilDepth], kept = 1): GroundLayerName {
    const overlay = this.overlays.findLast((next) => kept * shareOfOverlay(next, place) > 0.5);
    if (overlay) return overlay.name;
    place.readCover();
    const base = baseLayerOf(place.cover, soil, kept);
    return base in this.rows ? base : "dirt";
  }
}
