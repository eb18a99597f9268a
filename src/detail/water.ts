import { POINT_X, POINT_Y, POINT_Z } from "../coarse/world.js";
import { type Allocator, HEAP } from "../math/arena.js";
import { MAX_SIDE } from "./constants.js";
import { patchBuffers } from "./patch-buffers.js";
import type { RasterRequest, RiverIndex } from "./river-index.js";
import type { Shores } from "./shores.js";
import type { PatchSources } from "./sources.js";

/** The kinds of water, in the order that `WaterWindow.kind` counts them from 1. */
export const WATER_KINDS = ["sea", "lake", "river"] as const;
/** A kind of water. */
export type WaterKind = (typeof WATER_KINDS)[number];
export const SEA = 1;
export const LAKE = 2;
export const RIVER = 3;

/** The water surface over a square. It runs on under its shores: a sample is wet where `level` is above the ground. */
export interface WaterWindow {
  /** 0 where there is no water near. */
  kind: Uint8Array;
  /** Metres; -Infinity where there is no water near. */
  level: Float32Array;
  /** The current, in m/s. */
  flowX: Float32Array;
  flowZ: Float32Array;
  /** Metres outside the nearest river's bank: negative in its channel, and infinite beyond `reach`. */
  riverEdge: Float32Array;
}

/** The water at `side`² samples from (x, z). A river's surface is carried `reach` metres past its banks. `RasterRequest` explains `isThinned`. */
export function waterWindow(
  { rivers, shores }: PatchSources,
  x: number,
  z: number,
  spacing: number,
  side: number,
  reach: number,
  memory: Allocator = HEAP,
  isThinned = false,
): WaterWindow {
  const count = side * side;
  const water = {
    kind: memory.bytes(count),
    level: memory.floats(count).fill(Number.NEGATIVE_INFINITY),
    flowX: memory.floats(count),
    flowZ: memory.floats(count),
    riverEdge: memory.floats(count).fill(Number.POSITIVE_INFINITY),
  };
  if (shores.touches(x, z, spacing * (side - 1))) addStillWater(water, shores, x, z, spacing, side);
  const part = Math.min(side, MAX_SIDE);
  for (let row = 0; row < side; row += part) {
    for (let column = 0; column < side; column += part) {
      const square = { x, z, spacing, column, row, side: part, reach, plainReach: 0, isThinned, withLevels: false };
      if (rivers.rasterize(square)) addRivers(water, side, rivers, square);
    }
  }
  return water;
}

function addStillWater(water: WaterWindow, shores: Shores, x: number, z: number, spacing: number, side: number): void {
  for (let row = 0; row < side; row++) {
    const { insides, levels } = shores.sampleRow(x, z + row * spacing, spacing, side);
    for (let column = 0, i = row * side; column < side; column++, i++) {
      if (insides[column] <= 0) continue;
      water.kind[i] = levels[column] > 0 ? LAKE : SEA;
      water.level[i] = levels[column];
    }
  }
}

/** Adds the square that was last rasterized to a window of `side`² samples. */
function addRivers(water: WaterWindow, side: number, rivers: RiverIndex, square: RasterRequest): void {
  const { edge, place } = patchBuffers(square.side);
  const columns = Math.min(square.side, side - square.column);
  for (let row = 0; row < Math.min(square.side, side - square.row); row++) {
    const shift = (square.row + row) * side + square.column - row * square.side;
    for (let k = row * square.side, end = k + columns; k < end; k++) {
      if (edge[k] === Number.POSITIVE_INFINITY) continue;
      const i = k + shift;
      const surface = rivers.valueAt(place[k], POINT_Y);
      water.riverEdge[i] = edge[k];
      // A river that has come down to still water is part of it.
      if (surface <= water.level[i] + 0.005) continue;
      const speed = rivers.speedAt(place[k]) / (rivers.lengthOf(place[k]) || 1);
      water.kind[i] = RIVER;
      water.level[i] = surface;
      water.flowX[i] = rivers.changeAlong(place[k], POINT_X) * speed;
      water.flowZ[i] = rivers.changeAlong(place[k], POINT_Z) * speed;
    }
  }
}
