import type { WorldMap } from "../coarse/map.js";
import type { StageName } from "../coarse/stage-names.js";

/** How far the making of a world has come, as `onProgress` reports it. */
export interface Progress {
  /** The name of the stage that is starting. The last is `"done"`, and a terrain starts to stream then. */
  stage: string;
  /** The share of the work that is done, from 0 to 1. */
  fraction: number;
}

/** What the `run` of a game's own stage is given. */
export interface StageContext {
  /**
   * The coarse map so far. Change its layers in place. Any ground that is left at the map's rim is sunk to the floor of
   * the open sea.
   */
  map: WorldMap;
  /** The length of a side of the world, in metres. */
  size: number;
  /**
   * Gives a random number from 0 up to but not including 1. The numbers depend on the world's seed and the stage's
   * name.
   */
  random(this: void): number;
}

/** A game's own step in the coarse pass. Give exactly one of `before`, `after` and `replace`. */
export interface Stage {
  /** The name that progress reports and errors show. It also seeds the stage's random numbers. */
  name: string;
  /** The built-in stage before which it runs. */
  before?: StageName;
  /** The built-in stage after which it runs. */
  after?: StageName;
  /** The built-in stage in place of which it runs. */
  replace?: StageName;
  /**
   * Does the work on the calling thread, and may be async. If it throws, `createWorld` rejects with `"stage-failed"`.
   */
  run(context: StageContext): void | Promise<void>;
}
