import { priorityFlood } from "../../../math/drainage.js";
import { maximum, quantile, xOf, zOf } from "../../../math/grid.js";
import { fbm } from "../../../math/noise.js";
import { lerp, smoothstep } from "../../../math/portable.js";
import type { Random } from "../../../math/random.js";
import { breachHollows } from "../../erosion/breach.js";
import { DRAINING_SLOPE } from "../../constants.js";
import type { CoarseWorld } from "../../world.js";
import { coastDistance } from "../sea-level.js";
import type { IslandSettings } from "../settings.js";
import { insideEdge, mainland } from "./landmass.js";
import { MOUNTAIN_LINE, RIM_WIDTH, WADING_DEPTH } from "./report.js";
import { ISLAND_SIZE } from "../../settings.js";
import { summitOf } from "./shape.js";

/** Metres above or below the sea at which mended ground is left. */
const CLEARANCE = 0.6;
/** Rise over run of the widest beach. */
const BEACH_SLOPE = 0.05;
/** Rise over run of a shore with no beach. */
const BLUFF_SLOPE = 0.6;
const WATERLINE_SLOPE = 0.045;
const RIM_SLOPE = 0.15;
/** Metres. */
const TERRACE_HEIGHT = 3;
/** Metres inland within which shores are shaped. */
const SHORE_REACH = 70;

/** Returns the number of cells that it changed, as the other repairs do. */
function deepenRim({ map, settings }: CoarseWorld): number {
  const { elevation } = map.layers;
  let changed = 0;
  for (let i = 0; i < elevation.length; i++) {
    // A cell further in, so that the ground between samples is deep as well.
    const past = insideEdge(map, settings.size, i) - RIM_WIDTH - map.cellSize;
    const highest = -3 * WADING_DEPTH + Math.max(past, 0) * RIM_SLOPE;
    if (highest > 0 || elevation[i] <= highest) continue;
    elevation[i] = highest;
    changed++;
  }
  return changed;
}

function keepOneLandmass({ map }: CoarseWorld): number {
  const { elevation } = map.layers;
  const land = mainland(map.resolution, (cell) => elevation[cell] > 0);
  let changed = 0;
  for (let i = 0; i < elevation.length; i++) {
    if (elevation[i] > 0 === (land[i] === 1)) continue;
    elevation[i] = land[i] ? CLEARANCE : -CLEARANCE;
    changed++;
  }
  return changed;
}

/** Lifts all but the lowest valley floors, so that the waves have something to cut bluffs into. */
function raiseTerrace({
  map: {
    layers: { elevation },
  },
}: CoarseWorld): void {
  for (let i = 0; i < elevation.length; i++)
    elevation[i] += TERRACE_HEIGHT * smoothstep(0.5, TERRACE_HEIGHT, elevation[i]);
}

/** Stretches heights, keeping their order and so their drainage, until the right share of the land is above the line. */
function fitMountains({ map, settings }: CoarseWorld, landform: IslandSettings): void {
  const { elevation } = map.layers;
  const summit = summitOf(landform, settings.size);
  const top = maximum(elevation);
  const foot = quantile(
    elevation.filter((height) => height > 0),
    1 - landform.mountainRatio,
  );
  if (!(foot < top)) return;
  const line = MOUNTAIN_LINE * summit;
  for (let i = 0; i < elevation.length; i++) {
    const height = elevation[i];
    if (height > 0)
      elevation[i] = height < foot ? (height * line) / foot : lerp(line, summit, (height - foot) / (top - foot));
  }
}

/** Wide sands on one stretch of the coast, and bluffs on the next. */
function planeBeaches({ map, settings }: CoarseWorld, random: Random): void {
  const { elevation } = map.layers;
  const exposure = fbm(random, (500 * settings.size) / ISLAND_SIZE, 2);
  const inland = coastDistance(map.resolution, (cell) => elevation[cell] > 0, 1);
  for (let i = 0; i < elevation.length; i++) {
    const metres = Math.max(inland[i], 0) * map.cellSize;
    if (inland[i] < -2 || metres > SHORE_REACH) continue;
    const slope = lerp(BEACH_SLOPE, BLUFF_SLOPE, smoothstep(-0.1, 0.6, exposure(xOf(map, i), zOf(map, i))));
    // The waterline is drawn afresh from the smoothed distance, or it would step from sample to sample.
    const waterline = inland[i] * map.cellSize * WATERLINE_SLOPE;
    const planed = Math.min(elevation[i], CLEARANCE + slope * metres);
    const shore = lerp(planed, elevation[i], smoothstep(0.3 * SHORE_REACH, SHORE_REACH, metres));
    elevation[i] = lerp(waterline, shore, smoothstep(0.7, 1.7, Math.abs(inland[i])));
  }
}

/** No lake may stop a river short of the sea. */
function drainHollows({ map }: CoarseWorld): number {
  const { elevation } = map.layers;
  const before = elevation.slice();
  breachHollows(elevation, map.cellSize, map.cellSize);
  const sea = Uint8Array.from(elevation, (height) => (height <= 0 ? 1 : 0));
  const surface = elevation.map((height) => (height <= 0 ? 0 : height));
  const { filled } = priorityFlood(surface, sea, DRAINING_SLOPE * map.cellSize);
  let changed = 0;
  for (let i = 0; i < elevation.length; i++) {
    if (!sea[i]) elevation[i] = filled[i];
    if (Math.abs(elevation[i] - before[i]) > 2 * CLEARANCE) changed++;
  }
  return changed;
}

/** Brings eroded land, or land that a game's stage changed, back within an island's guarantees, and notes what it mended. */
export function repairIsland(world: CoarseWorld, landform: IslandSettings, random: Random): void {
  const repairs: string[] = [];
  const note = (cells: number, done: string): void => {
    if (cells > 0) repairs.push(`${done} (${cells * world.map.cellSize * world.map.cellSize} m²).`);
  };
  raiseTerrace(world);
  fitMountains(world, landform);
  planeBeaches(world, random);
  note(deepenRim(world), "Deepened the water at the rim");
  note(keepOneLandmass(world), "Sank islets and filled enclosed water");
  note(drainHollows(world), "Drained hollows");
  world.extras.islandRepairs = repairs;
}
