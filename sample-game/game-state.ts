import type { Feature, OreName, Vector, World } from "terrane";
import type { Pose } from "./address.js";
import type { Design } from "./design.js";

/** Ore or a cave that is marked in the view. */
export interface Contact {
  ore: OreName | null;
  /** The ground above the ore, or the cave's mouth. */
  position: Vector;
  /** Metres down to it. */
  depth: number;
}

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
  /** What the last scan found. */
  scanned?: Contact[];
  /** The ids of the features that the player built, oldest first. Only these can be undone. */
  built?: number[];
}

/** For a game that was saved without `built`. Ids only rise: first came the design's features, then the road to the cave. */
export function featuresOfPlayer(world: World, { cave }: GameState, { options }: Design): number[] {
  const designed: Feature[] = Array.isArray(options.features) ? options.features : [];
  const lastGiven = designed.reduce((last, { id = last + 1 }) => Math.max(last, id), 0) + (cave ? 1 : 0);
  return world.features.map(({ id }) => id).filter((id) => id > lastGiven);
}
