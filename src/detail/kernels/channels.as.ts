// AssemblyScript. Beds, floors and fans, drawn by distance from smoothed lines, so that the grid's steps do not show.
import { all, at, counting, flagsAt, floatAt, greater, intAt, least, lesser, line, minus, mix, most, over, pick, plus, positive, put, ramp, scaled, times, within } from "../../math/kernels/lanes.as";
import { area, cell, column, count, flow, gullying, head, height, iceOrSand, perSide, receivers, row, scree, side, slope, soil, wet, workA, workB, workC, workD } from "./buffers.as";
import { BROAD, noiseAt } from "./noise.as";

/** Cells that a stream's notch reaches to each side. */
const NOTCH_REACH: f32 = 1.6;
/** Cells that a fan reaches from its apex. */
const FAN_REACH = 6;
/** Metres of valley floor to each side, per metre of the square root of the drained area. */
const FLOOR_WIDTH: f32 = 0.026;
/** The same for the stream's bed. */
const BED_WIDTH: f32 = 0.003;
const FLOOR_SOIL: f32 = 2.4;
/** The steepest that loose stones rest, as rise over run. */
const REPOSE: f32 = 0.64;

const cut = workA;
const planed = workB;
const levelSum = workC;
const weightSum = workD;

@inline function eased(from: f32, to: f32, value: f32): f32 {
  return f32x4.extract_lane(ramp(from, to, all(value)), 0);
}

/** The column, row and height of a sample, in the first three lanes. */
@inline function placeOf(i: i32): v128 {
  const z = (i * perSide) >> 20;
  return f32x4(<f32>(i - z * side), <f32>z, floatAt(height, i), 0);
}

/** A mean over four samples on the way down from one. */
function smoothedFrom(a: i32): v128 {
  const b = intAt(receivers, a);
  const c = intAt(receivers, b);
  return plus(scaled(plus(placeOf(a), placeOf(intAt(receivers, c))), 0.2), scaled(plus(placeOf(b), placeOf(c)), 0.3));
}

@inline function heightNear(x: f32, z: f32): f32 {
  return floatAt(height, <i32>(z + 0.5) * side + <i32>(x + 0.5));
}

/** One step of a stream. `bedShare` is how much of its bed this level digs. */
function drawStep(i: i32, bedShare: f32): void {
  const from = smoothedFrom(i);
  const run = minus(smoothedFrom(intAt(receivers, i)), from);
  const x = f32x4.extract_lane(from, 0);
  const z = f32x4.extract_lane(from, 1);
  const y = f32x4.extract_lane(from, 2);
  const dx = f32x4.extract_lane(run, 0);
  const dz = f32x4.extract_lane(run, 1);
  const dy = f32x4.extract_lane(run, 2);
  const length = sqrt<f32>(dx * dx + dz * dz);
  if (length < 0.15 || lesser(x, z) < 3 || greater(x, z) > <f32>side - 4) return;

  const root: f32 = sqrt<f32>(floatAt(area, i)) * cell;
  const strength: f32 = eased(0.6, 3, floatAt(area, i) / floatAt(head, i)) * (1 - floatAt(iceOrSand, i));
  const acrossX: f32 = (-2 * dz) / length;
  const acrossZ: f32 = (2 * dx) / length;
  const sides: f32 = greater(0.5 * (heightNear(x + acrossX, z + acrossZ) + heightNear(x - acrossX, z - acrossZ)) - y, 0);
  const variety = noiseAt(BROAD, (<f32>column + x) * cell * 0.54, (<f32>row + z) * cell * 0.54);
  const floorCells: f32 = (FLOOR_WIDTH * root * eased(0.2, 0.04, -dy / (length * cell)) * (1 + 0.4 * variety)) / cell;
  const flooring: f32 = strength * eased(0.5, 1.1, floorCells) * eased(5, 3, floorCells);
  const floorEdge = lesser(floorCells, 2.6);
  const notch: f32 = strength * eased(1, 12, floatAt(area, i) / floatAt(head, i)) * (0.06 * sides * (1 - flooring) + 0.025 * cell);
  const bedEdge: f32 = lesser((0.45 + BED_WIDTH * root * (1 - 0.7 * variety)) / cell, 2.2);
  const bed: f32 = bedShare * strength * lesser(0.0008 * root, 0.5) * (0.9 + 0.3 * variety) * eased(0.45, 0.1, -dy / (length * cell)) * (0.4 + 0.6 * floatAt(gullying, i));

  const reach = greater(greater(bedEdge + 0.8, NOTCH_REACH), flooring > 0 ? floorEdge + 0.6 : 0);
  const left = <i32>greater(x + lesser(dx, 0) - reach + 1, 0);
  const right = <i32>lesser(x + greater(dx, 0) + reach, <f32>side - 4);
  const top = <i32>lesser(z + greater(dz, 0) + reach, <f32>side - 1);
  for (let v = <i32>greater(z + lesser(dz, 0) - reach + 1, 0); v <= top; v++) {
    for (let u = left; u <= right; u += 4) {
      const j = v * side + u;
      const east = minus(f32x4.convert_i32x4_s(counting(u)), all(x));
      const north = all(<f32>v - z);
      const onward = scaled(plus(scaled(east, dx), scaled(north, dz)), 1 / (length * length));
      const t = within(onward, 0, 1);
      const offX = minus(east, scaled(t, dx));
      const offZ = minus(north, scaled(t, dz));
      const away = f32x4.sqrt(plus(times(offX, offX), times(offZ, offZ)));
      const inNotch = positive(line(1, -0.55, away));
      const depth = plus(scaled(times(inNotch, inNotch), notch), scaled(ramp(0.8, -0.6, minus(away, all(bedEdge))), bed));
      put(cut, j, most(at(cut, j), depth));
      put(flow, j, most(at(flow, j), scaled(ramp(1.1, 0.55, away), root)));
      if (flooring == 0) continue;
      const share = scaled(ramp(0.6, -0.5, minus(away, all(floorEdge))), flooring);
      const level = plus(line(y + 0.14 * sides * floorEdge, dy, onward), scaled(away, 0.025 * cell));
      put(planed, j, most(at(planed, j), share));
      put(levelSum, j, plus(at(levelSum, j), times(share, minus(level, at(height, j)))));
      put(weightSum, j, plus(at(weightSum, j), share));
    }
  }
}

