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

/** Numbers per point of a river's line, and the place of each. */
export const POINT_STRIDE = 6;
export const POINT_X = 0;
/** The water surface. */
export const POINT_Y = 1;
export const POINT_Z = 2;
export const POINT_WIDTH = 3;
/** Of the water in midstream. */
export const POINT_DEPTH = 4;
/** Metres of floodplain beyond each bank. */
export const POINT_PLAIN = 5;
