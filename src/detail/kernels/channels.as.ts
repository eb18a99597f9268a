// AssemblyScript. Stream beds and valley floors, drawn by distance from smoothed lines, so that the grid's steps do not show.
import { all, at, counting, flagsAt, gathered, least, line, minus, most, over, pick, plus, positive, put, ramp, rest, scaled, sum, times, wholes, within } from "../../math/kernels/lanes.as";
import { area, cell, column, count, flow, gullying, head, height, iceOrSand, row, side, soil, wet, workA, workB, workC, workD } from "./buffers.as";
import { below, columnsOf, padPicked, picked, pickSamples, rowsOf } from "./lines.as";
import { BROAD, noiseAt } from "./noise.as";

/** Cells that a stream's notch reaches to each side. */
const NOTCH_REACH: f32 = 1.6;
/** Metres of valley floor to each side, per metre of the square root of the drained area. */
const FLOOR_WIDTH: f32 = 0.026;
/** The same for the stream's bed. */
const BED_WIDTH: f32 = 0.003;
const FLOOR_SOIL: f32 = 2.4;

const cut = workA;
const planed = workB;
const levelSum = workC;
const weightSum = workD;

/** Four steps along the streams' smoothed lines. Lengths are in cells, and heights in metres. */
@unmanaged class Steps {
  x: v128;
  z: v128;
  y: v128;
  dx: v128;
  dz: v128;
  dy: v128;
  length: v128;
  /** Of the drained area, in metres. */
  root: v128;
  /** The depths of the notch and of the bed, and how far the bed reaches. */
  notch: v128;
  bed: v128;
  bedEdge: v128;
  /** The share by which the valley is levelled, how far that reaches, and the height of that floor. */
  flooring: v128;
  floorEdge: v128;
  floorLevel: v128;
  /** The samples to draw. */
  left: v128;
  right: v128;
  bottom: v128;
  top: v128;
}

const steps = changetype<Steps>(memory.data(offsetof<Steps>() + 16, 16));

/** A mean over four samples on the way down. */
@inline function smoothed(a: v128, b: v128, c: v128, d: v128): v128 { return sum(0.2, plus(a, d), 0.3, plus(b, c)); }

/** Finds where each step starts, and how it runs. Returns a bit for each that is long enough, and clear of the rim. */
function traceSteps(a: v128): i32 {
  const b = below(a);
  const c = below(b);
  const d = below(c);
  const e = below(d);
  steps.x = smoothed(columnsOf(a), columnsOf(b), columnsOf(c), columnsOf(d));
  steps.z = smoothed(rowsOf(a), rowsOf(b), rowsOf(c), rowsOf(d));
  steps.y = smoothed(gathered(height, a), gathered(height, b), gathered(height, c), gathered(height, d));
  steps.dx = minus(smoothed(columnsOf(b), columnsOf(c), columnsOf(d), columnsOf(e)), steps.x);
  steps.dz = minus(smoothed(rowsOf(b), rowsOf(c), rowsOf(d), rowsOf(e)), steps.z);
  steps.dy = minus(smoothed(gathered(height, b), gathered(height, c), gathered(height, d), gathered(height, e)), steps.y);
  steps.length = f32x4.sqrt(plus(times(steps.dx, steps.dx), times(steps.dz, steps.dz)));
  const isClear = v128.and(f32x4.ge(least(steps.x, steps.z), all(3)), f32x4.le(most(steps.x, steps.z), all(<f32>side - 4)));
  return i32x4.bitmask(v128.and(isClear, f32x4.ge(steps.length, all(0.15))));
}

/** A step that is not drawn may point anywhere, so the place is held within the patch. */
@inline function heightNear(x: v128, z: v128): v128 {
  const index = wholes(plus(scaled(f32x4.floor(plus(z, all(0.5))), <f32>side), f32x4.floor(plus(x, all(0.5)))));
  return gathered(height, i32x4.min_u(index, i32x4.splat(count - 1)));
}

