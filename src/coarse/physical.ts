// What the coarse pass and the detail rules must agree on. Every generator version depends on these.

/** Metres from a river's water up to its floodplain. */
export function bankHeight(width: number): number {
  return 0.55 + 0.035 * width;
}

/** In m/s: faster where steep and deep, as Manning's formula has it. */
export function riverSpeed(gradient: number, depth: number): number {
  return Math.min(0.3 + 12 * Math.sqrt(gradient * depth), 4);
}
