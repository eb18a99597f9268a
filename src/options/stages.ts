import type { WorldMap } from "../coarse/map.js";
import type { StageName } from "../coarse/stage-names.js";

/** How far the making of a world has come. */
export interface Progress {
  /** The stage that is starting, or `"done"`. */
  stage: string;
  /** From 0 to 1. */
  fraction: number;
}

/** What a game's own stage works on. */
export interface StageContext {
  /** The layers so far. Change them in place. Ground that is left at the map's rim is sunk to the open sea's floor. */
  map: WorldMap;
  /** Metres a side of the world. */
  size: number;
  /** Numbers from 0 up to 1, from the world's seed and the stage's name. */
  random(this: void): number;
}

/** A game's own step in the coarse pass. Give exactly one of `before`, `after` and `replace`. */
export interface Stage {
  name: string;
  before?: StageName;
  after?: StageName;
  replace?: StageName;
  run(context: StageContext): void | Promise<void>;
}
