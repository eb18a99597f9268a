import { maximum, nearestIndex } from "../../math/grid.js";
import { runKernel } from "../../math/run-kernel.js";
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
  ice: Uint8Array,
): Reach[] {
  const { discharge, lake } = world.map.layers;
  const spring = springDischarge(world, usualSpring);
  const [cellsOfRivers, mainDonor] = [0, 1].map(() => new Int32Array(order.length));
  const [belowLake, isOutlet] = [0, 1].map(() => new Uint8Array(order.length));
  for (const { outlet } of world.lakes) isOutlet[nearestIndex(world.map, outlet.x, outlet.z)] = 1;
  const inputs = [receivers, order, discharge, sea, lake, ice, isOutlet];
  const count = runKernel("findRiverCells", [cellsOfRivers, mainDonor, belowLake], ...inputs, spring);

  const reaches: Reach[] = [];
  const reachOf = new Int32Array(order.length).fill(-1);
  for (const last of cellsOfRivers.subarray(0, count)) {
    if (reachOf[last] >= 0) continue;
    const end = receivers[last];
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
