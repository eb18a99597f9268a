// AssemblyScript. Looks a climate up in the table of biome-blend.ts.
import { clamp, floored, minOf, pairAt, smoothstep } from "../../math/kernels/scalars.as";
import { BIOME_CHANNELS, CLIMATE_STEPS, COLDEST, DEGREES_A_STEP, HIGHLAND, LOWLAND, ROOT_RAIN_A_STEP } from "../constants";

const CELL_BYTES = 4 * BIOME_CHANNELS;
const ROW_BYTES = CLIMATE_STEPS * CELL_BYTES;
const TIER_BYTES = CLIMATE_STEPS * ROW_BYTES;

export const biomeTable = memory.data(2 * TIER_BYTES, 16);

let cell: usize = 0;
let u: f64 = 0;
let v: f64 = 0;
let highness: f64 = 0;

/** In °C, mm a year and metres. */
@inline export function findInBiomeTable(temperature: f64, rainfall: f64, elevation: f64): void {
  const last = <f64>CLIMATE_STEPS - 1.001;
  const column = clamp((temperature - <f64>COLDEST) / DEGREES_A_STEP, 0, last);
  const row = minOf(sqrt(rainfall) / ROOT_RAIN_A_STEP, last);
  cell = biomeTable + <usize>(floored(row) * ROW_BYTES + floored(column) * CELL_BYTES);
  u = column - floor(column);
  v = row - floor(row);
  highness = smoothstep(<f64>(LOWLAND + 500), <f64>(HIGHLAND - 100), elevation);
}

@inline function between(from: v128, to: v128, t: f64): v128 {
  return f64x2.add(from, f64x2.mul(f64x2.sub(to, from), f64x2.splat(t)));
}

@inline function inTier(first: usize, weight: f64): v128 {
  const drier = between(pairAt(first), pairAt(first + CELL_BYTES), u);
  const wetter = between(pairAt(first + ROW_BYTES), pairAt(first + ROW_BYTES + CELL_BYTES), u);
  return f64x2.mul(f64x2.splat(weight), between(drier, wetter, v));
}

/** Two channels, from `channel` on, at the climate that was last found. */
@inline export function biomePair(channel: usize): v128 {
  return f64x2.add(inTier(cell + 4 * channel, 1 - highness), inTier(cell + 4 * channel + TIER_BYTES, highness));
}
