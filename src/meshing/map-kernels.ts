import { addressOf, siteArena, siteKernels } from "../math/site-memory.js";
import { type Bitmap, type MapRect, texelOf } from "./bitmap.js";

/** The functions that kernels/index.as.ts adds to those of the ecology. Arrays are passed by `addressOf`. */
// biome-ignore format: one line each
interface Kernels {
  paintCoverRow(inputs: number, covers: number, disturbed: number, vegetation: number, tint: number, row: number): void;
  paintMinerals(covers: number, soil: number, heights: number, overlaid: number, disturbed: number, paint: number, growsGrass: boolean, mineral: number, vegetation: number, heightMap: number): number;
  paintStrata(tops: number, units: number, cell: number, strata: number, dip: number): void;
  paintDebris(tops: number, units: number, heights: number, cell: number, beds: number, firstIntruded: number, debris: number): void;
  paintSkyline(heights: number, far: number, waterLevels: number, spacing: number, north: number, south: number, debris: number): void;
  paintRelief(heights: number, flow: number, side: number, margin: number, cell: number, texels: number): void;
  shapeMesh(site: number, parent: number, cell: number, heights: number, parentHeights: number, normals: number, measures: number): void;
  setInputs(maps: number, count: number, space: number, noises: number, side: number): void;
  setLayers(table: number, layers: number, overlays: number, overlaid: number, space: number, farness: number): void;
  setStrata(tops: number, dips: number, heights: number, cell: number, beds: number, firstIntruded: number): void;
  setLook(bushes: number, canopy: number, canopies: number): void;
  bake(paint: number, color: number, normal: number, layers: number, crownShade: number): number;
}

export const mapKernels = (): Kernels => siteKernels<Kernels>();

/** A bitmap that the kernels can write to. It is good until the arena is reset. */
export function kernelBitmap(width: number, rows: number): Bitmap {
  const { buffer, byteOffset, length } = siteArena().bytes(4 * width * rows);
  return { width, rows, texels: new Uint8ClampedArray(buffer, byteOffset, length) };
}

/** The address of a map's first texel in such a bitmap. */
export const addressOfMap = (bitmap: Bitmap, map: MapRect): number =>
  addressOf(bitmap.texels) + texelOf(bitmap, map, 0, 0);
