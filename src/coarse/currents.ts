import { bilinear, blurred, coarsened, fillGrid, meanOf, quantile } from "../math/grid.js";
import { clamp, length2, lerp, smoothstep } from "../math/portable.js";
import { resample } from "../math/resample.js";
import { runKernel } from "../math/run-kernel.js";
import { latitudeAt } from "./climate.js";
import type { LayersWith } from "./map.js";
import type { CoarseWorld } from "./world.js";

const WORKING_RESOLUTION = 64;
/** Of the wind's speed, the current that it drives where nothing turns it. */
const DRIFT_SHARE = 0.025;
/** The speed of a gyre's faster water, in m/s. */
const GYRE_SPEED = 0.45;
/** The most °C by which a current warms or chills. */
const MAX_ANOMALY = 6;

/** Fills the layers currentX and currentZ. Water that comes from the pole, or wells up, chills and dries its shore. */
export function driveCurrents({ map, settings }: CoarseWorld<LayersWith<"currentX" | "currentZ">>): void {
  const { temperature, rainfall, elevation } = map.layers;
  const grid = coarsened(map, WORKING_RESOLUTION);
  const side = grid.resolution;
  const isSea = Uint8Array.from(resample(elevation, side), (height) => Number(height < 0));
  const sea = blurred(Float32Array.from(isSea), 1);
  const [windX, windZ] = [map.layers.windX, map.layers.windZ].map((wind) => resample(wind, side));
  const stream = new Float32Array(isSea.length);
  runKernel("findGyres", [stream], isSea, blurred(windX, 7));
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
  const changed = [temperature, rainfall, map.layers.currentX, map.layers.currentZ];
  runKernel("applyCurrents", changed, elevation, east, north, anomaly, meanOf(anomaly));
}
