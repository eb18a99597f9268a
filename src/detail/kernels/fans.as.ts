// AssemblyScript. Where a steep stream comes out on gentler ground it drops its load in a cone: scree under a chute, or a fan.
import { all, allAt, at, counting, flagsAt, gathered, intAt, least, minus, mix, most, over, plus, put, ramp, rest, scaled, times } from "../../math/kernels/lanes.as";
import { area, cell, count, gullying, height, iceOrSand, scree, side, slope, wet, workA, workB } from "./buffers.as";
import { below, columnsOf, padPicked, picked, pickSamples, rowsOf } from "./lines.as";

/** Cells that a fan reaches from its apex. */
const FAN_REACH = 6;
/** The steepest that loose stones rest, as rise over run. */
const REPOSE: f32 = 0.64;

const raised = workA;
const stony = workB;
/** Four of each, for the fans that were last shaped. */
const apexes = memory.data(16, 16);
const strengths = memory.data(16, 16);
const pitches = memory.data(16, 16);
const thickest = memory.data(16, 16);
const stones = memory.data(16, 16);

@inline function threeBelow(samples: v128): v128 { return below(below(below(samples))); }

/** Rise over run. */
@inline function slopeBetween(a: v128, b: v128): v128 {
  const dx = minus(columnsOf(a), columnsOf(b));
  const dz = minus(rowsOf(a), rowsOf(b));
  return over(minus(gathered(height, a), gathered(height, b)), scaled(f32x4.sqrt(plus(plus(times(dx, dx), times(dz, dz)), all(0.01))), cell));
}

/** Returns a bit for each of four streams that drops a fan. */
function shapeFans(samples: v128): i32 {
  const apex = below(below(samples));
  const mouth = below(apex);
  const steep = slopeBetween(samples, mouth);
  const gentle = slopeBetween(mouth, threeBelow(mouth));
  const easing = times(times(ramp(0.7, 0.45, over(gentle, plus(steep, all(0.001)))), ramp(0.1, 0.2, steep)), ramp(0.75, 0.55, gentle));
  const strength = times(easing, rest(gathered(iceOrSand, samples)));
  put(apexes, 0, apex);
  put(strengths, 0, strength);
  put(pitches, 0, scaled(least(plus(gentle, scaled(minus(steep, gentle), 0.3)), all(REPOSE)), cell));
  put(thickest, 0, scaled(scaled(steep, 0.9), cell));
  put(stones, 0, ramp(0.7, 1, steep));
  const x = columnsOf(apex);
  const z = rowsOf(apex);
  const hasRoom = v128.and(f32x4.ge(least(x, z), all(<f32>FAN_REACH)), f32x4.lt(most(plus(x, all(1)), z), all(<f32>(side - FAN_REACH))));
  return i32x4.bitmask(v128.and(v128.and(f32x4.ge(steep, all(0.1)), f32x4.ne(strength, all(0))), hasRoom));
}

function drawFan(fan: i32): void {
  const apex = intAt(apexes, fan);
  const top = allAt(height, apex);
  const pitch = allAt(pitches, fan);
  const thinnestStones: f32 = 0.15 * cell;
  for (let v = 1 - FAN_REACH; v < FAN_REACH; v++) {
    for (let u = 1 - FAN_REACH; u < FAN_REACH; u += 4) {
      const j = apex + v * side + u;
      const east = f32x4.convert_i32x4_s(counting(u));
      const away = f32x4.sqrt(plus(times(east, east), all(<f32>(v * v))));
      const above = minus(minus(top, times(away, pitch)), at(height, j));
      if (!v128.any_true(f32x4.gt(above, all(0)))) continue;
      const thickness = least(most(above, all(0)), allAt(thickest, fan));
      const rise = times(times(thickness, allAt(strengths, fan)), ramp(<f32>FAN_REACH, 2, away));
      put(raised, j, most(at(raised, j), rise));
      put(stony, j, most(at(stony, j), times(ramp(0, thinnestStones, rise), allAt(stones, fan))));
    }
  }
}

/** Call after `drain`. */
export function spreadFans(): void {
  memory.fill(raised, 0, count << 2);
  memory.fill(stony, 0, count << 2);
  let streams = 0;
  for (let i = 0; i < count; i += 4) {
    const isSmallStream = v128.and(f32x4.ge(at(area, i), all(12)), f32x4.le(at(area, i), all(900)));
    streams = pickSamples(i, v128.and(isSmallStream, f32x4.ge(at(slope, i), all(0.08))), streams);
  }
  padPicked(streams);
  for (let k = 0; k < streams; k += 4) for (let fans = shapeFans(at(picked, k)); fans != 0; fans &= fans - 1) drawFan(ctz(fans));
  for (let i = 0; i < count; i += 4) {
    put(height, i, plus(at(height, i), v128.andnot(at(raised, i), flagsAt(wet, i))));
    put(scree, i, most(at(scree, i), at(stony, i)));
    put(gullying, i, mix(at(gullying, i), all(0), at(stony, i)));
  }
}
