import type { Color } from "../geology/ores.js";
import { bilinear } from "../math/grid.js";
import type { MapDrawing, PixelSample } from "./drawing.js";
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
// biome-ignore format: a table
const NORTHWARD_CURRENTS: Ramp = [[-0.5, [96, 140, 206]], [0, [222, 232, 236]], [0.5, [220, 122, 92]]];
const LAND: Color = [176, 170, 150];

/** Water is washed out, so that the coast shows. */
function paintField(drawing: MapDrawing, ramp: Ramp, valueAt: (pixel: PixelSample) => number): Promise<void> {
  return paintShaded(drawing, 0.3, (pixel) =>
    mix(rampColor(ramp, valueAt(pixel)), PALE_WATER, pixel.depth > 0 ? 0.65 : 0),
  );
}

export async function drawTemperature(drawing: MapDrawing): Promise<LegendEntry[]> {
  await paintField(drawing, TEMPERATURES, (pixel) => temperatureAt(drawing, pixel));
  return rampLegend(TEMPERATURES, "°C");
}

export async function drawRainfall(drawing: MapDrawing): Promise<LegendEntry[]> {
  const { map } = drawing.world;
  await paintField(drawing, RAINFALLS, ({ x, z }) => bilinear(map, map.layers.rainfall, x, z));
  return rampLegend(RAINFALLS, "mm a year");
}

/** `length` is the pixels of arrow for each m/s. */
async function drawArrows(
  drawing: MapDrawing,
  east: Float32Array,
  north: Float32Array,
  gap: number,
  length: number,
): Promise<void> {
  const { picture, world } = drawing;
  const arrows = new Strokes(picture);
  await drawing.forEachPixel(({ x, z }, i) => {
    const column = i % picture.width;
    const row = Math.floor(i / picture.width);
    if (column % gap !== gap / 2 || row % gap !== gap / 2) return;
    const [right, down] = [bilinear(world.map, east, x, z), -bilinear(world.map, north, x, z)].map(
      (speed) => (speed * length) / 2,
    );
    if (right === 0 && down === 0) return;
    const tipX = column + right;
    const tipY = row + down;
    arrows.add(column - right, row - down, tipX, tipY, 1);
    for (const side of [-0.35, 0.35])
      arrows.add(tipX, tipY, tipX - 0.6 * right + side * down, tipY - 0.6 * down - side * right, 1);
  });
  arrows.paint(ARROW);
}

export async function drawCurrents(drawing: MapDrawing): Promise<LegendEntry[]> {
  const { map } = drawing.world;
  // Generator 1's sea is still.
  const { currentX = new Float32Array(map.layers.windX.length), currentZ = currentX } = map.layers;
  await paintShaded(drawing, 0.3, ({ x, z, depth }) =>
    depth > 0 ? rampColor(NORTHWARD_CURRENTS, bilinear(map, currentZ, x, z)) : LAND,
  );
  await drawArrows(drawing, currentX, currentZ, 16, 22);
  return [
    { label: "0.5 m/s southward", color: NORTHWARD_CURRENTS[0][1] },
    { label: "0.5 m/s northward", color: NORTHWARD_CURRENTS[2][1] },
    { label: "land", color: LAND },
  ];
}

export async function drawWind(drawing: MapDrawing): Promise<LegendEntry[]> {
  const { map } = drawing.world;
  await paintField(drawing, EASTWARD_WINDS, ({ x, z }) => bilinear(map, map.layers.windX, x, z));
  await drawArrows(drawing, map.layers.windX, map.layers.windZ, 28, 2.4);
  return [
    { label: "8 m/s from the east", color: EASTWARD_WINDS[0][1] },
    { label: "calm", color: EASTWARD_WINDS[1][1] },
    { label: "8 m/s from the west", color: EASTWARD_WINDS[2][1] },
  ];
}
