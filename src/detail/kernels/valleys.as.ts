// AssemblyScript. Flow routing with the true drained area, and the valleys that it cuts.
import { all, allAt, at, counting, flagsAt, floatAt, greater, intAt, least, line, minus, mix, most, over, pick, plus, put, putFloat, ramp, rise, scaled, times, within } from "../../math/kernels/lanes.as";
import { route, sortCells } from "../../math/kernels/routing.as";
import { area, bareness, cell, column, count, crispness, donors, floor, flow, gullying, hardness, head, height, key, iceOrSand, order, receivers, row, scree, side, slope, softness, soil, uncut, wet, workA, workB, workC, workD } from "./buffers.as";

/** A sample takes over the parent's stream only if enough cells drain through it. This is the least that is asked. */
const MIN_TRUNK_CELLS: f32 = 10;
/** The most that is asked. */
const MAX_TRUNK_CELLS: f32 = 130;
/** Of a stream's inherited area, the share that it keeps per cell once it has strayed from the parent's. */
const TRUNK_MEMORY: f32 = 0.85;
/** The fewest cells that make a stream, however small its head is in square metres. */
const MIN_HEAD: f32 = 2.5;
/** How much of a change in height a cell hands on upstream. The decay keeps a sample independent of ground beyond the patch. */
const CUT_MEMORY: f32 = 0.87;
/** Metres, on bare rock. */
const CHUTE_HEAD: f32 = 9;
const MIN_FALL: f32 = 0.002;

/**
 * Turns `head` from the climate's length in metres into the cells that start a stream: fewer on soft, steep ground.
 * Fills `bareness`, `crispness` and `softness`.
 */
export function findHeads(): void {
  for (let i = 0; i < count; i += 4) {
    const uncovered = minus(all(1), at(iceOrSand, i));
    const thin = times(rise(0.42, 0.13, plus(at(soil, i), at(scree, i))), scaled(rise(0.45, 0.85, at(slope, i)), 0.6));
    const bare = times(most(ramp(0.8, 1.2, at(slope, i)), thin), uncovered);
    const length = scaled(mix(at(head, i), all(CHUTE_HEAD), bare), 1 / cell);
    const ground = over(line(0.45, 1.2, at(hardness, i)), line(0.6, 1, least(at(slope, i), all(0.45))));
    const cells = most(times(times(length, length), ground), all(MIN_HEAD));
    put(head, i, cells);
    put(bareness, i, bare);
    put(crispness, i, times(most(bare, rise(27, 7, cells)), uncovered));
    put(softness, i, times(line(1, -0.8, bare), rise(0.5, 8.5, cells)));
    put(area, i, all(1));
  }
}

/** Fills `area` with the cells drained: those within the patch, or else what the parent's stream there had gathered. */
export function drain(jitter: f32): void {
  const trunk = workD;
  const needed = workC;
  route(height, wet, receivers, side, jitter, key + 2, column, row);
  sortCells(receivers, order, donors, count);
  for (let i = 0; i < count; i += 4) {
    put(area, i, all(1));
    put(trunk, i, all(0));
    put(needed, i, within(at(head, i), MIN_TRUNK_CELLS, MAX_TRUNK_CELLS));
  }
  for (let k = 0, end = count; k < end; k++) {
    const i = intAt(order, k);
    const receiver = intAt(receivers, i);
    const own = allAt(area, i);
    const inherited = most(allAt(trunk, i), v128.and(allAt(flow, i), f32x4.gt(own, allAt(needed, i))));
    putFloat(trunk, i, f32x4.extract_lane(inherited, 0));
    if (receiver == i) continue;
    putFloat(area, receiver, floatAt(area, receiver) + f32x4.extract_lane(own, 0));
    putFloat(trunk, receiver, f32x4.extract_lane(most(allAt(trunk, receiver), scaled(inherited, TRUNK_MEMORY)), 0));
  }
  for (let i = 0; i < count; i += 4) {
    const root = scaled(at(trunk, i), 1 / cell);
    put(area, i, most(at(area, i), times(root, root)));
  }
}

export function saveUncutHeights(): void {
  memory.copy(uncut, height, count << 2);
}

/**
 * Rebuilds the land upwards from the parent's streams, which keep their beds. Each new stream gets the gentler slope
 * that its area calls for, and the hillsides steepen to meet it, so valleys open, take their neighbours' water, and branch.
 */
export function regrade(strength: f32, diagonal: f32): void {
  const lifted = workA;
  const memoryAt = workB;
  const lowest = workC;
  const built = workD;
  for (let i = 0; i < count; i += 4) {
    const drained = at(area, i);
    const heads = over(drained, at(head, i));
    const steepness = at(slope, i);
    const hillside = least(all(1.28), most(over(all(0.8), plus(steepness, all(0.01))), all(1.08)));
    const graded = times(hillside, over(all(1), f32x4.sqrt(most(heads, all(1)))));
    const step = i32x4.abs(i32x4.sub(at(receivers, i), counting(i)));
    // A diagonal groove is pinched at every corner, and needs a deeper cut to drain as well.
    const run = pick(v128.or(i32x4.eq(step, i32x4.splat(1)), i32x4.eq(step, i32x4.splat(side))), all(cell), line(1.41 * cell, -diagonal * cell, ramp(0.7, 2, heads)));
    const isNew = times(ramp(170, 50, drained), ramp(90, 25, at(head, i)));
    // On a slope near the angle of repose, a gully's walls would stand beyond it.
    const share = times(times(times(isNew, at(gullying, i)), line(1.2, -0.6, at(hardness, i))), line(strength, -0.5 * strength, ramp(0.15, 0.6, steepness)));
    const moves = i32x4.ne(step, i32x4.splat(0));
    put(lifted, i, times(times(steepness, graded), run));
    put(memoryAt, i, v128.and(share, moves));
    put(lowest, i, pick(v128.or(moves, flagsAt(wet, i)), at(floor, i), at(height, i)));
    // A stream that enters water grades to its surface, not its bed.
    put(built, i, most(at(uncut, i), at(lowest, i)));
  }
  for (let k = count - 1; k >= 0; k--) {
    const i = intAt(order, k);
    const receiver = intAt(receivers, i);
    const share = floatAt(memoryAt, i);
    const below = floatAt(built, receiver);
    const own = floatAt(built, i);
    const wanted: f32 = own + CUT_MEMORY * share * (below + floatAt(lifted, i) - own);
    const draining: f32 = below + MIN_FALL * cell * <f32>(receiver != i);
    putFloat(built, i, greater(wanted, draining));
  }
  for (let i = 0; i < count; i += 4) put(height, i, pick(flagsAt(wet, i), at(height, i), mix(at(height, i), at(built, i), all(0.7))));
}
