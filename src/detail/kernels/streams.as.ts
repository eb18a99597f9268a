// AssemblyScript. Water routed over a patch, and the channels that it cuts.
import { all, at, counting, flagsAt, floatAt, intAt, least, line, minus, most, over, pick, plus, put, putFloat, scaled, times } from "../../math/kernels/lanes.as";
import { route, sortCells } from "../../math/kernels/routing.as";
import {
  area,
  cell,
  column,
  count,
  donors,
  floor,
  gullying,
  hardness,
  height,
  key,
  order,
  receivers,
  row,
  scree,
  side,
  slope,
  wet,
  workA,
  workB,
  workC,
} from "./buffers.as";

const RECEIVER_JITTER: f32 = 0.6;
/** The share of its drained area that a stream keeps per cell. The decay keeps a sample independent of ground beyond the patch. */
const AREA_MEMORY: f32 = 0.9;
/** Larger streams were cut by coarser levels. */
const AREA_CAP: f32 = 48;
/** Below this many cells, water runs as a sheet and cuts little. */
const SHEET_AREA: f32 = 3;
/** The mean stream power over a hillside; the ground is raised by as much first, so that it keeps its height. */
const MEAN_POWER: f32 = 1.25;
/** Gullies on a slope near the angle of repose would have walls beyond it, so they are cut less there. */
const STEEP_DAMPING: f32 = 0.7;

function gatherWater(): void {
  route(height, wet, receivers, side, RECEIVER_JITTER, key + 2, column, row);
  sortCells(receivers, order, donors, count);
  for (let i = 0; i < count; i += 4) put(area, i, all(1));
  for (let k = 0; k < count; k++) {
    const i = intAt(order, k);
    const receiver = intAt(receivers, i);
    putFloat(area, receiver, floatAt(area, receiver) + floatAt(area, i) * AREA_MEMORY * <f32>(receiver != i));
  }
}

/** One implicit step of stream power. `minErodibility` and `maxErodibility` are the erodibility at no and at full gullying. */
export function cutStreams(minErodibility: f32, maxErodibility: f32): void {
  gatherWater();
  const raised = workA;
  const pull = workB;
  const lowest = workC;
  for (let i = 0; i < count; i += 4) {
    const drained = at(area, i);
    const capped = least(drained, all(AREA_CAP));
    const steepness = at(slope, i);
    const ground = times(line(1.35, -0.8, at(hardness, i)), line(1.25, -0.75, at(scree, i)));
    const erodibility = over(
      times(line(minErodibility, maxErodibility - minErodibility, at(gullying, i)), ground),
      line(1, STEEP_DAMPING, times(steepness, steepness)),
    );
    const moves = i32x4.ne(at(receivers, i), counting(i));
    const stream = over(times(f32x4.sqrt(capped), drained), plus(drained, all(SHEET_AREA)));
    // Not divided by the step's length: a diagonal groove is pinched at every corner, and needs a deeper cut to drain as well.
    const power = scaled(times(erodibility, stream), 0.86);
    const lift = times(times(erodibility, steepness), scaled(line(1, -1 / AREA_CAP, capped), MEAN_POWER * cell));
    put(raised, i, plus(at(height, i), v128.and(lift, moves)));
    put(pull, i, v128.and(over(power, plus(power, all(1))), moves));
    // A stream that enters water grades to its surface, not its bed.
    put(lowest, i, pick(v128.or(moves, flagsAt(wet, i)), at(floor, i), at(height, i)));
  }
  for (let k = count - 1; k >= 0; k--) {
    const i = intAt(order, k);
    const own = all(floatAt(raised, i));
    const fall = most(minus(own, all(floatAt(raised, intAt(receivers, i)))), all(0));
    putFloat(
      raised,
      i,
      f32x4.extract_lane(most(minus(own, scaled(fall, floatAt(pull, i))), all(floatAt(lowest, i))), 0),
    );
  }
  for (let i = 0; i < count; i += 4) put(height, i, pick(flagsAt(wet, i), at(height, i), at(raised, i)));
}
