// AssemblyScript. The glaciers of the ice age, and those of today. Lengths are metres in the default world.
import { arraysEnd, Bytes, bytes, Doubles, doubles, Floats, floats, freeFrom, Ints, ints } from "../../math/kernels/arrays.as";
import { blur } from "../../math/kernels/raster.as";
import { clamp, length2, lerp, pow, smoothstep, toFloat } from "../../math/kernels/scalars.as";
import { LAPSE_RATE } from "../constants";
import { carveBowl } from "./floors.as";
import { Grid, hillsOf } from "./grid.as";

/** Where it is colder than this today, in °C, snow lasted all year in the ice age. */
const OLD_SNOW_LINE = 3.5;
/** Below this many °C, snow lasts all year now. */
const SNOW_LINE = -3.0;
/** The flux, in km² × °C, from which ice carves. */
const MIN_FLUX = 0.8;
const CIRQUE_RADIUS = 260.0;
const CIRQUE_SPACING = 2300.0;
const TONGUE_RUN = 3500.0;
const TARN_DEPTH = 22.0;
const THICKEST_ICE = 50.0;

/** The ice that passes each cell: what fell above the snow line, less what has melted below it. */
export function iceFlux(
  elevation: Floats, warmth: Doubles, rainfall: Floats, receivers: Ints, order: Ints, grid: Grid, snowLine: f64, melting: f64,
): Floats {
  const kilometres = grid.cellSize / grid.horizontal / 1000;
  const flux = floats(order.length);
  for (let k = 0, count = order.length; k < count; k++) {
    const cell = order[k];
    if (elevation[cell] <= 0) continue;
    const degrees = warmth[cell] - snowLine;
    // A glacier melts over its whole width, which is many cells.
    const gained = degrees < 0 ? min(-degrees, 5) * clamp(rainfall[cell] / 1100, 0.25, 1.3) * kilometres : -degrees * melting;
    flux[cell] = max(flux[cell] + gained * kilometres, 0);
    if (receivers[cell] !== cell) flux[receivers[cell]] += flux[cell];
  }
  return flux;
}

function isApart(cell: i32, others: Ints, count: i32, side: i32, cells: f64): bool {
  for (let k = 0; k < count; k++) if (length2(others[k] % side - cell % side, others[k] / side - cell / side) <= cells) return false;
  return true;
}

/** Glaciers widen and deepen their valleys, most where they were thickest, so a trough ends in a lake or a fjord. Each starts in a cirque. */
function carveTroughs(elevation: Floats, flux: Floats, receivers: Ints, order: Ints, grid: Grid): void {
  const count = order.length;
  const vertical = grid.vertical;
  const cellsPer = grid.horizontal / grid.cellSize;
  const before = elevation.slice();
  const hills = hillsOf(before, 1200 * cellsPer);
  const isFed = bytes(count);
  const momentum = floats(count);
  const cirques = ints(count);
  let cirqueCount = 0;
  for (let k = 0; k < count; k++) {
    const cell = order[k];
    if (flux[cell] < MIN_FLUX) continue;
    // An ice sheet on a plain carves nothing, but a tongue from the hills goes on carving for a while.
    const confined = max(smoothstep(110, 330, hills[cell] / vertical), momentum[cell]);
    momentum[receivers[cell]] = max(momentum[receivers[cell]], confined * (1 - 1 / (TONGUE_RUN * cellsPer)));
    if (confined < 0.05) continue;
    isFed[receivers[cell]] = 1;
    const width = min(230 * pow(flux[cell], 0.24), 640);
    const deepened = 0.36 * (width - 190) * confined * vertical;
    carveBowl(elevation, grid.side, cell, max(before[cell], 0) - deepened, width * cellsPer, 0.3 * width * vertical);
    if (!isFed[cell] && hills[cell] > 450 * vertical && isApart(cell, cirques, cirqueCount, grid.side, CIRQUE_SPACING * cellsPer))
      cirques[cirqueCount++] = cell;
  }
  for (let k = 0; k < cirqueCount; k++) {
    let lip = cirques[k];
    for (let step: f64 = 0; step < 0.9 * CIRQUE_RADIUS * cellsPer; step++) lip = receivers[lip];
    carveBowl(elevation, grid.side, cirques[k], max(elevation[lip] - TARN_DEPTH * vertical, 1), CIRQUE_RADIUS * cellsPer, 55 * vertical);
  }
}

/** Ice fills hollows, and leaves the crests standing out of it. It overwrites `flux`. */
function layIce(elevation: Floats, ice: Bytes, flux: Floats, grid: Grid): void {
  const count = ice.length;
  const cellsPer = grid.horizontal / grid.cellSize;
  for (let i = 0; i < count; i++) if (flux[i] > 0) flux[i] = smoothstep(0.1, 2.5, flux[i]);
  const tongues = blur(flux, max(130 * cellsPer, 1));
  const surface = blur(elevation.slice(), max(250 * cellsPer, 1));
  for (let i = 0; i < count; i++) {
    const height = elevation[i];
    if (height <= 0 || tongues[i] < 0.01) continue;
    const share = smoothstep(0.08, 0.24, tongues[i]) * smoothstep(-45, -5, (surface[i] - height) / grid.vertical);
    elevation[i] = lerp(height, clamp(surface[i], height, height + min(THICKEST_ICE * grid.vertical, height / 2)), share);
    ice[i] = <i32>Math.round(100 * share);
  }
}

/** `temperature` is that of the `uneroded` land. */
export function glaciate(
  elevation: Floats, ice: Bytes, uneroded: Floats, temperature: Floats, rainfall: Floats, receivers: Ints, order: Ints, grid: Grid,
): void {
  const warmth = doubles(ice.length);
  for (let i = 0, count = ice.length; i < count; i++)
    warmth[i] = <f64>toFloat(temperature[i] + LAPSE_RATE * max(uneroded[i], 0)) - LAPSE_RATE * elevation[i];
  const end = arraysEnd;
  carveTroughs(elevation, iceFlux(elevation, warmth, rainfall, receivers, order, grid, OLD_SNOW_LINE, 0.55), receivers, order, grid);
  freeFrom(end);
  layIce(elevation, ice, iceFlux(elevation, warmth, rainfall, receivers, order, grid, SNOW_LINE, 1.6), grid);
}
