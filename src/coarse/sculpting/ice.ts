import { blurred, mapped } from "../../math/grid.js";
import { clamp, length2, lerp, pow, smoothstep } from "../../math/portable.js";
import type { Drainage } from "../erosion/stream-power.js";
import type { LayersWith } from "../map.js";
import { LAPSE_RATE } from "../physical.js";
import { scaleOf } from "../settings.js";
import type { CoarseWorld } from "../world.js";
import { carveBowl } from "./floors.js";

// Lengths are metres in the default world.
/** Where it is colder than this today, in °C, snow lasted all year in the ice age. */
const OLD_SNOW_LINE = 3.5;
/** Below this many °C, snow lasts all year now. */
const SNOW_LINE = -3;
/** The flux, in km² × °C, from which ice carves. */
const MIN_FLUX = 0.8;
const CIRQUE_RADIUS = 260;
const CIRQUE_SPACING = 2300;
const TONGUE_RUN = 3500;
const TARN_DEPTH = 22;
const THICKEST_ICE = 50;

/** The ice that passes each cell: what fell above the snow line, less what has melted below it. */
function iceFlux(
  { map, settings }: CoarseWorld,
  { receivers, order }: Drainage,
  warmth: (cell: number) => number,
  melting: number,
) {
  const { rainfall, elevation } = map.layers;
  const kilometres = map.cellSize / scaleOf(settings.size).horizontal / 1000;
  const flux = new Float32Array(order.length);
  for (let k = 0; k < order.length; k++) {
    const cell = order[k];
    if (elevation[cell] <= 0) continue;
    const degrees = warmth(cell);
    // A glacier melts over its whole width, which is many cells.
    const gained =
      degrees < 0 ? Math.min(-degrees, 5) * clamp(rainfall[cell] / 1100, 0.25, 1.3) * kilometres : -degrees * melting;
    flux[cell] = Math.max(flux[cell] + gained * kilometres, 0);
    if (receivers[cell] !== cell) flux[receivers[cell]] += flux[cell];
  }
  return flux;
}

/**
 * The ice age's glaciers widen and deepen their valleys, most where they were thickest, so a trough ends in a lake or a
 * fjord. Each starts in a cirque. Then today's ice fills the layer ice. `atSeaLevel` is in °C.
 */
export function glaciate(world: CoarseWorld<LayersWith<"ice">>, drainage: Drainage, atSeaLevel: Float32Array): void {
  const { map, settings } = world;
  const {
    resolution: side,
    cellSize,
    layers: { elevation },
  } = map;
  const { receivers, order } = drainage;
  const { horizontal, vertical } = scaleOf(settings.size);
  const cellsPer = horizontal / cellSize;
  const before = elevation.slice();
  const warmth = (cell: number): number => atSeaLevel[cell] - LAPSE_RATE * before[cell];
  const old = iceFlux(world, drainage, (cell) => warmth(cell) - OLD_SNOW_LINE, 0.55);
  const hills = blurred(
    mapped(before, (height) => Math.max(height, 0)),
    1200 * cellsPer,
  );
  const isFed = new Uint8Array(old.length);
  const momentum = new Float32Array(old.length);
  const cirques: number[] = [];
  for (let k = 0; k < order.length; k++) {
    const cell = order[k];
    if (old[cell] < MIN_FLUX) continue;
    // An ice sheet on a plain carves nothing, but a tongue from the hills goes on carving for a while.
    const confined = Math.max(smoothstep(110, 330, hills[cell] / vertical), momentum[cell]);
    momentum[receivers[cell]] = Math.max(momentum[receivers[cell]], confined * (1 - 1 / (TONGUE_RUN * cellsPer)));
    if (confined < 0.05) continue;
    isFed[receivers[cell]] = 1;
    const width = Math.min(230 * pow(old[cell], 0.24), 640);
    const deepened = 0.36 * (width - 190) * confined * vertical;
    carveBowl(elevation, side, cell, Math.max(before[cell], 0) - deepened, width * cellsPer, 0.3 * width * vertical);
    const isApart = (other: number): boolean =>
      length2((other % side) - (cell % side), Math.floor(other / side) - Math.floor(cell / side)) >
      CIRQUE_SPACING * cellsPer;
    if (!isFed[cell] && hills[cell] > 450 * vertical && cirques.every(isApart)) cirques.push(cell);
  }
  for (const cell of cirques) {
    let lip = cell;
    for (let step = 0; step < 0.9 * CIRQUE_RADIUS * cellsPer; step++) lip = receivers[lip];
    carveBowl(
      elevation,
      side,
      cell,
      Math.max(elevation[lip] - TARN_DEPTH * vertical, 1),
      CIRQUE_RADIUS * cellsPer,
      55 * vertical,
    );
  }

  const now = iceFlux(world, drainage, (cell) => warmth(cell) - SNOW_LINE, 1.6);
  const tongues = blurred(
    mapped(now, (flux) => smoothstep(0.1, 2.5, flux)),
    Math.max(130 * cellsPer, 1),
  );
  const surface = blurred(elevation, Math.max(250 * cellsPer, 1));
  const { ice } = map.layers;
  for (let i = 0; i < ice.length; i++) {
    if (elevation[i] <= 0 || tongues[i] < 0.01) continue;
    // Ice fills hollows, and leaves the crests standing out of it.
    const share = smoothstep(0.08, 0.24, tongues[i]) * smoothstep(-45, -5, (surface[i] - elevation[i]) / vertical);
    elevation[i] = lerp(
      elevation[i],
      clamp(surface[i], elevation[i], elevation[i] + Math.min(THICKEST_ICE * vertical, elevation[i] / 2)),
      share,
    );
    ice[i] = Math.round(100 * share);
  }
}
