// AssemblyScript. The parts of the climate that go over every cell of the map; climate.ts and currents.ts bind them.
import { Bytes, Doubles, Floats, floats } from "../../math/kernels/arrays.as";
import { quantize } from "../../math/kernels/raster.as";
import { resample } from "../../math/kernels/resample.as";
import { lerp, smoothstep, toFloat } from "../../math/kernels/scalars.as";
import { LAPSE_RATE } from "../constants";
import { Grid } from "./grid.as";

/** In millimetres a year. */
const MIN_RAINFALL = 10.0;
const SWEEPS = 90;
const OVER_RELAXATION = 1.6;
/** Per cell: how hard the planet's spin crowds a gyre against the west of its basin. */
const WESTWARD_CROWDING = 0.16;

/**
 * Carries moisture across the map in one sweep. Air drops its water as it climbs and warms as it sinks, which leaves a
 * shadow behind each range. `slants` are, by row, the cells that the wind moves north for each that it moves on.
 */
export function carryMoisture(rain: Floats, heights: Floats, slants: Doubles, direction: i32, grid: Grid): void {
  const side = grid.side;
  const stepKm = grid.cellSize / grid.horizontal / 1000;
  // Per row: the moisture, and the height of the air, which lags behind falling ground.
  const air = floats(2 * side);
  const next = floats(2 * side);
  for (let row = 0; row < side; row++) air[2 * row] = 1;
  for (let n = 0, column = direction > 0 ? 0 : side - 1; n < side; n++, column += direction) {
    for (let row = 0; row < side; row++) {
      const slant = slants[row];
      const upwind = 2 * max(min(row - <i32>Math.sign(slant), side - 1), 0);
      const moisture = lerp(air[2 * row], air[upwind], abs(slant));
      const before = lerp(air[2 * row + 1], air[upwind + 1], abs(slant));
      const ground = heights[row * side + column] / grid.vertical;
      const climb = max(ground - before, 0);
      const shelter = smoothstep(0, 420, before - ground);
      rain[row * side + column] = moisture * (1250 * (1 - 0.6 * shelter) + 2300 * min(climb / stepKm / 190, 1));
      next[2 * row] = ground > 1 ? lerp(moisture / (1 + climb / 2600), 0.7, min(stepKm / 30, 1)) : lerp(moisture, 1, min(stepKm / 7, 1));
      next[2 * row + 1] = ground > before ? ground : lerp(before, ground, min(stepKm / 5, 1));
    }
    air.copyFrom(next);
  }
}

export function fillRainfall(rainfall: Floats, coarse: Floats): void {
  resample(rainfall, coarse);
  for (let i = 0, count = rainfall.length; i < count; i++) rainfall[i] = max(floor(rainfall[i]), MIN_RAINFALL);
}

export function fillTemperature(temperature: Floats, atSeaLevel: Floats, elevation: Floats): void {
  resample(temperature, atSeaLevel);
  for (let i = 0, count = temperature.length; i < count; i++) if (elevation[i] > 0) temperature[i] -= LAPSE_RATE * elevation[i];
  quantize(temperature, 1.0 / 16);
}

/** Stommel's gyres, as a stream function that is level along every coast. */
export function findGyres(stream: Floats, isSea: Bytes, windX: Floats): void {
  const side = stream.side;
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let first = side; first < stream.length - side; first += side) {
      // To the east and the west the sea goes on.
      stream[first] = stream[first + 1];
      for (let i = first + 1; i < first + side - 1; i++) {
        if (!isSea[i]) continue;
        const curl = <f64>toFloat(windX[i - side] - windX[i + side]);
        const around = stream[i + 1] + stream[i - 1] + stream[i + side] + stream[i - side];
        stream[i] += OVER_RELAXATION * ((around + WESTWARD_CROWDING * (stream[i + 1] - stream[i - 1]) - curl) / 4 - stream[i]);
      }
      stream[first + side - 1] = stream[first + side - 2];
    }
  }
}

/** Lays the currents `east` and `north` on the sea, and lets their `anomaly`, less its `mean`, warm or chill and dry the air. */
export function applyCurrents(
  temperature: Floats, rainfall: Floats, currentX: Floats, currentZ: Floats,
  elevation: Floats, east: Floats, north: Floats, anomaly: Floats, mean: f64,
): void {
  const fine = resample(floats(elevation.length), anomaly);
  resample(currentX, east);
  resample(currentZ, north);
  for (let i = 0, count = fine.length; i < count; i++) {
    temperature[i] += fine[i] - mean;
    const stilled = fine[i] >= -0.3 ? 0 : smoothstep(-0.3, -3.5, fine[i]) * smoothstep(6, 15, temperature[i]);
    rainfall[i] = max(floor(rainfall[i] * (1 + 0.08 * max(fine[i], 0) - 0.86 * stilled)), MIN_RAINFALL);
    if (elevation[i] < 0) continue;
    currentX[i] = 0;
    currentZ[i] = 0;
  }
  quantize(temperature, 1.0 / 16);
  quantize(currentX, 1.0 / 128);
  quantize(currentZ, 1.0 / 128);
}
