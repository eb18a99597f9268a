import { bilinear, blurred, coarsened, fillGrid, type Grid, meanOf, quantile } from "../math/grid.js";
import { clamp, length2, lerp, smoothstep } from "../math/portable.js";
import { resample } from "../math/resample.js";
import { latitudeAt } from "./climate.js";
import { type LayersWith, quantize } from "./map.js";
import type { CoarseWorld } from "./world.js";

const WORKING_RESOLUTION = 64;
const SWEEPS = 90;
const OVER_RELAXATION = 1.6;
/** Per cell: how hard the planet's spin crowds a gyre against the west of its basin. */
const WESTWARD_CROWDING = 0.16;
/** Of the wind's speed, the current that it drives where nothing turns it. */
const DRIFT_SHARE = 0.025;
/** The speed of a gyre's faster water, in m/s. */
const GYRE_SPEED = 0.45;
/** The most °C by which a current warms or chills. */
const MAX_ANOMALY = 6;

/** Stommel's gyres, as a stream function that is level along every coast. */
function gyres({ resolution: side }: Grid, isSea: Uint8Array, windX: Float32Array): Float32Array {
  const stream = new Float32Array(isSea.length);
  const curl = windX.map((_, i) => windX[i - side] - windX[i + side] || 0);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let i = side; i < stream.length - side; i++) {
      // To the east and the west the sea goes on.
      if (i % side === 0 || i % side === side - 1) stream[i] = stream[i % side === 0 ? i + 1 : i - 1];
      if (!isSea[i] || i % side === 0 || i % side === side - 1) continue;
      const around = stream[i + 1] + stream[i - 1] + stream[i + side] + stream[i - side];
      const wanted = (around + WESTWARD_CROWDING * (stream[i + 1] - stream[i - 1]) - curl[i]) / 4;
      stream[i] += OVER_RELAXATION * (wanted - stream[i]);
    }
  }
  return stream;
}

/** Fills the layers currentX and currentZ. Water that comes from the pole, or wells up, chills and dries its shore. */
export function driveCurrents({ map, settings }: CoarseWorld<LayersWith<"currentX" | "currentZ">>): void {
  const { temperature, rainfall, elevation } = map.layers;
  const grid = coarsened(map, WORKING_RESOLUTION);
  const side = grid.resolution;
  const isSea = Uint8Array.from(resample(elevation, side), (height) => Number(height < 0));
  const sea = blurred(Float32Array.from(isSea), 1);
  const [windX, windZ] = [map.layers.windX, map.layers.windZ].map((wind) => resample(wind, side));
  const stream = gyres(grid, isSea, blurred(windX, 7));
  const turning = [
    stream.map((_, i) => stream[i - side] - stream[i + side] || 0),
    stream.map((_, i) => stream[i + 1] - stream[i - 1] || 0),
  ];
  const speeds = turning[0].map((east, i) => length2(east, turning[1][i]));
  const gain = GYRE_SPEED / Math.max(quantile(speeds, 0.9), 1);
  const [east, north] = [windX, windZ].map((wind, axis) =>
    wind.map((speed, i) => isSea[i] * (gain * turning[axis][i] + DRIFT_SHARE * speed * smoothstep(0.6, 1, sea[i]))),
  );

  const share = clamp(Math.abs(settings.climate.latitude[1] - settings.climate.latitude[0]) / 40, 0.2, 1);
  const ofWater = fillGrid(grid, (x, z, i) => {
    if (!isSea[i]) return 0;
    const poleward = clamp(latitudeAt(settings, z) / 8, -1, 1);
    let fromX = x;
    let fromZ = z;
    for (let step = 0; step < 10; step++) {
      const dx = bilinear(grid, east, fromX, fromZ);
      const dz = bilinear(grid, north, fromX, fromZ);
      fromX -= 3 * grid.cellSize * dx;
      fromZ -= 3 * grid.cellSize * dz;
    }
    const carried = (0.55 * poleward * (z - fromZ)) / grid.cellSize;
    // The wind pushes water to its right in the north, and to its left in the south; off a coast, the deep replaces it.
    const offshore =
      poleward * (windZ[i] * (sea[i + 1] - sea[i - 1]) - windX[i] * (sea[i + side] - sea[i - side])) || 0;
    return clamp(share * (carried - 1.1 * Math.max(offshore, 0)), -MAX_ANOMALY, MAX_ANOMALY);
  });
  const spread = blurred(ofWater, 3);
  const reach = blurred(Float32Array.from(isSea), 3);
  const anomaly = spread.map((degrees, i) =>
    lerp(degrees / (reach[i] + 0.06), ofWater[i], 0.5 * smoothstep(0.8, 1, sea[i])),
  );
  // Currents move heat, and make none.
  const mean = meanOf(anomaly);
  const fine = resample(anomaly, map.resolution);
  const { currentX, currentZ } = map.layers;
  resample(east, map.resolution, currentX);
  resample(north, map.resolution, currentZ);
  for (let i = 0; i < fine.length; i++) {
    temperature[i] += fine[i] - mean;
    const stilled = smoothstep(-0.3, -3.5, fine[i]) * smoothstep(6, 15, temperature[i]);
    rainfall[i] = Math.max(Math.floor(rainfall[i] * (1 + 0.08 * Math.max(fine[i], 0) - 0.86 * stilled)), 10);
    if (elevation[i] >= 0) currentX[i] = currentZ[i] = 0;
  }
  quantize(temperature, 1 / 16);
  for (const layer of [currentX, currentZ]) quantize(layer, 1 / 128);
}
