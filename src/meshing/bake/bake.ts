// Blends a chunk's layers once, into maps that the ground's shader draws with a few reads. The rules are in kernels/.
import type { Region } from "../../detail/window.js";
import type { Ground } from "../../ground/ground.js";
import { TILE_CELLS } from "../../ground/tiles.js";
import { smoothstep } from "../../math/portable.js";
import { addressOf, siteArena } from "../../math/site-memory.js";
import { FIRST_INTRUDED, weatheredBedsOf } from "../art/beds.js";
import { type Bitmap, copyOfBitmap, type MapRect } from "../bitmap.js";
import { canopyShareAt, FAR_DISTANCES, MAPS, overlayMap } from "../layout.js";
import { addressOfMap, kernelBitmap, mapKernels } from "../map-kernels.js";
import { colorOfLayer } from "./colors.js";
import { layNoises } from "./noise.js";

/** Each spans its chunk, edges included, from the south-west corner. */
export interface BakedMaps {
  /** The sRGB albedo. Alpha is 0.5, plus half the share of bare rock, minus half that of woods. */
  color: Bitmap;
  /** The normal in world space, and how much of the sky's light arrives. */
  normal: Bitmap;
  /**
   * The index of the layer that shows most, that of the next, and the second's share of the two. Alpha is the factor by
   * which water and shade change the albedo, as a fraction of `MAX_SHADE`.
   */
  layers: Bitmap | null;
  /** How much of the ground is bare rock, or is steep. */
  cliffShare: number;
}

/** All that lies on a chunk, which its ground is baked from. */
export interface Survey {
  /** Those of its site. */
  heights: Float32Array;
  /** The maps that layout.ts describes. */
  maps: Bitmap;
  paint: Uint8Array | null;
}

/** `relief` is as `paintRelief` makes it, with at most the side that is baked. */
type BakeSources = Survey & { region: Region; relief: Bitmap };

/** The linear colour of a game's custom trees, premultiplied by their fraction of a forest, and that fraction. */
export type CanopyColor = [r: number, g: number, b: number, share: number];
export type Canopies = Record<"conifers" | "broadleaves", CanopyColor>;

export interface BakeOptions {
  /** The coarsest level whose chunks would carry trees. Around it, the ground takes the colour of their crowns. */
  lastTreeLevel?: number;
  canopies?: Canopies;
}

/** A chunk is typically seen from this many times its size away. */
const TYPICAL_DISTANCE = 1.7;
/** How much a crown darkens the ground under it: where its tree is a mesh that may cast a shadow, and farther off. */
const CROWN_SHADE = { near: 0.25, far: 0.7 };
/** Of a row of one map, as the kernels enlarge it. */
const ROW_BYTES = 16 * 264;

function setMaps(ground: Ground, { region, heights, maps, relief }: BakeSources, side: number): void {
  const cell = 1 << region.level;
  const wordsOf = (map: MapRect): number[] => [addressOfMap(maps, map), maps.width, map.side];
  const overlayMaps = Math.ceil(ground.generator.layers.overlays.length / 4);
  const list = [
    ...[MAPS.mineral, MAPS.vegetation, MAPS.height, MAPS.tint, MAPS.debris, MAPS.stain].map(wordsOf),
    [addressOf(relief.texels), relief.width, relief.width],
    ...Array.from({ length: overlayMaps }, (_, k) => wordsOf(overlayMap(k))),
  ];
  const noises = layNoises(region.column * cell, region.row * cell, (cell * TILE_CELLS) / (side - 1));
  const space = addressOf(siteArena().bytes((list.length + 2) * ROW_BYTES));
  mapKernels().setInputs(addressOf(Int32Array.from(list.flat())), list.length, space, addressOf(noises), side);
  const [tops, dips] = [MAPS.strata, MAPS.dip].map((map) => addressOfMap(maps, map));
  mapKernels().setStrata(tops, dips, addressOf(heights), cell, addressOf(weatheredBedsOf(ground)), FIRST_INTRUDED);
}

function setLayers({ generator: { layers } }: Ground, farness: number): void {
  const { names, rows, overlays } = layers;
  const table = Float32Array.from(names.flatMap((name) => [...colorOfLayer(layers, name), 0]));
  const words = new Int32Array(table.buffer);
  // A layer that the game has removed is drawn as dirt.
  for (const [k, name] of names.entries()) words[4 * k + 3] = name in rows ? k : names.indexOf("dirt");
  const overlaid = addressOf(Int32Array.from(overlays, ({ name }) => names.indexOf(name)));
  const space = addressOf(siteArena().floats(5 * names.length));
  mapKernels().setLayers(addressOf(table), names.length, overlaid, overlays.length, space, farness);
}

/** Bakes maps of `side` texels a side, which is 65, 129 or 257. */
export function bake(
  ground: Ground,
  sources: BakeSources,
  side: number,
  { lastTreeLevel = 4, canopies }: BakeOptions,
  withLayers: boolean,
): BakedMaps {
  const { level } = sources.region;
  const canopy = canopyShareAt(level, lastTreeLevel);
  const crowns = canopies ? Float32Array.of(...canopies.conifers, ...canopies.broadleaves) : new Float32Array(8);
  setMaps(ground, sources, side);
  setLayers(ground, smoothstep(FAR_DISTANCES[0], FAR_DISTANCES[1], TYPICAL_DISTANCE * (TILE_CELLS << level)));
  mapKernels().setLook(smoothstep(0.5, 2.5, level), canopy, addressOf(crowns));
  const maps = Array.from({ length: withLayers ? 3 : 2 }, () => kernelBitmap(side, side));
  const [paint, color, normal, layers = 0] = [sources.paint, ...maps.map(({ texels }) => texels)].map(addressOf);
  const crownShade = level === 0 ? CROWN_SHADE.near : CROWN_SHADE.far * (1 - canopy);
  const cliffs = mapKernels().bake(paint, color, normal, layers, crownShade);
  const kept = maps.map(copyOfBitmap);
  return { color: kept[0], normal: kept[1], layers: kept.at(2) ?? null, cliffShare: cliffs / (side * side) };
}
