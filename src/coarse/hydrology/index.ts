import { accumulate, priorityFlood, sortDownstream, steepestReceivers, stepLength } from "../../math/drainage.js";
import { clamp } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { repairIsland } from "../landforms/island/repair.js";
import { type CoarseMap, type LayersWith, quantize } from "../map.js";
import { SECONDS_A_YEAR } from "../physical.js";
import type { SeaFinder } from "../sea.js";
import type { CoarseWorld } from "../world.js";
import { confineFloodplains } from "./confinement.js";
import { layIslandRivers } from "./island-rivers.js";
import { findLakes } from "./lakes.js";
import { type Routing, traceReaches } from "./reaches.js";
import { layRivers, type RiverRules } from "./rivers.js";

/** A recipe's rules for rivers and lakes. */
export interface WaterRules extends RiverRules {
  /** m³/s at which a stream starts in the default world. */
  spring: number;
  /** Cells of the smallest lake. */
  minLakeCells: number;
  findSea: SeaFinder;
  /** Per cent of a cell that lies under a glacier, where there are no lakes or rivers. */
  iceAt: (cell: number) => number;
}

/** Metres that all land stands above the sea. Small cells take less, or their coast would step from one to the next. */
const lowestLand = (cellSize: number): number => clamp(cellSize / 128, 1 / 16, 0.5);

function separateLandFromSea({ cellSize, layers: { elevation } }: CoarseMap, sea: Uint8Array): void {
  const clearance = lowestLand(cellSize);
  for (let i = 0; i < elevation.length; i++)
    elevation[i] = sea[i] ? Math.min(elevation[i], -clearance) : Math.max(elevation[i], clearance);
}

function levelSea(surface: Float32Array, sea: Uint8Array): void {
  for (let i = 0; i < surface.length; i++) if (sea[i]) surface[i] = 0;
}

/** On flats and in lakes, water goes back the way that the flood came. */
function crossFlats(receivers: Int32Array, cameFrom: Int32Array, lake: Uint16Array): void {
  for (let i = 0; i < receivers.length; i++) if (receivers[i] === i || lake[i]) receivers[i] = cameFrom[i];
}

/** Where two streams cross from corner to corner of one square, the higher joins the other. */
function joinCrossings(receivers: Int32Array, surface: Float32Array, side: number): void {
  for (let cell = 0; cell < receivers.length; cell++) {
    const to = receivers[cell];
    if (to === cell || stepLength(cell, to, side) === 1) continue;
    const across = to > cell ? side : -side;
    const a = cell + across;
    const b = to - across;
    const end = receivers[a] === b ? b : receivers[b] === a ? a : -1;
    if (end >= 0 && surface[end] <= surface[to] && receivers[end] !== cell) receivers[cell] = end;
  }
}

function fillRunoff({ cellSize, layers: { rainfall, discharge } }: CoarseMap, sea: Uint8Array): void {
  const perMillimetre = (cellSize * cellSize) / 1000 / SECONDS_A_YEAR;
  for (let i = 0; i < discharge.length; i++) discharge[i] = rainfall[i] * perMillimetre * (1 - sea[i]);
}

/** Keeps eight significant bits. More would only make a save larger. */
function keepEightDigits(values: Float32Array): void {
  const bits = new Int32Array(values.buffer);
  for (let i = 0; i < bits.length; i++) bits[i] &= ~0xffff;
}

function numberWatersheds({ sea, receivers, order }: Routing, watershed: Uint32Array): void {
  for (let k = order.length - 1, basins = 0; k >= 0; k--) {
    const cell = order[k];
    const receiver = receivers[cell];
    watershed[cell] = sea[cell] ? 0 : sea[receiver] || receiver === cell ? ++basins : watershed[receiver];
  }
}

/** Fills the layers lake, discharge and watershed, and finds the lakes and rivers. Small hollows silt up. */
export function hydrologyStage(world: CoarseWorld, random: Random, rules: WaterRules): Routing {
  const { map } = world;
  const { landform } = world.settings;
  if (landform.type === "island") repairIsland(world, landform, random);
  const { elevation, discharge, watershed, lake, sediment } = map.layers;
  const sea = rules.findSea(world.settings, elevation);
  separateLandFromSea(map, sea);
  quantize(elevation, 1 / 32);
  const flooded = priorityFlood(elevation, sea);
  world.lakes = findLakes(map, sea, flooded, rules.minLakeCells, rules.iceAt);
  quantize(sediment, 1 / 4);

  const surface = flooded.filled;
  const receivers = new Int32Array(sea.length);
  const order = new Int32Array(sea.length);
  const routing = { sea, surface, receivers, order };
  levelSea(surface, sea);
  steepestReceivers(surface, sea, receivers, 0.3, random.int32());
  crossFlats(receivers, flooded.cameFrom, lake);
  if (rules.joinsCrossings) joinCrossings(receivers, surface, map.resolution);
  sortDownstream(receivers, order);
  fillRunoff(map, sea);
  accumulate(receivers, order, discharge);
  keepEightDigits(discharge);
  numberWatersheds(routing, watershed);
  world.rivers =
    landform.type === "island"
      ? layIslandRivers(world, landform, routing, random)
      : layRivers(world, traceReaches(world, routing, rules.spring, rules.iceAt), rules, random);
  if (landform.type === "heightmap") confineFloodplains(world);
  return routing;
}

/** Fills the layer drainedArea, from the routing that `hydrologyStage` returned. */
export function measureDrainedArea(
  map: CoarseMap<LayersWith<"drainedArea">>,
  { sea, receivers, order }: Routing,
): void {
  const { drainedArea } = map.layers;
  for (let i = 0; i < sea.length; i++) drainedArea[i] = 1 - sea[i];
  accumulate(receivers, order, drainedArea);
  for (let i = 0; i < sea.length; i++) drainedArea[i] *= map.cellSize * map.cellSize;
  keepEightDigits(drainedArea);
}
