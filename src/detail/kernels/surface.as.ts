// AssemblyScript. The grain of soil and rock: what a level adds to its parent's shape, and what creep takes away.
import { all, at, flagsAt, hashes, least, line, minus, mix, most, pick, plus, positive, put, ramp, scaled, times, within } from "../../math/kernels/lanes.as";
import { addToHeight, area, cell, cliff, column, count, floor, gullying, head, height, inside, key, mantle, row, scree, side, slope, soil, steepnessAt, wet, workA, workB } from "./canvas.as";
import { noiseOver } from "./noise.as";

/** How much more a twist counts than it measures. Or a narrow diagonal groove would read as a row of hollows, and be filled. */
const TWIST: f32 = 1;
/** How rough slipped soil is, as a share of bare rock. */
const SLIPPED: f32 = 0.6;

/** From 0 to 1: how far rock lies bare. */
@inline export function barenessAt(i: i32): v128 {
  const steep = ramp(0.8, 1.2, at(slope, i));
  const thin = times(ramp(0.45, 0.1, plus(at(soil, i), at(scree, i))), scaled(ramp(0.4, 0.9, at(slope, i)), 0.6));
  return times(most(steep, thin), minus(all(1), at(mantle, i)));
}

/**
 * Seeds new streams where this level will cut them, and breaks bare rock into blocks, which on a face stand as buttresses
 * with chutes between. All three are shares of the fall across a cell.
 */
export function roughenSurface(seeding: f32, underSoil: f32, onRock: f32): void {
  for (let z = 0, i = 0; z < side; z++) {
    for (let x = 0; x < side; x += 4, i += 4) {
      const steepness = at(slope, i);
      const fine = scaled(f32x4.convert_i32x4_s(hashes(key, column + x, row + z)), <f32>(1.0 / 2147483648.0));
      const a = noiseOver(key + 1, x, z, 2.3);
      const b = noiseOver(key + 4, x, z, 4.1);
      const fresh = times(at(gullying, i), ramp(60, 12, at(head, i)));
      const share = times(line(underSoil, seeding, fresh), line(1, -0.9, at(mantle, i)));
      const lumps = times(times(plus(plus(scaled(fine, 0.45), a), scaled(b, 0.6)), share), least(plus(steepness, all(0.05)), all(0.7)));
      const blocks = plus(line(-1, 2, ramp(-0.22, 0.22, plus(b, scaled(a, 0.3)))), line(0.4, -1, f32x4.abs(a)));
      // Here and there soil has slipped, or a flood has left a step.
      const broken = times(scaled(ramp(0.15, 0.75, noiseOver(key + 5, x, z, 17)), SLIPPED), minus(all(1), at(mantle, i)));
      const crags = times(times(blocks, most(barenessAt(i), broken)), times(within(steepness, 0.12, 2.2), line(0.7 * onRock, 2.2 * onRock, ramp(1.1, 1.7, steepness))));
      put(workA, i, inside(i, scaled(plus(lumps, crags), cell)));
    }
  }
  addToHeight(workA);
}

/** Tussocks, burrows and stones: `metres` of unevenness that no creep has smoothed. */
export function mottle(metres: f32): void {
  for (let z = 0, i = 0; z < side; z++) {
    for (let x = 0; x < side; x += 4, i += 4) {
      const fine = scaled(f32x4.convert_i32x4_s(hashes(key + 10, column + x, row + z)), <f32>(metres / 2147483648.0));
      const patchy = line(1, 0.85, noiseOver(key + 11, x, z, 23));
      const share = times(times(patchy, line(0.2, 1.7, least(at(slope, i), all(0.6)))), minus(all(1), at(mantle, i)));
      put(height, i, pick(flagsAt(wet, i), at(height, i), most(plus(at(height, i), times(fine, share)), at(floor, i))));
    }
  }
}

/**
 * Smooths along every crest and valley, so that they run on, and sharpens across those that are already sharp, which
 * doubling had rounded. Soil creeps in all directions, above the heads of the streams. Water keeps its bed, and land its floor.
 */
export function creep(lengthwise: f32, sharpen: f32, underSoil: f32): void {
  for (let i = 0; i < count; i += 4) {
    const twice = scaled(at(height, i), 2);
    const xx = minus(plus(at(height, i + 1), at(height, i - 1)), twice);
    const zz = minus(plus(at(height, i + side), at(height, i - side)), twice);
    const xz = scaled(minus(plus(at(height, i + side + 1), at(height, i - side - 1)), plus(at(height, i + side - 1), at(height, i - side + 1))), 0.25);
    const mean = scaled(plus(xx, zz), 0.5);
    const uneven = scaled(minus(xx, zz), 0.5);
    const measured = f32x4.sqrt(plus(times(uneven, uneven), times(xz, xz)));
    const spread = most(measured, least(plus(measured, scaled(f32x4.abs(xz), TWIST)), f32x4.abs(mean)));
    const isHollow = f32x4.gt(mean, all(0));
    const signed = pick(isHollow, spread, f32x4.neg(spread));
    const strong = plus(mean, signed);
    const weak = minus(mean, signed);
    const bare = barenessAt(i);
    // The bend as a share of the slope tells a crease from a swell, on a plain as on a mountain.
    const sharpness = ramp(0.08, 0.4, f32x4.div(f32x4.abs(strong), line(0.04 * cell, cell, at(slope, i))));
    const edge = times(sharpness, pick(isHollow, all(0.2), most(bare, ramp(30, 4, at(head, i)))));
    const hillside = ramp(1.6, 0.5, f32x4.div(at(area, i), at(head, i)));
    const soft = most(times(times(hillside, line(1, -0.8, bare)), ramp(1, 12, plus(at(head, i), all(2)))), at(mantle, i));
    const across = mix(scaled(soft, underSoil), all(-sharpen), times(edge, minus(all(1), at(mantle, i))));
    const failing = times(scaled(ramp(2, 4, steepnessAt(i)), 0.12), ramp(6, 0, at(cliff, i)));
    const change = plus(times(weak, line(lengthwise, -0.3 * lengthwise, bare)), times(strong, plus(across, failing)));
    put(workB, i, inside(i, v128.andnot(change, flagsAt(wet, i))));
  }
  addToHeight(workB);
  for (let i = 0; i < count; i += 4) put(height, i, pick(flagsAt(wet, i), at(height, i), most(at(height, i), at(floor, i))));
}
