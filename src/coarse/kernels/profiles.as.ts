// AssemblyScript. What a column of beds looks like to erosion. Tables go by nominal depth, in metres.
import { COVER_DEPTH } from "../../geology/constants";
import { Doubles, doubles, Floats } from "../../math/kernels/arrays.as";
import { clamp, smoothstep } from "../../math/kernels/scalars.as";

/** Metres of beds over which hardness is averaged: thinner ones make ledges, not ridges. */
const THICK_BED = 25;

/** From 0 to 1: how far a thick, hard bed lies at each depth. */
export function findHardBeds(hard: Floats, hardness: Floats): void {
  const last = hard.length - 1;
  for (let row = 0; row <= last; row++) hard[row] = smoothstep(0.36, 0.5, sumAround(hardness, row, last) / <f64>THICK_BED);
}

export function sumAround(hardness: Floats, row: i32, last: i32): f64 {
  let sum: f64 = 0;
  for (let k = row - (THICK_BED >> 1); k <= row + (THICK_BED >> 1); k++) sum += hardness[k < 0 ? k + COVER_DEPTH : min(k, last)];
  return sum;
}

/** A step in hardness shows most among soft rocks: sandstone stands out from shale more than granite does from gneiss. */
@inline function resistance(hardness: f64): f64 { return 0.55 * hardness + 0.3 * smoothstep(0.16, 0.42, hardness); }

export function boxFiltered(values: Doubles, radius: i32): Doubles {
  const last = values.length - 1;
  const result = doubles(values.length);
  let sum: f64 = 0;
  for (let k = -radius; k <= radius; k++) sum += values[max(min(k, last), 0)];
  for (let row = 0; row <= last; row++) {
    result[row] = sum / <f64>(2 * radius + 1);
    sum += values[min(row + radius + 1, last)] - values[max(row - radius, 0)];
  }
  return result;
}

@inline function smoothed(values: Doubles, radius: i32): Doubles { return boxFiltered(boxFiltered(values, radius), radius); }

/** Fills a `BedProfile`, whose `hardness` starts as that of the beds. The radii are of this level and of the one above. */
export function findBedProfile(setback: Floats, hardness: Floats, radius: i32, broadRadius: i32): void {
  const count = hardness.length;
  const beds = doubles(count);
  const integral = doubles(count);
  for (let row = 0, sum: f64 = 0; row < count; row++) {
    beds[row] = hardness[row];
    sum += resistance(beds[row]);
    integral[row] = sum;
  }
  const fine = smoothed(integral, radius);
  const broad = smoothed(integral, broadRadius);
  const mean = smoothed(beds, radius >> 1);
  for (let row = 0; row < count; row++) {
    // Near the ends the smoothing is one-sided, and would read the integral's climb as a bed.
    const fade = clamp(<f64>min(row, count - 1 - row) / <f64>(2 * broadRadius + 1) - 0.5, 0, 1);
    setback[row] = (fine[row] - broad[row]) * fade;
    hardness[row] = mean[row];
  }
}
