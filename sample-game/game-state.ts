import type { Vector } from "terrane";
import type { Pose } from "./address.js";

/** What the game keeps beside the world's own save. */
export interface GameState {
  pose?: Pose;
  hasScanned: boolean;
  hasStruckOre: boolean;
  /** Cubic metres of each ore. */
  haul: Record<string, number>;
  /** Cubic metres of that which came from under ground. */
  mined?: number;
  /** By the id of a road, the points of each of its bridges. */
  bridges?: Record<number, Vector[][]>;
  /** Where the first road leads. */
  cave?: { mouth: Vector; isVisited: boolean };
}
