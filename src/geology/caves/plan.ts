import type { Vector } from "../../math/vector.js";
import type { Deposits } from "../deposits.js";
import type { Strata } from "../strata.js";
import type { GeologyTables } from "../tables.js";

/** Metres a side of a district. It has at most one cave, which stays inside it, so a query looks at only one. */
export const DISTRICT = 512;
/** Metres under the ground that no cave passes. */
export const DEEPEST = 160;
/** Metres past a pool's radius out to which its water is drawn, hidden in the rock. */
export const POOL_SHORE = 1.5;

/**
 * How a cave formed. Water dissolved a `"karst"` cave out of soluble rock, and lava left a `"lava-tube"` in young
 * basalt.
 */
export type CaveKind = "karst" | "lava-tube";

/** A place on the floor of a cave, with half the width there and the height, in metres. */
export interface Station extends Vector {
  radius: number;
  height: number;
}

/**
 * A shape between two stations. A `passage` is an arch over a floor; a `shaft` is upright and round; a `basin` is a bowl
 * under a floor; and a `column` is shaped as a shaft, but of stone.
 */
export interface CaveShape {
  shape: "passage" | "shaft" | "basin" | "column";
  from: Station;
  to: Station;
}

/** One cave, as plain data. */
export interface CavePlan {
  id: string;
  kind: CaveKind;
  key: number;
  /** The mouth first, and then the holes in its roof. */
  entrances: Vector[];
  passages: Station[][];
  chambers: Station[];
  /** Each at the height of its water. */
  pools: Station[];
  /** The first starts outside the mouth. */
  shapes: CaveShape[];
}

/** What caves need to know of the land. */
export interface CaveSource {
  /** A factor on how many there are. */
  abundance: number;
  tables: GeologyTables;
  deposits: Deposits;
  /** Makes a separate `Strata`, because sampling overwrites fields that another caller may be reading. */
  makeStrata(): Strata;
  bounds: { floorAt(x: number, z: number): number; ceilingAt(x: number, z: number): number };
  /** From the coarse map. */
  elevationAt(x: number, z: number): number;
  maturityAt(x: number, z: number): number;
  /** `side`² heights of a level of detail, from a sample of it. */
  heights(level: number, column: number, row: number, side: number): Float32Array;
  /** The height of any water at or within `reach` metres of `side`² points; minus infinity where there is none. */
  waterLevels(x: number, z: number, spacing: number, side: number, reach: number): Float32Array;
}
