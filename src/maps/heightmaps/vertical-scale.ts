import { MAX_HEIGHT } from "../../options/landform.js";
import { FOOT } from "./coordinates/units.js";
import type { ReadContext } from "./options.js";
import { isScaled, type Raster, refuse } from "./raster.js";

const DEFAULT_RANGE = [0, 1000] as const;
/** Terrain tools overshoot 0 and 1 a little. */
const FRACTION_SLACK = 0.1;

export interface VerticalScale {
  toMetres: (value: number) => number;
  /** The heights of black and white, if the samples are levels. */
  range?: readonly [number, number];
}

interface Extremes {
  min: number;
  max: number;
}

const rounded = (metres: number): number => Number(metres.toPrecision(6));

/** The value that stands for the top of the range, if the samples are levels. */
function fullScaleOf(raster: Raster, { min, max }: Extremes, { range, notes }: ReadContext): number | undefined {
  const { format, values, fullScale, possibleScale, scaling } = raster;
  if (fullScale || isScaled(scaling)) return fullScale;
  if (possibleScale === 255 && !range)
    notes.push("The samples have 8 bits, and were taken as metres. If they are grey levels, give their range.");
  if (possibleScale) return range && (possibleScale === 255 || max > MAX_HEIGHT) ? possibleScale : undefined;
  const areFractions =
    min >= -FRACTION_SLACK && max <= 1 + FRACTION_SLACK && ["f32", "tiff", "bil", "ascii"].includes(format);
  if (areFractions && !range && values.some((value) => value > 0))
    notes.push("The samples lie between 0 and 1, and were taken as metres. If they are fractions, give their range.");
  return areFractions && range ? 1 : undefined;
}

/** Metres from the lowest sample to the highest, as far as can be told before the cells' unit is known. */
export function reliefOf({ scaling = {}, system }: Raster, { min, max }: Extremes, context: ReadContext): number {
  const scale = context.verticalScale ?? (scaling.scale ?? 1) * (scaling.unit ?? system?.heightUnit ?? 1);
  const relief = Math.abs(scale * (max - min));
  return context.range ? Math.min(relief, Math.abs(context.range[1] - context.range[0])) : relief;
}

/** A band's scale and offset give a height or a depth, in the band's unit or else in its coordinate system's. */
function toMetresOf(
  { scaling = {}, system = {} }: Raster,
  isInFeet: boolean,
  context: ReadContext,
): (value: number) => number {
  const { verticalScale, notes } = context;
  const { scale = 1, offset = 0 } = scaling;
  if (!Number.isFinite(scale + offset) || (scale === 0 && !verticalScale))
    refuse(`The file is damaged: its heights have a scale of ${scale} and an offset of ${offset}.`);
  const stated = scaling.unit ?? system.heightUnit;
  // A scale of one foot has already made metres of them.
  const followsCells = isInFeet && !stated && !verticalScale && Math.abs(scale - FOOT) > 1e-4;
  if (followsCells)
    notes.push(
      `The cells are in feet, so the heights were taken as feet too. For metres, give a verticalScale of ${scale}.`,
    );
  const unit = stated ?? (followsCells ? FOOT : 1);
  if (system.isDepth && !verticalScale)
    notes.push(
      `The file holds depths, which were negated. If they are heights, give a verticalScale of ${scale * unit}.`,
    );
  const isNegated = system.isDepth && !(verticalScale && verticalScale * scale > 0);
  const signedUnit = isNegated ? -unit : unit;
  const step = verticalScale ?? scale * signedUnit;
  // Adding zero turns a negated zero into a plain one.
  const base = offset * signedUnit + 0;
  return (value) => base + step * value;
}

/** Settles whether samples are levels, fractions, feet or metres. */
export function verticalScaleOf(
  raster: Raster,
  samples: Extremes,
  isInFeet: boolean,
  context: ReadContext,
): VerticalScale {
  const { range, verticalScale, notes } = context;
  const largest = Math.max(-samples.min, samples.max);
  // Whole numbers, stored as floats and read backwards, come out as this.
  if (largest > 0 && largest < 1e-30)
    refuse(
      `Read as "${raster.format}", no sample is above ${rounded(largest)}. Its byte order or its format is wrong.`,
    );
  const fullScale = verticalScale ? undefined : fullScaleOf(raster, samples, context);
  if (fullScale) {
    const [low, high] = range ?? DEFAULT_RANGE;
    // Smoothing may carry a slope a little past black or white.
    const held = (value: number): number => (fullScale > 1 ? Math.min(Math.max(value, 0), fullScale) : value);
    return { range: [low, high], toMetres: (value) => low + ((high - low) * held(value)) / fullScale };
  }
  const toMetres = toMetresOf(raster, isInFeet, context);
  const [lowest, highest] = [samples.min, samples.max].map(toMetres).sort((a, b) => a - b);
  const span = `Read as "${raster.format}", the heights run from ${rounded(lowest)} to ${rounded(highest)} m`;
  if (!(Math.max(-lowest, highest) <= MAX_HEIGHT)) {
    const other = raster.possibleScale ? "a range for grey levels, or " : "";
    refuse(
      `${span}, and must be within ${MAX_HEIGHT} m of sea level. Check the format and the mark for missing data, or give ${other}the verticalScale of another unit.`,
    );
  }
  if (range) {
    // Half a metre, since people round the limits that they give.
    if (lowest < range[0] - 0.5 || highest > range[1] + 0.5)
      refuse(
        `${span}, outside the range of ${range[0]} to ${range[1]}. A range scales only grey levels and fractions from 0 to 1. Leave it out, or give a verticalScale.`,
      );
    notes.push(`${span}. They are not levels, so the range was only checked to hold them.`);
  }
  return { toMetres };
}
