// Blends a chunk's layers once, into maps that the ground's shader draws with a few reads. The rules are in kernels/.
import binary from "virtual:terrane-bake-kernels";
import type { Site } from "../../ecology/site.js";
import { TECTONIC_CONTEXTS } from "../../geology/contexts.js";
import type { Ground } from "../../ground/ground.js";
import { smoothstep } from "../../math/portable.js";
import { workspaceFor } from "../../math/workspace.js";
import { bedsOf } from "../art/beds.js";
import { type Bitmap, type MapRect, texelOf } from "../bitmap.js";
import { canopyShareAt, FAR_DISTANCES, MAPS, MAX_SHADE, overlayMap, WEATHERED_BEDS } from "../layout.js";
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

/** What a chunk's ground is baked from. */
export interface BakeSources {
  site: Site;
  /** The maps that layout.ts describes. */
  maps: Bitmap;
  /** As `paintRelief` makes it, with at most the side that is baked. */
  relief: Bitmap;
  paint: Uint8Array | null;
}

/** The linear colour of a game's custom trees, premultiplied by their fraction of a forest, and that fraction. */
export type CanopyColor = [r: number, g: number, b: number, share: number];
export type Canopies = Record<"conifers" | "broadleaves", CanopyColor>;

export interface BakeOptions {
  /** The coarsest level whose chunks would carry trees. Around it, the ground takes the colour of their crowns. */
  lastTreeLevel?: number;
  canopies?: Canopies;
}

/** The functions of kernels/index.as.ts. Arrays are passed as their places in its memory. */
interface Kernels {
  setInputs(maps: number, count: number, rows: number, noises: number, side: number): void;
  setLayers(table: number, layers: number, overlays: number, overlaid: number, space: number, farness: number): void;
  setStrata(tops: number, dips: number, heights: number, beds: number, contexts: number, spacing: number): void;
  setLook(bushes: number, canopy: number, canopies: number): void;
  bake(paint: number, color: number, normal: number, layers: number, crownShade: number, maxShade: number): number;
}

/** A chunk is typically seen from this many times its size away. */
const TYPICAL_DISTANCE = 1.7;
/** How much a crown darkens the ground under it: where its tree is a mesh that may cast a shadow, and farther off. */
const CROWN_SHADE = { near: 0.25, far: 0.7 };
/** The most that a bake needs of the kernels' memory. */
const WORKSPACE_BYTES = 3_000_000;
/** Of a row of one map, as the kernels enlarge it. */
const ROW_BYTES = 16 * 260;

const workspace = workspaceFor<Kernels>(binary);

/** Hands out the kernels' memory in order. */
class Placer {
  /** Place 0 stands for no array. */
  private used = 16;
  readonly bytes: Uint8Array;

  constructor(buffer: ArrayBuffer) {
    this.bytes = new Uint8Array(buffer);
  }

  reserve(length: number): number {
    const place = this.used;
    this.used += 16 * Math.ceil(length / 16);
    return place;
  }

  copy({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const place = this.reserve(byteLength);
    this.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), place);
    return place;
  }
}

function setMaps(kernels: Kernels, placer: Placer, ground: Ground, sources: BakeSources, side: number): void {
  const { site, maps, relief } = sources;
  const first = placer.copy(maps.texels);
  const placeOf = (map: MapRect): number => first + texelOf(maps, map, 0, 0);
  const wordsOf = (map: MapRect): number[] => [placeOf(map), maps.width, map.side];
  const overlayMaps = Math.ceil(ground.generator.layers.overlays.length / 4);
  const list = [
    ...[MAPS.mineral, MAPS.vegetation, MAPS.height, MAPS.tint, MAPS.debris, MAPS.stain].map(wordsOf),
    [placer.copy(relief.texels), relief.width, relief.width],
    ...Array.from({ length: overlayMaps }, (_, k) => wordsOf(overlayMap(k))),
  ];
  const noises = layNoises(site.left, site.bottom, (site.cell * site.cells) / (side - 1)).flatMap(
    ({ texels, words }) => [placer.copy(texels), ...words],
  );
  const rows = placer.reserve(list.length * ROW_BYTES);
  kernels.setInputs(
    placer.copy(Int32Array.from(list.flat())),
    list.length,
    rows,
    placer.copy(Float32Array.from(noises)),
    side,
  );
  const heights = placer.copy(site.ground.height);
  const beds = placer.copy(bedsOf(ground).texels.subarray(4 * WEATHERED_BEDS));
  kernels.setStrata(placeOf(MAPS.strata), placeOf(MAPS.dip), heights, beds, TECTONIC_CONTEXTS.length, site.cell);
}

function setLayers(kernels: Kernels, placer: Placer, { generator: { layers } }: Ground, farness: number): void {
  const { names, rows, overlays } = layers;
  // A layer that the game has removed is drawn as dirt.
  const table = names.flatMap((name) => [...colorOfLayer(layers, name), names.indexOf(name in rows ? name : "dirt")]);
  const overlaid = placer.copy(Int32Array.from(overlays, ({ name }) => names.indexOf(name)));
  const space = placer.copy(new Int32Array(2 * names.length));
  kernels.setLayers(placer.copy(Float32Array.from(table)), names.length, overlaid, overlays.length, space, farness);
}

/** Bakes maps of `side` texels a side, which is 65, 129 or 257. */
export function bake(
  ground: Ground,
  sources: BakeSources,
  side: number,
  { lastTreeLevel = 4, canopies }: BakeOptions,
  withLayers: boolean,
): BakedMaps {
  const { kernels, buffer } = workspace(WORKSPACE_BYTES);
  const placer = new Placer(buffer);
  const { level, cell, cells } = sources.site;
  const canopy = canopyShareAt(level, lastTreeLevel);
  const crowns = canopies ? Float32Array.of(...canopies.conifers, ...canopies.broadleaves) : new Float32Array(8);
  setMaps(kernels, placer, ground, sources, side);
  setLayers(kernels, placer, ground, smoothstep(FAR_DISTANCES[0], FAR_DISTANCES[1], TYPICAL_DISTANCE * cell * cells));
  kernels.setLook(smoothstep(0.5, 2.5, level), canopy, placer.copy(crowns));
  const length = 4 * side * side;
  const [color, normal, layers] = [true, true, withLayers].map((isWanted) => (isWanted ? placer.reserve(length) : 0));
  const crownShade = level === 0 ? CROWN_SHADE.near : CROWN_SHADE.far * (1 - canopy);
  const cliffs = kernels.bake(
    sources.paint ? placer.copy(sources.paint) : 0,
    color,
    normal,
    layers,
    crownShade,
    MAX_SHADE,
  );
  const mapAt = (place: number): Bitmap => ({
    width: side,
    rows: side,
    texels: new Uint8ClampedArray(buffer.slice(place, place + length)),
  });
  return {
    color: mapAt(color),
    normal: mapAt(normal),
    layers: withLayers ? mapAt(layers) : null,
    cliffShare: cliffs / (side * side),
  };
}
