// AssemblyScript. Dunes, sea cliffs and stacks.
import { all, at, floatAt, least, line, minus, mix, most, over, plus, put, putFloat, ramp, scaled, times, within } from "../../math/kernels/lanes.as";
import { cell, cliff, count, dunes, height, key, sand, side, slope, soil, workA, workB } from "./buffers.as";
import { along, FINE, noiseOver, valueNoise } from "./noise.as";
import { upsampleCubic } from "./resample.as";

/** Metres from crest to crest, for dunes of `FULL_DUNE` metres. */
const DUNE_SPACING: f32 = 115;
const FULL_DUNE: f32 = 16;
/** 30°, which the wandering of a crest makes a little steeper. */
const SLIP_FACE: f32 = 0.57;
/** Of a dune's height, the depth of its trough below the land that it lies on. */
const TROUGH: f32 = 0.12;
/** Metres under the sea of the platform that waves cut. */
const PLATFORM: f32 = 1.6;

/** Fills `sand` with a lopsided wave along the wind, from 0 to 1, whose crests wander, rise and sink. */
function shapeDunes(worldKey: i32, windX: f32, windZ: f32): void {
  const perCell = cell / DUNE_SPACING;
  for (let z = 0, i = 0; z < side; z++) {
    for (let x = 0; x < side; x += 4, i += 4) {
      const downwind = along(x, z, windX * perCell, windZ * perCell);
      const across = along(x, z, -windZ * perCell, windX * perCell);
      const broad = valueNoise(worldKey, scaled(downwind, 0.17), line(0, 0.33, plus(across, scaled(downwind, 0.2))));
      const horns = valueNoise(worldKey + 1, scaled(downwind, 0.45), scaled(plus(across, broad), 1.15));
      const phase = plus(downwind, plus(scaled(broad, 0.75), scaled(f32x4.sqrt(line(0.03, 1, times(horns, horns))), 0.42)));
      const t = minus(phase, f32x4.floor(phase));
      const bulk = within(line(0.72, 0.6, valueNoise(worldKey + 2, scaled(f32x4.floor(phase), 3), line(0, 0.7, plus(across, f32x4.floor(phase))))), 0.2, 1);
      const back = times(bulk, ramp(-0.02, 1, t));
      put(sand, i, least(back, scaled(minus(all(1), t), (SLIP_FACE * DUNE_SPACING) / FULL_DUNE)));
    }
  }
}

/** Takes the parent's dunes off the land, so that no other step wears them. `share` is how much of them it had. */
export function removeParentDunes(worldKey: i32, windX: f32, windZ: f32, share: f32): void {
  shapeDunes(worldKey, windX, windZ);
  const from = side / 2 + 3;
  for (let z = 0; z < from; z++) {
    const start = min(max(2 * z - 2, 0), side - 2) * side;
    for (let x = 0; x < from; x++) putFloat(workA, z * from + x, floatAt(sand, start + min(max(2 * x - 2, 0), side - 2)));
  }
  upsampleCubic(workA, workB);
  for (let i = 0; i < count; i += 4) put(height, i, minus(at(height, i), times(line(-TROUGH * share, share, at(workB, i)), at(dunes, i))));
}

/** Call after `removeParentDunes`. */
export function addDunes(share: f32): void {
  for (let i = 0; i < count; i += 4) {
    put(height, i, plus(at(height, i), times(line(-TROUGH * share, share, at(sand, i)), at(dunes, i))));
    put(soil, i, most(at(soil, i), least(at(dunes, i), all(4))));
  }
}

/** Steepens the slope between a cliff's platform and its top, raggedly. With `stacks`, leaves some rock standing off it. */
export function steepenCliffs(stacks: bool): void {
  for (let z = 0, i = 0; z < side; z++) {
    for (let x = 0; x < side; x += 4, i += 4) {
      const span = line(PLATFORM, 0.8, at(cliff, i));
      const up = over(plus(at(height, i), all(PLATFORM)), span);
      const t = within(up, 0, 1);
      const noise = noiseOver(FINE, key + 6, x, z);
      const ragged = plus(t, times(scaled(noise, 0.55), times(t, minus(all(1), t))));
      const share = times(ramp(2, 10, at(cliff, i)), ramp(0.06, 0.2, at(slope, i)));
      let change = times(minus(ramp(0.06, 0.94, ragged), t), ramp(-0.05, 0.02, up));
      if (stacks) change = most(change, minus(times(scaled(ramp(0.62, 0.8, noise), 0.85), ramp(-0.2, 0, up)), most(up, scaled(ramp(0.62, 0.5, noise), 9))));
      put(height, i, plus(at(height, i), times(times(change, span), share)));
      put(soil, i, mix(at(soil, i), all(0), times(share, ramp(0.5, 0.9, at(slope, i)))));
    }
  }
}
