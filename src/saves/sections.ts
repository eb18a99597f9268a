// What writing a save and reading one have in common.
import { POINT_STRIDE } from "../coarse/world.js";
import type { WorldData } from "../generators/settings.js";
import type { Parts, Place } from "../ground/parts.js";
import { BLOCK_SIDE } from "../ground/square-map.js";
import { mapInSteps, type Steps } from "../math/steps.js";
import type { Numbers, Packed, Unpacked } from "./packing.js";

/** A world's features. Those read from a save are as yet unchecked. */
export interface SavedFeatures {
  list: readonly unknown[];
  nextId: number;
}

export interface SavedWorld {
  coarse: WorldData;
  spawn: { x: number; z: number };
  parts: Parts;
  features: SavedFeatures;
}

export const BLOCK_VALUES = BLOCK_SIDE * BLOCK_SIDE;

/** The arrays that follow the header. */
export const coarseArraysOf = ({ map, rivers }: WorldData): Unpacked[] => [
  ...Object.values(map.layers).map((values: Numbers) => ({ values, stride: 1 })),
  { values: rivers.points, stride: POINT_STRIDE },
];

/** The coarse world never changes, so its sections are packed once however often the game saves. */
export const packedCache = new WeakMap<Numbers, Uint8Array>();

export const spare = (values: Numbers, stride: number): Unpacked => ({ values, stride, isSpare: true });

export const packedAs = <Name extends Packed["type"]>(
  type: Name,
  bytes: Uint8Array,
  length: number,
  stride: number,
): Packed<Name> => ({ bytes, type, length, stride });

/** Sorts by z, then x, and then y. It goes a row at a time, since one sort of them all would stall the game. */
export function* inRows<Part extends Place>(parts: readonly Part[]): Steps<Part[]> {
  const rows = new Map<number, Part[]>();
  yield* mapInSteps(parts, (part) => rows.get(part.z)?.push(part) ?? rows.set(part.z, [part]), 1024);
  const sorted: Part[] = [];
  for (const z of Float64Array.from(rows.keys()).sort()) {
    for (const part of (rows.get(z) ?? []).sort((a, b) => a.x - b.x || (a.y ?? 0) - (b.y ?? 0))) sorted.push(part);
    yield;
  }
  return sorted;
}

/** Lays arrays of one length end to end. `arraysOf` gives the same number of them for each item. */
export function* joined<Item, Values extends Numbers>(
  Type: new (length: number) => Values,
  items: readonly Item[],
  arraysOf: (item: Item) => ArrayLike<number>[],
): Steps<Values> {
  const each = items.length > 0 ? arraysOf(items[0]).reduce((sum, { length }) => sum + length, 0) : 0;
  const values = new Type(each * items.length);
  let at = 0;
  yield* mapInSteps(items, (item) => {
    for (const array of arraysOf(item)) {
      values.set(array, at);
      at += array.length;
    }
  });
  return values;
}

/** As `joined`, for the coordinates of parts. */
export function* placesOf(parts: readonly Place[]): Steps<Unpacked> {
  const values = yield* joined(Float32Array, parts, ({ x, y, z }) => [y === undefined ? [x, z] : [x, y, z]]);
  return spare(values, parts[0]?.y === undefined ? 2 : 3);
}
