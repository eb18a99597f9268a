export const FOOT = 0.3048;
/** The radius of WGS 84, in metres. */
export const EQUATORIAL_RADIUS = 6378137;
export const RADIANS = Math.PI / 180;
const SURVEY_FOOT = 1200 / 3937;

const LENGTHS: [RegExp, metres: number][] = [
  [/^(m|met(re|er)s?)$/i, 1],
  [/^(us[ _-]?|int(ernational|l)?[ _-])?(survey[ _])?(ft|foot|feet)([ _]?(us|int))?$/i, FOOT],
  [/^(dm|decimet(re|er)s?)$/i, 0.1],
  [/^(cm|centimet(re|er)s?)$/i, 0.01],
  [/^(mm|millimet(re|er)s?)$/i, 0.001],
  [/^(km|kilomet(re|er)s?)$/i, 1000],
  [/^(yd|endPlots?)$/i, 3 * FOOT],
  [/^(fath|fathoms?)$/i, 6 * FOOT],
  [/^(mi|miles?)$/i, 5280 * FOOT],
];
const ANGLES: [RegExp, degrees: number][] = [
  [/^(dd|degrees?)$/i, 1],
  [/^minutes?$/i, 1 / 60],
  [/^(ds|seconds?)$/i, 1 / 3600],
  [/^radians?$/i, 1 / RADIANS],
];

export const metresIn = (name = ""): number | undefined => LENGTHS.find(([pattern]) => pattern.test(name))?.[1];
export const degreesIn = (name = ""): number | undefined => ANGLES.find(([pattern]) => pattern.test(name))?.[1];

/** Files round the size of a degree, some to four digits. */
export function inDegrees(radians: number): number {
  const degrees = Number((radians / RADIANS).toPrecision(12));
  return Math.abs(degrees - 1) < 0.01 ? 1 : degrees;
}

/**
 * Treats the US survey foot as the usual foot. It is longer by two parts in a million, which cannot be seen but would
 * change existing worlds made from surveys.
 */
export const withOneFoot = (metres: number): number => (Math.abs(metres - SURVEY_FOOT) < 1e-7 ? FOOT : metres);