/** Gives each stream a crisp notch, a level floor where it runs gently, and a bed. Fills `flow`. Call after `drain`. */
export function drawChannels(bedShare: f32): void {
  for (let i = 0; i < count; i += 4) {
    const onHillside = least(at(area, i), most(at(head, i), all(8)));
    put(flow, i, pick(flagsAt(wet, i), at(flow, i), scaled(f32x4.sqrt(least(onHillside, all(40))), cell)));
    put(cut, i, all(0));
    put(planed, i, all(0));
    put(levelSum, i, all(0));
    put(weightSum, i, all(0.0001));
  }
  for (let i = 0; i < count; i += 4) {
    const isStream = f32x4.gt(at(area, i), within(scaled(at(head, i), 0.7), 14, 500));
    for (let lanes = i32x4.bitmask(v128.andnot(isStream, flagsAt(wet, i))); lanes != 0; lanes &= lanes - 1) drawStep(i + ctz(lanes), bedShare);
  }
  for (let i = 0; i < count; i += 4) {
    const change = minus(times(at(planed, i), over(at(levelSum, i), at(weightSum, i))), at(cut, i));
    put(height, i, plus(at(height, i), v128.andnot(change, flagsAt(wet, i))));
    put(soil, i, most(at(soil, i), scaled(at(planed, i), FLOOR_SOIL)));
  }
}

/** The sample that water reaches in three steps. */
@inline function below(i: i32): i32 {
  return intAt(receivers, intAt(receivers, intAt(receivers, i)));
}

/** Rise over run. */
function slopeBetween(a: i32, b: i32): f32 {
  const apart = minus(placeOf(a), placeOf(b));
  const dx = f32x4.extract_lane(apart, 0);
  const dz = f32x4.extract_lane(apart, 1);
  return f32x4.extract_lane(apart, 2) / (cell * sqrt<f32>(dx * dx + dz * dz + 0.01));
}

/** Where a steep stream comes out on gentler ground it drops its load in a cone: scree under a chute, or a fan. Call after `drain`. */
export function spreadFans(): void {
  const raised = workA;
  const stony = workB;
  memory.fill(raised, 0, count << 2);
  memory.fill(stony, 0, count << 2);
  for (let i = 0; i < count; i++) {
    if (floatAt(area, i) < 12 || floatAt(area, i) > 900 || floatAt(slope, i) < 0.08) continue;
    const mouth = below(i);
    const steep = slopeBetween(i, mouth);
    if (steep < 0.1) continue;
    const gentle = slopeBetween(mouth, below(mouth));
    const apex = intAt(receivers, intAt(receivers, i));
    const z = (apex * perSide) >> 20;
    const x = apex - z * side;
    const strength: f32 = eased(0.7, 0.45, gentle / (steep + 0.001)) * eased(0.1, 0.2, steep) * eased(0.75, 0.55, gentle) * (1 - floatAt(iceOrSand, i));
    if (strength == 0 || min(x, z) < FAN_REACH || max(x + 1, z) >= side - FAN_REACH) continue;
    const pitch = lesser(gentle + 0.3 * (steep - gentle), REPOSE) * cell;
    const stones = eased(0.7, 1, steep);
    for (let v = 1 - FAN_REACH; v < FAN_REACH; v++) {
      for (let u = 1 - FAN_REACH; u < FAN_REACH; u += 4) {
        const j = apex + v * side + u;
        const east = f32x4.convert_i32x4_s(counting(u));
        const away = f32x4.sqrt(plus(times(east, east), all(<f32>(v * v))));
        const thickness = within(minus(line(floatAt(height, apex), -pitch, away), at(height, j)), 0, 0.9 * steep * cell);
        const rise = times(scaled(thickness, strength), ramp(<f32>FAN_REACH, 2, away));
        put(raised, j, most(at(raised, j), rise));
        put(stony, j, most(at(stony, j), scaled(ramp(0, 0.15 * cell, rise), stones)));
      }
    }
  }
  for (let i = 0; i < count; i += 4) {
    put(height, i, plus(at(height, i), v128.andnot(at(raised, i), flagsAt(wet, i))));
    put(scree, i, most(at(scree, i), at(stony, i)));
    put(gullying, i, mix(at(gullying, i), all(0), at(stony, i)));
  }
}
