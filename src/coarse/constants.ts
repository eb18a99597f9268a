// Kernels import this file too, so it holds only numbers. Every generator version depends on them.

/** °C lost per metre of height. */
export const LAPSE_RATE = 0.0065;
export const SECONDS_A_YEAR = 31557600;
/** The least slope that still drains. */
export const MIN_SLOPE = 0.0013;
/** A slope that still drains after heights are rounded. */
export const DRAINING_SLOPE = 0.0008;
/** Crust thicker than this floats too high to sink under another plate. */
export const BUOYANT = 0.45;
