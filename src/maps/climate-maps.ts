import type { Color } from "../geology/ores.js";
import { bilinear } from "../math/grid.js";
import type { MapDrawing, Spot } from "./drawing.js";
import { temperatureAt } from "./land-maps.js";
import { paintShaded, PALE_WATER } from "./painting.js";
import { type LegendEntry, mix, type Ramp, rampColor, rampLegend, Strokes } from "./picture.js";

// biome-ignore format: a table
const TEMPERATURES: Ramp = [[-20, [70, 60, 150]], [-10, [80, 130, 200]], [0, [200, 228, 240]], [10, [170, 210, 130]], [20, [246, 200, 96]], [30, [200, 62, 48]]];
// biome-ignore format: a table
const RAINFALLS: Ramp = [[0, [176, 122, 70]], [250, [226, 198, 134]], [500, [214, 226, 160]], [1000, [116, 192, 150]], [2000, [44, 130, 176]], [4000, [46, 48, 130]]];
// biome-ignore format: a table
const EASTWARD_WINDS: Ramp = [[-8, [96, 140, 206]], [0, [238, 236, 228]], [8, [220, 122, 92]]];
const ARROW: Color = [36, 36, 44];
/** Pixels between arrows, and pixels of arrow for each m/s. */
const ARROW_GAP = 28;
const ARROW_LENGTH = 2.4;

/** Water is washed out, so that the coast shows. */
function paintField(drawing: MapDrawing, ramp: Ramp, valueAt: (spot: Spot) => number): Promise<void> {
  return paintShaded(drawing, 0.3, (spot) =>
    mix(rampColor(ramp, valueAt(spot)), PALE_WATER, spot.depth > 0 ? 0.65 : 0),
  );
}

export async function drawTemperature(drawing: MapDrawing): Promise<LegendEntry[]> {
  await paintField(drawing, TEMPERATURES, (spot) => temperatureAt(drawing, spot));
  return rampLegend(TEMPERATURES, "°C");
}

export async function drawRainfall(drawing: MapDrawing): Promise<LegendEntry[]> {
  const { map } = drawing.world;
  await paintField(drawing, RAINFALLS, ({ x, z }) => bilinear(map, map.layers.rainfall, x, z));
  return rampLegend(RAINFALLS, "mm a year");
}

export async function drawWind(drawing: MapDrawing): Promise<LegendEntry[]> {
  const { picture, world } = drawing;
  const { map } = world;
  const arrows = new Strokes(picture);
  await paintField(drawing, EASTWARD_WINDS, ({ x, z }) => bilinear(map, map.layers.windX, x, z));
  await drawing.forEachPixel(({ x, z }, i) => {
    const [column, row] = [i % picture.width, Math.floor(i / picture.width)];
    if (column % ARROW_GAP !== ARROW_GAP / 2 || row % ARROW_GAP !== ARROW_GAP / 2) return;
    const right = (bilinear(map, map.layers.windX, x, z) * ARROW_LENGTH) / 2;
    const down = (-bilinear(map, map.layers.windZ, x, z) * ARROW_LENGTH) / 2;
    const [tipX, tipY] = [column + right, row + down];
    arrows.add(column - right, row - down, tipX, tipY, 1);
    for (const side of [-0.35, 0.35])
      arrows.add(tipX, tipY, tipX - 0.6 * right + side * down, tipY - 0.6 * down - side * right, 1);
  });
  arrows.paint(ARROW);
  return [
    { label: "8 m/s from the east", color: EASTWARD_WINDS[0][1] },
    { label: "calm", color: EASTWARD_WINDS[1][1] },
    { label: "8 m/s from the west", color: EASTWARD_WINDS[2][1] },
  ];
}
