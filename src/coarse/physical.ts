// What the coarse pass and the detail rules must agree on. Every generator version depends on these.

/** °C lost per metre of height. */
export const LAPSE_RATE = 0.0065;
export const SECONDS_A_YEAR = 31_557_600;

/** Metres from a river's water up to its floodplain. */
export function bankHeight(width: number): number {
  return 0.55 + 0.035 * width;
}

/** In m/s: faster where steep and deep, as Manning's formula has it. */
export function riverSpeed(gradient: number, depth: number): number {
  return Math.min(0.3 + 12 * Math.sqrt(gradient * depth), 4);
}
