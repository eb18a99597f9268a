import { POINT_X, POINT_Y, POINT_Z } from "../coarse/world.js";
import { type Allocator, HEAP } from "../math/arena.js";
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

/** The water at `side`² samples from (x, z). A river's surface is carried `reach` metres past its banks. `rasterize` explains `isThinned`. */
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
  const kind = memory.bytes(count);
  const level = memory.floats(count).fill(Number.NEGATIVE_INFINITY);
  const flowX = memory.floats(count);
  const flowZ = memory.floats(count);
  const edge = memory.floats(count);
  const place = memory.doubles(count);
  const nearShore = shores.touches(x, z, spacing * (side - 1));
  const nearRiver = rivers.rasterize(x, z, spacing, side, reach, 0, { edge, place }, isThinned);
  for (let i = 0; i < count && (nearShore || nearRiver); i++) {
    if (nearShore) shores.sample(x + (i % side) * spacing, z + Math.floor(i / side) * spacing);
    if (nearShore && shores.inside > 0) {
      kind[i] = shores.level > 0 ? LAKE : SEA;
      level[i] = shores.level;
    }
    if (edge[i] === Number.POSITIVE_INFINITY) continue;
    const surface = rivers.valueAt(place[i], POINT_Y);
    // A river that has come down to still water is part of it.
    if (surface <= level[i] + 0.005) continue;
    const speed = rivers.speedAt(place[i]) / (rivers.lengthOf(place[i]) || 1);
    kind[i] = RIVER;
    level[i] = surface;
    flowX[i] = rivers.changeAlong(place[i], POINT_X) * speed;
    flowZ[i] = rivers.changeAlong(place[i], POINT_Z) * speed;
  }
  return { kind, level, flowX, flowZ, riverEdge: edge };
}
