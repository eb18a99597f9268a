// AssemblyScript. What gravity does to a patch: slumping, creep, soil and scree.
import { all, at, flagsAt, floatAt, intAt, least, line, minus, mix, most, over, pick, plus, positive, put, putFloat, ramp, scaled, times } from "../../math/kernels/lanes.as";
import { addToHeight, area, cell, count, floor, flow, hardness, height, concavityAt, inside, order, receivers, scree, side, soil, steepnessAt, weathering, wet, workA, workB } from "./buffers.as";

/** The steepest that loose stones rest, as rise over run. */
const REPOSE: f32 = 0.7;
/** Beyond this share a step, diffusion would overshoot. */
const MAX_CREEP: f32 = 0.2;
/** Metres that scree runs out below a cliff. */
const SCREE_RUN: f32 = 34;

@inline function inflow(creep: usize, i: i32, from: i32): v128 {
  return times(plus(at(creep, i), at(creep, from)), minus(at(height, from), at(height, i)));
}

/**
 * Slopes fail above an angle that grows with hardness, and creep where there is soil. Both move ground between
 * neighbours in equal and opposite amounts. Water keeps its bed, and land its floor.
 */
export function slump(soilCreep: f32): void {
  const creep = workA;
  for (let i = 0; i < count; i += 4) {
    const limit = line(REPOSE, 0.8, positive(minus(at(hardness, i), all(0.2))));
    const failing = positive(minus(all(1), over(limit, steepnessAt(i))));
    const cover = least(plus(at(soil, i), at(scree, i)), all(1.5));
    put(creep, i, least(plus(line(0.2 * soilCreep, 0.7 * soilCreep, cover), scaled(failing, 0.55)), all(MAX_CREEP)));
  }
  for (let i = 0; i < count; i += 4) {
    const gain = plus(plus(inflow(creep, i, i - 1), inflow(creep, i, i + 1)), plus(inflow(creep, i, i - side), inflow(creep, i, i + side)));
    put(workB, i, inside(i, scaled(gain, 0.5)));
  }
  addToHeight(workB);
  for (let i = 0; i < count; i += 4) put(height, i, pick(flagsAt(wet, i), least(at(height, i), at(floor, i)), most(at(height, i), at(floor, i))));
}

/** Takes the flow from the last routing, and on its larger streams from the parent. */
export function keepFlow(): void {
  for (let i = 0; i < count; i += 4) {
    const local = scaled(f32x4.sqrt(at(area, i)), cell);
    put(flow, i, mix(local, most(at(flow, i), local), ramp(10, 26, at(area, i))));
  }
}

/** Updates soil and scree from the finished heights and the last routing. */
export function settleSoil(): void {
  const steepness = workA;
  const fallen = workB;
  for (let i = 0; i < count; i += 4) {
    const slope = steepnessAt(i);
    const gathered = most(line(1, 2.5 / cell, concavityAt(i)), all(0.1));
    const resting = times(times(at(weathering, i), line(1.35, -0.7, at(hardness, i))), times(least(gathered, all(2.5)), ramp(1.05, 0.2, slope)));
    // Level ground keeps what rivers and coarser levels left on it.
    put(soil, i, times(mix(at(soil, i), resting, scaled(ramp(0.03, 0.25, slope), 0.6)), ramp(1.1, 0.8, slope)));
    put(steepness, i, slope);
    put(fallen, i, ramp(0.9, 1.25, slope));
  }
  const kept = SCREE_RUN / (SCREE_RUN + cell);
  for (let k = 0; k < count; k++) {
    const i = intAt(order, k);
    const receiver = intAt(receivers, i);
    putFloat(fallen, receiver, f32x4.extract_lane(most(all(floatAt(fallen, receiver)), all(floatAt(fallen, i) * kept)), 0));
  }
  for (let i = 0; i < count; i += 4) {
    const rests = times(ramp(1.15, 0.9, at(steepness, i)), ramp(0.1, 0.3, at(steepness, i)));
    put(scree, i, times(most(at(scree, i), at(fallen, i)), rests));
  }
}
