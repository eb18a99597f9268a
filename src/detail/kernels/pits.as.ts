// AssemblyScript. Opens each closed hollow by cutting the lowest way out of it. The search is short, which keeps it local.
import { pop, push, useHeap } from "../../math/kernels/heap.as";
import { at, flagsAt, floatAt, intAt, least, putFloat, putInt } from "../../math/kernels/lanes.as";
import { neighbourOffset } from "../../math/kernels/routing.as";
import { lerp } from "../../math/kernels/scalars.as";
import { cell, count, floor, height, inside, interior, side, wet, workA, workB, workC, workD } from "./buffers.as";

const BREACH_CELLS = 160;
const BREACH_SLOPE = 0.002;

const pits = workA;
/** The last pit whose search reached each sample, and the neighbour that it came from. */
const visited = workB;
const cameFrom = workC;

@inline function heightOf(i: i32): f64 { return floatAt(height, i); }
@inline function isWet(i: i32): bool { return load<u8>(wet + <usize>i) !== 0; }

/** Lists the dry samples with no lower neighbour, and returns how many there are. */
function findPits(): i32 {
  let found = 0;
  for (let i = side; i < count - side; i += 4) {
    const south = least(least(at(height, i - side - 1), at(height, i - side)), at(height, i - side + 1));
    const north = least(least(at(height, i + side - 1), at(height, i + side)), at(height, i + side + 1));
    const lowest = least(least(south, north), least(at(height, i - 1), at(height, i + 1)));
    let lanes = i32x4.bitmask(inside(i, v128.andnot(f32x4.le(at(height, i), lowest), flagsAt(wet, i))));
    for (; lanes != 0; lanes &= lanes - 1) putInt(pits, found++, i + ctz(lanes));
  }
  return found;
}

/** Lowers the way that the search took, from the pit's height down to `end` at the exit. */
function cutChannel(pit: i32, exit: i32, leaves: bool): void {
  let steps: f64 = 0;
  for (let i = exit; i !== pit; i = intAt(cameFrom, i)) steps++;
  const end = leaves ? min(heightOf(exit), heightOf(pit) - BREACH_SLOPE * <f64>cell * steps) : heightOf(exit);
  for (let i = intAt(cameFrom, exit), left: f64 = 1; i !== pit; i = intAt(cameFrom, i), left++)
    putFloat(height, i, <f32>min(heightOf(i), max(lerp(end, heightOf(pit), left / steps), <f64>floatAt(floor, i))));
}

function breach(pit: i32): void {
  useHeap(workD);
  push(pit, heightOf(pit));
  putInt(visited, pit, pit);
  let sill = heightOf(pit);
  for (let searched = 0; searched < BREACH_CELLS; searched++) {
    const exit = pop();
    const leaves = isWet(exit) || intAt(interior, exit) === 0;
    if (leaves || heightOf(exit) < heightOf(pit)) return cutChannel(pit, exit, leaves);
    sill = max(sill, heightOf(exit));
    for (let k = 0; k < 8; k++) {
      const next = exit + neighbourOffset(k, side);
      if (intAt(visited, next) === pit) continue;
      putInt(visited, next, pit);
      putInt(cameFrom, next, exit);
      push(next, heightOf(next));
    }
  }
  // No way out nearby: it silts up instead.
  for (let i = 0; i < count; i++) if (intAt(visited, i) === pit && heightOf(i) < sill && !isWet(i)) putFloat(height, i, <f32>sill);
}

export function breachPits(): void {
  const found = findPits();
  if (found > 0) memory.fill(visited, 255, count << 2);
  for (let k = 0; k < found; k++) breach(intAt(pits, k));
}
