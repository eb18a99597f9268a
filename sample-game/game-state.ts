import type { EditResult, Feature, OreName, Vector, World } from "terrane";
import type { Pose } from "./address.js";
import type { Design } from "./design.js";

/** Ore or a cave that is marked in the view. */
export interface ScanMarker {
  ore: OreName | null;
  /** The ground above the ore, or the cave's mouth. */
  position: Vector;
  /** Metres down to it. */
  depth: number;
}

/** What the game saves besides the world. */
export interface GameState {
  pose?: Pose;
  hasScanned: boolean;
  hasStruckOre: boolean;
  /** Cubic metres of each ore. */
  haul: Record<string, number>;
  /** The cubic metres of that ore which were mined underground. */
  mined?: number;
  /** By the id of a road, the points of each of its bridges. */
  bridges?: Record<number, Vector[][]>;
  /** Where the first road leads. */
  cave?: { mouth: Vector; isVisited: boolean };
  /** What the last scan found. */
  scanned?: ScanMarker[];
  /** The ids of the features that the player built, oldest first. Only these can be undone. */
  built?: number[];
}

export interface Game {
  world: World;
  state: GameState;
  /** Resolves when the world and the state, as they are now, are stored. */
  save(): Promise<void>;
  /** Resolves when no save is under way. */
  whenSaved(): Promise<void>;
  /** Returns whether it was erased. */
  erase(): Promise<boolean>;
  /** A game that is shared has a host. It alone knows what a dig has won, since another player may have been quicker. */
  host?: { onDug(listener: (place: Vector, result: EditResult) => void): void };
}

export const newState = (): GameState => ({ hasScanned: false, hasStruckOre: false, haul: {}, built: [] });

/**
 * Finds the player's features in a game that was saved without `built`. Ids only increase: the design's features came
 * first, and then the road to the cave.
 */
export function featuresOfPlayer(world: World, { cave }: GameState, { options }: Design): number[] {
  const designed: Feature[] = Array.isArray(options.features) ? options.features : [];
  const lastGiven = designed.reduce((last, { id = last + 1 }) => Math.max(last, id), 0) + (cave ? 1 : 0);
  return world.features.map(({ id }) => id).filter((id) => id > lastGiven);
}
