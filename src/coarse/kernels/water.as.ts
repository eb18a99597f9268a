// AssemblyScript. The flow of water over the finished land; hydrology/index.ts and hydrology/reaches.ts bind it.
import { Bytes, bytes, Floats, Ints, Shorts } from "../../math/kernels/arrays.as";
import { accumulate, sortDownstream, steepestReceivers, stepLength } from "../../math/kernels/drainage.as";
import { quantize } from "../../math/kernels/raster.as";
import { clamp } from "../../math/kernels/scalars.as";
import { SECONDS_A_YEAR } from "../constants";

/** All land stands a little above the sea. Small cells take less, or their coast would step from one to the next. */
export function separateLandFromSea(elevation: Floats, sea: Bytes, cellSize: f64): void {
  const clearance = clamp(cellSize / 128, 1.0 / 16, 0.5);
  for (let i = 0, count = sea.length; i < count; i++) elevation[i] = sea[i] ? min(elevation[i], -clearance) : max(elevation[i], clearance);
  quantize(elevation, 1.0 / 32);
}

/** Where two streams cross from corner to corner of one square, the higher joins the other. */
function joinCrossings(receivers: Ints, surface: Floats): void {
  const side = surface.side;
  for (let cell = 0, count = receivers.length; cell < count; cell++) {
    const to = receivers[cell];
    if (to === cell || stepLength(cell, to, side) === 1) continue;
    const across = to > cell ? side : -side;
    const a = cell + across;
    const b = to - across;
    const end = receivers[a] === b ? b : receivers[b] === a ? a : -1;
    if (end >= 0 && surface[end] <= surface[to] && receivers[end] !== cell) receivers[cell] = end;
  }
}

/** Levels the sea in `surface`, and routes over it. On flats and in lakes, water goes back the way that the flood came. */
export function routeWater(receivers: Ints, order: Ints, surface: Floats, sea: Bytes, lake: Shorts, cameFrom: Ints, joinsCrossings: bool, key: i32): void {
  const count = sea.length;
  for (let i = 0; i < count; i++) if (sea[i]) surface[i] = 0;
  steepestReceivers(receivers, surface, sea, 0.3, key);
  for (let i = 0; i < count; i++) if (receivers[i] === i || lake[i]) receivers[i] = cameFrom[i];
  if (joinsCrossings) joinCrossings(receivers, surface);
  sortDownstream(order, receivers);
}

/** Keeps eight significant bits. More would only make a save larger. */
function keepEightBits(values: Floats): void {
  const bits = changetype<Ints>(values);
  for (let i = 0, count = bits.length; i < count; i++) bits[i] &= ~0xffff;
}

export function gatherRain(discharge: Floats, watershed: Ints, rainfall: Floats, sea: Bytes, receivers: Ints, order: Ints, cellSize: f64): void {
  const count = sea.length;
  const perMillimetre = (cellSize * cellSize) / 1000 / <f64>SECONDS_A_YEAR;
  for (let i = 0; i < count; i++) discharge[i] = rainfall[i] * perMillimetre * <f64>(1 - sea[i]);
  accumulate(discharge, receivers, order);
  keepEightBits(discharge);
  for (let k = count - 1, basins = 0; k >= 0; k--) {
    const cell = order[k];
    const receiver = receivers[cell];
    watershed[cell] = sea[cell] ? 0 : sea[receiver] || receiver === cell ? ++basins : watershed[receiver];
  }
}

export function measureDrainedArea(drainedArea: Floats, sea: Bytes, receivers: Ints, order: Ints, cellSize: f64): void {
  const count = sea.length;
  for (let i = 0; i < count; i++) drainedArea[i] = 1 - sea[i];
  accumulate(drainedArea, receivers, order);
  for (let i = 0; i < count; i++) drainedArea[i] *= cellSize * cellSize;
  keepEightBits(drainedArea);
}

/**
 * Finds the cells of rivers: those with at least the discharge `spring`, and those below a lake's outlet. Each gets
 * the largest stream that enters it, or -1. Returns how many there are, and lists them from the mouths up.
 */
export function findRiverCells(
  list: Ints, mainDonor: Ints, belowLake: Bytes, receivers: Ints, order: Ints,
  discharge: Floats, sea: Bytes, lake: Shorts, ice: Bytes, isOutlet: Bytes, spring: f64,
): i32 {
  const count = order.length;
  // Meltwater comes out at a glacier's snout, so nothing above the last ice on a stream's way is a river.
  const underIce = bytes(count);
  for (let k = count - 1; k >= 0; k--) underIce[order[k]] = ice[order[k]] > 50 ? 1 : underIce[receivers[order[k]]];
  mainDonor.fill(-1);
  let first = count;
  for (let k = 0; k < count; k++) {
    const cell = order[k];
    const receiver = receivers[cell];
    if (receiver === cell) continue;
    const spills = lake[cell] > 0 && isOutlet[receiver] !== 0;
    const isRiver = !sea[cell] && !lake[cell] && ((discharge[cell] >= spring && !underIce[cell]) || belowLake[cell] !== 0);
    if (isRiver) list[--first] = cell;
    else if (!spills) continue;
    if (spills || belowLake[cell]) belowLake[receiver] = 1;
    if (mainDonor[receiver] < 0 || discharge[cell] > discharge[mainDonor[receiver]]) mainDonor[receiver] = cell;
  }
  for (let k = first; k < count; k++) list[k - first] = list[k];
  return count - first;
}
