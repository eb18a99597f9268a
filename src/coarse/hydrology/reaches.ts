import { maximum, nearestIndex } from "../../math/grid.js";
import { scaleOf } from "../settings.js";
import type { CoarseWorld, RiverMouth } from "../world.js";

export interface Routing {
  sea: Uint8Array;
  /** The ground, or the water where there is any. */
  surface: Float32Array;
  receivers: Int32Array;
  /** Upstream first. */
  order: Int32Array;
}

/** A river as a chain of cells, source first. Its last cell belongs to the water that it joins. */
export interface Reach {
  cells: number[];
  levels: number[];
  mouth: RiverMouth;
  /** For a tributary, the index of the reach that it joins, which is always less than its own. */
  joins: number;
}

const MIN_CELLS = 5;

/** The discharge at which rivers start. A dry world's rivers start at less, so that it has some. */
function springDischarge({ map, settings }: CoarseWorld, usual: number): number {
  const { horizontal } = scaleOf(settings.size);
  const most = maximum(map.layers.discharge);

  // A small world is a model of a large one, but a small heightmap is a small piece of land at full scale.
  const scale = settings.landform.type === "heightmap" ? Math.sqrt(horizontal) : horizontal * Math.sqrt(horizontal);
  return Math.min(usual * scale, most / 6);
}

/** Splits the flow into rivers: at each confluence the larger branch carries on, and each lake ends one. */
export function traceReaches(
  world: CoarseWorld,
  { sea, surface, receivers, order }: Routing,
  usualSpring: number,
  iceAt: (cell: number) => number,
): Reach[] {
  const { discharge, lake } = world.map.layers;
  const spring = springDischarge(world, usualSpring);
  const mainDonor = new Int32Array(order.length).fill(-1);
  const belowLake = new Uint8Array(order.length);
  const outlets = new Set(world.lakes.map(({ outlet }) => nearestIndex(world.map, outlet.x, outlet.z)));
  // Meltwater comes out at a glacier's snout, so nothing above the last ice on a stream's way is a river.
  const underIce = new Uint8Array(order.length);
  for (let k = order.length - 1; k >= 0; k--)
    underIce[order[k]] = iceAt(order[k]) > 50 ? 1 : underIce[receivers[order[k]]];
  const isRiver = (cell: number): boolean =>
    !sea[cell] && !lake[cell] && ((discharge[cell] >= spring && !underIce[cell]) || belowLake[cell] === 1);
  for (let k = 0; k < order.length; k++) {
    const cell = order[k];
    const receiver = receivers[cell];
    const spills = lake[cell] > 0 && outlets.has(receiver);
    if (receiver === cell || !(spills || isRiver(cell))) continue;
    if (spills || belowLake[cell]) belowLake[receiver] = 1;
    if (mainDonor[receiver] < 0 || discharge[cell] > discharge[mainDonor[receiver]]) mainDonor[receiver] = cell;
  }

  const reaches: Reach[] = [];
  const reachOf = new Int32Array(order.length).fill(-1);
  for (let k = order.length - 1; k >= 0; k--) {
    const last = order[k];
    const end = receivers[last];
    if (!isRiver(last) || reachOf[last] >= 0 || end === last) continue;
    const mouth = sea[end] ? "sea" : lake[end] ? "lake" : "river";
    if (mouth === "river" && reachOf[end] < 0) continue;
    const cells = [end];
    for (let cell = last; cell >= 0; cell = lake[cell] ? -1 : mainDonor[cell]) cells.push(cell);
    if (cells.length < MIN_CELLS && !belowLake[last]) continue;
    for (const cell of cells.slice(1)) reachOf[cell] = reaches.length;
    cells.reverse();
    reaches.push({
      cells,
      levels: cells.map((cell) => surface[cell]),
      mouth,
      joins: mouth === "river" ? reachOf[end] : -1,
    });
  }
  return reaches;
}
