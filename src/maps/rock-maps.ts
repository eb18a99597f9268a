import { TECTONIC_CONTEXTS, type TectonicContext } from "../geology/contexts.js";
import type { Color } from "../geology/ores.js";
import { bilinear } from "../math/grid.js";
import { hashUnit } from "../math/hash.js";
import type { Deposit } from "../queries/underground.js";
import type { MapDrawing } from "./drawing.js";
import { paintShaded, PALE_WATER, dominantValue, LegendBuilder } from "./painting.js";
import { distinctColor, type LegendEntry, mix, Strokes, tint } from "./picture.js";

const OUTLINE: Color = [34, 30, 34];
const CONTEXT_COLORS: Record<TectonicContext, Color> = {
  "stable-continental": [214, 202, 164],
  "continental-collision": [200, 96, 76],
  "subduction-zone": [156, 104, 180],
  "continental-rift": [112, 176, 104],
  "oceanic-spread": [72, 184, 190],
  "transform-fault": [236, 178, 66],
  "stable-oceanic": [104, 136, 184],
};

export async function drawPlates(drawing: MapDrawing): Promise<LegendEntry[]> {
  const { picture, world } = drawing;
  const { map } = world;
  const legend = new LegendBuilder();
  await paintShaded(drawing, 0.35, (pixel) => {
    const context = TECTONIC_CONTEXTS[dominantValue(map, map.layers.context, pixel)];
    const color = legend.count(context, CONTEXT_COLORS[context]);
    const ofPlate = mix(color, distinctColor(dominantValue(map, map.layers.plate, pixel)), 0.14);
    return mix(ofPlate, PALE_WATER, pixel.depth > 0 ? 0.45 : 0);
  });
  const plates = new Uint8Array(picture.width * picture.height);
  await drawing.forEachPixel((pixel, i) => {
    plates[i] = dominantValue(map, map.layers.plate, pixel);
    const differsFromWest = i % picture.width > 0 && plates[i] !== plates[i - 1];
    if (differsFromWest || (i >= picture.width && plates[i] !== plates[i - picture.width])) tint(picture, i, OUTLINE);
  });
  return [...legend.build(), { label: "plate boundary", color: OUTLINE }];
}

export async function drawGeology(drawing: MapDrawing): Promise<LegendEntry[]> {
  const { strata, tables } = drawing.generator;
  const legend = new LegendBuilder();
  await paintShaded(drawing, 0.35, ({ x, z, height, depth }) => {
    if (depth > 0) return PALE_WATER;
    const rock = tables.rockNames[strata.sample(x, height, z)];
    return legend.count(rock, tables.rocks[rock].color);
  });
  return legend.build();
}

/**
 * Metres between searches for ore. On a wide map the searches spread out, and find only a sample of the ore under land.
 */
const SEARCH_GAP = 200;
const MAX_SEARCHES_PER_SIDE = 64;
const PIXELS_PER_SAMPLE = 7;
const MIN_DOT_PIXELS = 3;

async function findOre({ world, region, picture, inSlices }: MapDrawing): Promise<Deposit[]> {
  const needed = Math.ceil(region.size / SEARCH_GAP);
  const isSample = needed > MAX_SEARCHES_PER_SIDE;
  const across = isSample ? Math.min(Math.ceil(picture.width / PIXELS_PER_SAMPLE), MAX_SEARCHES_PER_SIDE) : needed;
  const gap = region.size / across;
  const radius = Math.min(gap, SEARCH_GAP) * Math.SQRT1_2;
  const found = new Map<string, Deposit>();
  await inSlices(across * across, (k) => {
    // A sample is taken at scattered places, or its dots would stand in rows.
    const within = (axis: number): number => (isSample ? hashUnit(axis, k, 0) : 0.5);
    const x = region.x - region.size / 2 + ((k % across) + within(1)) * gap;
    const z = region.z - region.size / 2 + (Math.floor(k / across) + within(2)) * gap;
    if (isSample && bilinear(world.map, world.map.layers.elevation, x, z) < 0) return;
    const deposits = world.findDeposits({ x, z, radius });
    for (const deposit of isSample ? deposits.slice(0, 1) : deposits) found.set(deposit.id, deposit);
  });
  return [...found.values()];
}

export async function drawOre(drawing: MapDrawing): Promise<LegendEntry[]> {
  const { world, picture, metresPerPixel } = drawing;
  await paintShaded(drawing, 0.4, ({ depth }) => (depth > 0 ? [120, 140, 160] : [168, 166, 158]));
  const deposits = await findOre(drawing);
  const legend = new LegendBuilder();
  const ores = Object.keys(world.ores);
  const outlines = new Strokes(picture);
  const mark = (strokes: Strokes, { position, radius }: Deposit, extra: number): void => {
    const column = drawing.columnOf(position.x);
    const row = drawing.rowOf(position.z);
    strokes.add(column, row, column, row, Math.max(radius / metresPerPixel, MIN_DOT_PIXELS) + extra);
  };
  await drawing.inSlices(deposits.length, (k) => mark(outlines, deposits[k], 1));
  outlines.paint(OUTLINE);
  await drawing.inSlices(ores.length, (k) => {
    const dots = new Strokes(picture);
    const { color } = world.ores[ores[k]];
    for (const deposit of deposits.filter(({ ore }) => ore === ores[k])) {
      mark(dots, deposit, 0);
      legend.count(deposit.ore, color);
    }
    dots.paint(color);
  });
  return legend.build();
}
