import type { CoarseMap, CommonLayers } from "./map.js";
import type { CoarseSettings } from "./settings.js";

export { POINT_DEPTH, POINT_PLAIN, POINT_STRIDE, POINT_WIDTH, POINT_X, POINT_Y, POINT_Z } from "./constants.js";

/** A natural lake, from `world.lakes`. It is standing water above sea level. */
export interface Lake {
  /** The height of its surface, in metres. */
  readonly level: number;
  /** The area of its surface, in square metres. */
  readonly area: number;
  /** The position of its deepest point, which need not be its middle. */
  readonly center: { readonly x: number; readonly z: number };
  /** The depth of the water at `center`, in metres. */
  readonly depth: number;
  /** The position at which it overflows. */
  readonly outlet: { readonly x: number; readonly z: number };
}

/** The kind of water that a river flows into. */
export type RiverMouth = "sea" | "lake" | "river";

export interface RiverCourse {
  /** Index of its source among the network's points. */
  first: number;
  count: number;
  mouth: RiverMouth;
  /** Indices, from its source, of the points in the middle of fords. */
  fords: number[];
  /** A loop of still water that a river has left. These come after all other courses. */
  isOxbow?: true;
}

export interface RiverNetwork {
  points: Float32Array;
  courses: RiverCourse[];
}

/** Everything that the coarse pass makes, as a step that needs `Layers` sees it. */
export interface CoarseWorld<Layers extends CommonLayers = CommonLayers> {
  settings: CoarseSettings;
  map: CoarseMap<Layers>;
  /** The height of the top of a rock column where beds lie level. */
  datumLevel: number;
  lakes: Lake[];
  rivers: RiverNetwork;
  /** What only some landforms have. */
  extras: { islandRepairs?: string[] };
}
