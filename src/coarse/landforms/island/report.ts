import { maximum } from "../../../math/grid.js";
import { findRegions } from "../../regions.js";
import type { CoarseWorld } from "../../world.js";
import { insideEdge, shareOfWorld } from "./landmass.js";

/** Ground above this share of the summit's height is mountain. */
export const MOUNTAIN_LINE = 1 / 3;
/** Metres inside the world's edge that are deep water. */
export const RIM_WIDTH = 8;
/** Metres of water that a character can wade. */
export const WADING_DEPTH = 0.75;

/** How an island meets its guarantees, as measured on its coarse map. It is `world.island.report`. */
export interface IslandReport {
  /** A sentence for each guarantee that does not hold. It is empty unless the game's own stages broke one. */
  readonly problems: readonly string[];
  /** A sentence for each repair that the generator made to meet the guarantees. */
  readonly repairs: readonly string[];
  /** The number of separate pieces of land. It is guaranteed to be 1. */
  readonly landmasses: number;
  /** The share of the world that is land. It is guaranteed to be from 0.7 to 0.78. */
  readonly landRatio: number;
  /** The share of the land that is above `mountainHeight`. It is guaranteed to be at most 0.1. */
  readonly mountainRatio: number;
  /** The height above which land counts as mountain, in metres. It is a third of the summit's height. */
  readonly mountainHeight: number;
  /**
   * The depth of the shallowest water within 8 m of the world's edge, in metres. It is guaranteed to be over 0.75 m,
   * which is too deep to wade.
   */
  readonly rimDepth: number;
  /** The number of fords on each river. There are guaranteed to be 2 to 4 rivers, each with 1 to 3 fords. */
  readonly fords: readonly number[];
}

export function reportOnIsland({ map, settings, rivers, extras }: CoarseWorld): IslandReport {
  const { elevation } = map.layers;
  const mountainHeight = MOUNTAIN_LINE * maximum(elevation);
  let land = 0;
  let mountain = 0;
  let rimDepth = Number.POSITIVE_INFINITY;
  for (let i = 0; i < elevation.length; i++) {
    if (elevation[i] > 0) land++;
    if (elevation[i] > Math.max(mountainHeight, 0)) mountain++;
    if (insideEdge(map, settings.size, i) <= RIM_WIDTH) rimDepth = Math.min(rimDepth, -elevation[i]);
  }
  const landmasses = findRegions(map.resolution, (cell) => elevation[cell] > 0).sizes.length - 1;
  const landRatio = shareOfWorld(map, settings.size, land);
  const mountainRatio = mountain / Math.max(land, 1);
  const fords = rivers.courses.map((course) => course.fords.length);
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  const guarantees: [holds: boolean, otherwise: string][] = [
    [landmasses === 1, `There are ${landmasses} landmasses, not one.`],
    [landRatio >= 0.7 && landRatio <= 0.78, `Land covers ${percent(landRatio)} of the world, not 70% to 78%.`],
    [mountainRatio <= 0.1, `Mountains cover ${percent(mountainRatio)} of the land, which is over 10%.`],
    [rimDepth > WADING_DEPTH, "The rim is not all deep water."],
    [fords.length >= 2 && fords.length <= 4, `There are ${fords.length} rivers, not two to four.`],
    [rivers.courses.every(({ mouth }) => mouth === "sea"), "A river does not reach the sea."],
    [fords.every((count) => count >= 1 && count <= 3), "A river does not have one to three fords."],
  ];
  const problems = guarantees.filter(([holds]) => !holds).map(([, otherwise]) => otherwise);
  const repairs = extras.islandRepairs ?? [];
  return { problems, repairs, landmasses, landRatio, mountainRatio, mountainHeight, rimDepth, fords };
}
