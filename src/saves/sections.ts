// What writing a save and reading one have in common.
import { POINT_STRIDE } from "../coarse/world.js";
import type { WorldData } from "../generators/settings.js";
import type { EditChanges } from "../ground/edit-layer.js";
import { BLOCK_SIDE } from "../ground/square-map.js";
import type { CarvedBlock } from "../ground/volumes/carvings.js";
import type { SavedFeatures } from "./features.js";
import type { Numbers } from "./packing.js";

export interface SavedWorld {
  coarse: WorldData;
  spawn: { x: number; z: number };
  edits: EditChanges;
  carved: CarvedBlock[];
  features: SavedFeatures;
}

export const BLOCK_VALUES = BLOCK_SIDE * BLOCK_SIDE;

/** The arrays that follow the header, each with its stride for `pack`. */
export function arraysOf(
  { map, rivers }: WorldData,
  coordinates: Float32Array,
  values: Float32Array,
): [Numbers, number][] {
  return [
    ...Object.values(map.layers).map((layer: Numbers): [Numbers, number] => [layer, 1]),
    [rivers.points, POINT_STRIDE],
    [coordinates, 2],
    [values, 1],
  ];
}

/** Packing a section takes milliseconds, so the game gets a turn between them. */
export const yieldToEventLoop = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/** The coarse world never changes, so its sections are packed once however often the game saves. */
export const packedCache = new WeakMap<Numbers, Uint8Array>();
