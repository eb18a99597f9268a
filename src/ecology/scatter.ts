import type { RockSize, ScatterKind } from "./kinds.js";
import type { Place } from "./place.js";
import type { Form, Species } from "./tables.js";

/** Metres by which the ground under a plant must clear the water. */
export const DRY_FOOTING = 0.25;
export const isOnDryLand = (aboveWater: number, fromRiver: number): boolean =>
  aboveWater >= DRY_FOOTING && fromRiver >= 1;

/** An object as the rules place it. Lengths are metres. */
export interface Placed {
  id: number;
  kind: ScatterKind;
  /** An index into its world's `Scatter.species`. */
  species: number;
  /** From 0 to 1: where its height lies among those of its species. */
  age: number;
  x: number;
  z: number;
  /** Its yaw, in whole turns. */
  turn: number;
  height: number;
  width: number;
  solidRadius: number;
  size?: RockSize;
}

/** Places objects of one sort, none of which depends on another. */
export interface Scatterer {
  /** Trees are drawn from afar, and the rest only near by. */
  holdsTrees: boolean;
  /** Metres that none is taller or wider than. */
  most: Pick<Placed, "height" | "width">;
  /** Yields the objects of `place`'s site, with its cover sampled at each. A `stride` above 1 skips rows and columns. */
  scatter(place: Place, stride: number): Iterable<Placed>;
}

/** All that stands on one world. */
export interface Scatter {
  /** Each has its `row` if the world has a table of species. Those that grow nowhere can still be planted. */
  readonly species: readonly { name: string; kind: ScatterKind; form: Form; row?: Species }[];
  readonly scatterers: readonly Scatterer[];
  /** Metres that no generated object is taller than. */
  readonly tallest: number;
}
