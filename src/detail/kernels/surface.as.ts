// AssemblyScript. The texture of soil and rock: what a level adds to its parent's shape, and what creep takes away.
import { all, at, flagsAt, hashes, least, line, minus, mix, most, over, pick, plus, put, ramp, rise, scaled, times, within } from "../../math/kernels/lanes.as";
import { addToHeight, area, bareness, cell, cliff, column, count, crispness, floor, gullying, head, height, inside, key, iceOrSand, row, side, slope, softness, wet, workA, workB } from "./buffers.as";
import { BROAD, fillNoiseTables, FINE, MIDDLE, noiseOver } from "./noise.as";

/** Extra weight for the mixed derivative. Without it, a narrow diagonal groove would read as a row of hollows, and be filled. */
const TWIST: f32 = 1;
/** How rough slipped soil is, as a share of bare rock. */
const SLIPPED: f32 = 0.6;
const WALL_CREEP: f32 = 0.2;

/**
 * Seeds new streams where this level will cut them, and breaks bare rock into blocks, which on a face stand as buttresses
 * with chutes between. All three are shares of the fall across a cell.
 */
export function roughenSurface(seeding: f32, underSoil: f32, onRock: f32): void {
  fillNoiseTables();
  for (let z = 0, i = 0; z < side; z++) {
    for (let x = 0; x < side; x += 4, i += 4) {
      const steepness = at(slope, i);
      const fine = scaled(f32x4.convert_i32x4_s(hashes(key, column + x, row + z)), <f32>(1.0 / 2147483648.0));
      const a = noiseOver(FINE, key + 1, x, z);
      const b = noiseOver(MIDDLE, key + 4, x, z);
      const fresh = times(at(gullying, i), rise(54, 18, at(head, i)));
      const share = times(line(underSoil, seeding, fresh), line(1, -0.9, at(iceOrSand, i)));
      const lumps = times(times(plus(plus(scaled(fine, 0.45), a), scaled(b, 0.6)), share), least(plus(steepness, all(0.05)), all(0.7)));
      const blocks = plus(line(-1, 2, ramp(-0.22, 0.22, plus(b, scaled(a, 0.3)))), line(0.4, -1, f32x4.abs(a)));
      // Here and there soil has slipped, or a flood has left a step.
      const broken = times(scaled(rise(0.22, 0.68, noiseOver(BROAD, key + 5, x, z)), SLIPPED), minus(all(1), at(iceOrSand, i)));
      const crags = times(times(blocks, most(at(bareness, i), broken)), times(within(steepness, 0.12, 2.2), line(0.7 * onRock, 2.2 * onRock, rise(1.17, 1.63, steepness))));
      put(workA, i, inside(i, scaled(plus(lumps, crags), cell)));
    }
  }
  addToHeight(workA);
}

/** Tussocks, burrows and stones: `metres` of unevenness that no creep has smoothed. */
export function addBumps(metres: f32): void {
  for (let z = 0, i = 0; z < side; z++) {
    for (let x = 0; x < side; x += 4, i += 4) {
      const fine = scaled(f32x4.convert_i32x4_s(hashes(key + 10, column + x, row + z)), <f32>(metres / 2147483648.0));
      const patchy = line(1, 0.85, noiseOver(BROAD, key + 11, x, z));
      const share = times(times(patchy, line(0.2, 1.7, least(at(slope, i), all(0.6)))), minus(all(1), at(iceOrSand, i)));
      put(height, i, pick(flagsAt(wet, i), at(height, i), most(plus(at(height, i), times(fine, share)), at(floor, i))));
    }
  }
}

/** The two principal curvatures at a sample are their mean plus and minus this, which has the sign of that mean. */
@inline function spreadAt(i: i32, xx: v128, zz: v128): v128 {
  const xz = scaled(minus(plus(at(height, i + side + 1), at(height, i - side - 1)), plus(at(height, i + side - 1), at(height, i - side + 1))), 0.5);
  const sum = plus(xx, zz);
  const uneven = minus(xx, zz);
  const measured = f32x4.sqrt(plus(times(uneven, uneven), times(xz, xz)));
  const spread = most(measured, least(plus(measured, scaled(f32x4.abs(xz), TWIST)), f32x4.abs(sum)));
  return scaled(v128.or(spread, v128.and(sum, i32x4.splat(<i32>0x80000000))), 0.5);
}

@inline function bendAt(i: i32, step: i32): v128 {
  return plus(minus(at(height, i + step), at(height, i)), minus(at(height, i - step), at(height, i)));
}

/** Adds `workB` to the dry ground, which keeps its floor. */
function settle(): void {
  for (let i = 0; i < count; i += 4) put(height, i, pick(flagsAt(wet, i), at(height, i), most(plus(at(height, i), inside(i, at(workB, i))), at(floor, i))));
}

/** Smooths along every crest and valley, so that they run on. */
export function smoothAlong(share: f32): void {
  for (let i = 0; i < count; i += 4) {
    const xx = bendAt(i, 1);
    const zz = bendAt(i, side);
    put(workB, i, times(minus(scaled(plus(xx, zz), 0.5), spreadAt(i, xx, zz)), line(share, -0.3 * share, at(bareness, i))));
  }
  settle();
}

/**
 * As `smoothAlong`, and sharpens across what is already sharp, which doubling had rounded.
 * Soil creeps in all directions, above the heads of the streams, and walls fail unless they are sea cliffs.
 */
export function creep(lengthwise: f32, sharpen: f32, underSoil: f32, steepest: f32): void {
  for (let i = 0; i < count; i += 4) {
    const xx = bendAt(i, 1);
    const zz = bendAt(i, side);
    const mean = scaled(plus(xx, zz), 0.5);
    const spread = spreadAt(i, xx, zz);
    const strong = plus(mean, spread);
    // Curvature divided by slope separates sharp creases from gentle swells, on plains and mountains alike.
    const sharpness = rise(0.12, 0.36, over(f32x4.abs(strong), line(0.04 * cell, cell, at(slope, i))));
    const edge = times(sharpness, pick(f32x4.gt(mean, all(0)), all(0.2), at(crispness, i)));
    const soft = most(times(rise(1.45, 0.65, over(at(area, i), at(head, i))), at(softness, i)), at(iceOrSand, i));
    const failing = v128.and(scaled(rise(steepest, 1.8 * steepest, at(slope, i)), WALL_CREEP), f32x4.lt(at(cliff, i), all(3)));
    const across = plus(mix(scaled(soft, underSoil), all(-sharpen), edge), failing);
    put(workB, i, plus(times(minus(mean, spread), line(lengthwise, -0.3 * lengthwise, at(bareness, i))), times(strong, across)));
  }
  settle();
}