/** `bedShare` is how much of a stream's bed this level digs. */
function shapeSteps(samples: v128, bedShare: f32): void {
  const x = steps.x;
  const z = steps.z;
  const root = scaled(f32x4.sqrt(gathered(area, samples)), cell);
  const heads = over(gathered(area, samples), gathered(head, samples));
  const strength = times(ramp(0.6, 3, heads), rest(gathered(iceOrSand, samples)));
  const acrossX = over(scaled(steps.dz, -2), steps.length);
  const acrossZ = over(scaled(steps.dx, 2), steps.length);
  const banks = plus(heightNear(plus(x, acrossX), plus(z, acrossZ)), heightNear(minus(x, acrossX), minus(z, acrossZ)));
  const sides = positive(minus(scaled(banks, 0.5), steps.y));
  const variety = noiseAt(BROAD, scaled(scaled(plus(all(<f32>column), x), cell), 0.54), scaled(scaled(plus(all(<f32>row), z), cell), 0.54));
  const gradient = over(f32x4.neg(steps.dy), scaled(steps.length, cell));
  const floorCells = over(times(times(scaled(root, FLOOR_WIDTH), ramp(0.2, 0.04, gradient)), line(1, 0.4, variety)), all(cell));
  const flooring = times(times(strength, ramp(0.5, 1.1, floorCells)), ramp(5, 3, floorCells));
  const floorEdge = least(floorCells, all(2.6));
  const bedEdge = least(over(plus(all(0.45), times(scaled(root, BED_WIDTH), line(1, -0.7, variety))), all(cell)), all(2.2));
  const depth = times(times(scaled(strength, bedShare), least(scaled(root, 0.0008), all(0.5))), line(0.9, 0.3, variety));
  steps.root = root;
  steps.notch = times(times(strength, ramp(1, 12, heads)), plus(times(scaled(sides, 0.06), rest(flooring)), all(0.025 * cell)));
  steps.bed = times(times(depth, ramp(0.45, 0.1, gradient)), line(0.4, 0.6, gathered(gullying, samples)));
  steps.bedEdge = bedEdge;
  steps.flooring = flooring;
  steps.floorEdge = floorEdge;
  steps.floorLevel = plus(steps.y, times(scaled(sides, 0.14), floorEdge));

  const reach = most(most(plus(bedEdge, all(0.8)), all(NOTCH_REACH)), v128.and(plus(floorEdge, all(0.6)), f32x4.gt(flooring, all(0))));
  steps.left = firstSample(x, steps.dx, reach);
  steps.bottom = firstSample(z, steps.dz, reach);
  steps.right = lastSample(x, steps.dx, reach, side - 4);
  steps.top = lastSample(z, steps.dz, reach, side - 1);
}

@inline function firstSample(start: v128, run: v128, reach: v128): v128 {
  return wholes(f32x4.floor(positive(plus(minus(plus(start, least(run, all(0))), reach), all(1)))));
}

@inline function lastSample(start: v128, run: v128, reach: v128, last: i32): v128 {
  return wholes(f32x4.floor(least(plus(plus(start, positive(run)), reach), all(<f32>last))));
}

@inline function first(lanes: v128): v128 { return all(f32x4.extract_lane(lanes, 0)); }

function drawStep(lane: i32): void {
  // Shifted, so that this step is in the first lane of every field.
  const step = changetype<Steps>(changetype<usize>(steps) + 4 * <usize>lane);
  const dx = first(step.dx);
  const dz = first(step.dz);
  const length = f32x4.extract_lane(step.length, 0);
  const flooring = f32x4.extract_lane(step.flooring, 0);
  const perSquare: f32 = 1 / (length * length);
  for (let v = i32x4.extract_lane(step.bottom, 0); v <= i32x4.extract_lane(step.top, 0); v++) {
    const north = minus(all(<f32>v), first(step.z));
    for (let u = i32x4.extract_lane(step.left, 0); u <= i32x4.extract_lane(step.right, 0); u += 4) {
      const j = v * side + u;
      const east = minus(f32x4.convert_i32x4_s(counting(u)), first(step.x));
      const onward = scaled(plus(times(east, dx), times(north, dz)), perSquare);
      const t = within(onward, 0, 1);
      const offX = minus(east, times(t, dx));
      const offZ = minus(north, times(t, dz));
      const away = f32x4.sqrt(plus(times(offX, offX), times(offZ, offZ)));
      const inNotch = positive(line(1, -0.55, away));
      const inBed = ramp(0.8, -0.6, minus(away, first(step.bedEdge)));
      const depth = plus(times(times(inNotch, inNotch), first(step.notch)), times(inBed, first(step.bed)));
      put(cut, j, most(at(cut, j), depth));
      put(flow, j, most(at(flow, j), times(ramp(1.1, 0.55, away), first(step.root))));
      if (flooring == 0) continue;
      const share = scaled(ramp(0.6, -0.5, minus(away, first(step.floorEdge))), flooring);
      const level = plus(plus(first(step.floorLevel), times(onward, first(step.dy))), scaled(away, 0.025 * cell));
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
  let streams = 0;
  for (let i = 0; i < count; i += 4) {
    const isStream = f32x4.gt(at(area, i), within(scaled(at(head, i), 0.7), 14, 500));
    streams = pickSamples(i, v128.andnot(isStream, flagsAt(wet, i)), streams);
  }
  padPicked(streams);
  for (let k = 0; k < streams; k += 4) {
    let lanes = traceSteps(at(picked, k));
    if (lanes != 0) shapeSteps(at(picked, k), bedShare);
    for (; lanes != 0; lanes &= lanes - 1) drawStep(ctz(lanes));
  }
  for (let i = 0; i < count; i += 4) {
    const change = minus(times(at(planed, i), over(at(levelSum, i), at(weightSum, i))), at(cut, i));
    put(height, i, plus(at(height, i), v128.andnot(change, flagsAt(wet, i))));
    put(soil, i, most(at(soil, i), scaled(at(planed, i), FLOOR_SOIL)));
  }
}
