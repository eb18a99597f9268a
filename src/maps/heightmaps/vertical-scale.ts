import { MOST_HEIGHT } from "../../options/landform.js";
import { FOOT } from "./cells.js";
import type { Reading } from "./options.js";
import { type Raster, refuse } from "./raster.js";

const USUAL_RANGE = [0, 1000] as const;
/** Terrain tools overshoot 0 and 1 a little. */
const FRACTION_SLACK = 0.1;

export interface VerticalScale {
  toMetres: (value: number) => number;
  /** Where samples are levels. */
  range?: readonly [number, number];
}

interface Extremes {
  min: number;
  max: number;
}

const rounded = (metres: number): number => Number(metres.toPrecision(6));

/** The value that stands for the top of the range, if the samples are levels. */
function fullScaleOf(raster: Raster, { min, max }: Extremes, { range, notes }: Reading): number | undefined {
  const { format, values, fullScale, possibleScale, vertical } = raster;
  if (fullScale || vertical) return fullScale;
  if (possibleScale === 255 && !range)
    notes.push("The samples have 8 bits, and were taken as metres. If they are grey levels, give their range.");
  if (possibleScale) return range && (possibleScale === 255 || max > MOST_HEIGHT) ? possibleScale : undefined;
  const areFractions =
    min >= -FRACTION_SLACK && max <= 1 + FRACTION_SLACK && ["f32", "tiff", "bil", "ascii"].includes(format);
  if (areFractions && !range && values.some((value) => value > 0))
    notes.push("The samples lie between 0 and 1, and were taken as metres. If they are fractions, give their range.");
  return areFractions && range ? 1 : undefined;
}

/** Settles whether samples are levels, fractions, feet or metres. */
export function verticalScaleOf(raster: Raster, samples: Extremes, isInFeet: boolean, reading: Reading): VerticalScale {
  const { range, verticalScale, notes } = reading;
  const largest = Math.max(-samples.min, samples.max);
  // Whole numbers, stored as floats and read backwards, come out as this.
  if (largest > 0 && largest < 1e-30)
    refuse(
      `Read as "${raster.format}", no sample is above ${rounded(largest)}. Its byte order or its format is wrong.`,
    );
  const fullScale = verticalScale ? undefined : fullScaleOf(raster, samples, reading);
  if (fullScale) {
    const [low, high] = range ?? USUAL_RANGE;
    // Smoothing may carry a slope a little past black or white.
    const held = (value: number): number => (fullScale > 1 ? Math.min(Math.max(value, 0), fullScale) : value);
    return { range: [low, high], toMetres: (value) => low + ((high - low) * held(value)) / fullScale };
  }
  if (isInFeet && !verticalScale && !raster.vertical)
    notes.push("The cells are in feet, so the heights were taken as feet too. For metres, give a verticalScale of 1.");
  const scale = verticalScale ?? raster.vertical?.scale ?? (isInFeet ? FOOT : 1);
  const toMetres = (value: number): number => (raster.vertical?.offset ?? 0) + scale * value;
  const [lowest, highest] = [samples.min, samples.max].map(toMetres).sort((a, b) => a - b);
  const span = `Read as "${raster.format}", the heights run from ${rounded(lowest)} to ${rounded(highest)} m`;
  if (!(Math.max(-lowest, highest) <= MOST_HEIGHT)) {
    const other = raster.possibleScale ? "a range for grey levels, or " : "";
    refuse(
      `${span}, and must be within ${MOST_HEIGHT} m of sea level. Check the format and the mark for missing data, or give ${other}the verticalScale of another unit.`,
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
