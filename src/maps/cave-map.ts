import { type CaveKind, type CavePlan, DISTRICT } from "../geology/caves/plan.js";
import type { Color } from "../geology/ores.js";
import type { MapDrawing } from "./drawing.js";
import { paintShaded, LegendBuilder } from "./painting.js";
import { type LegendEntry, Strokes } from "./picture.js";

const LAND = { dry: [176, 172, 162], soluble: [222, 212, 176], wet: [120, 140, 160] } as const;
const PASSAGES: Record<CaveKind, Color> = { karst: [44, 30, 96], "lava-tube": [170, 40, 20] };
const ENTRANCE: Color = [255, 150, 0];
const MIN_PASSAGE_PIXELS = 2;
const ENTRANCE_PIXELS = 5;
/** Metres a pixel from which a cave is too small for its sinkholes to be told apart. */
const FAR_SCALE = 20;

async function plansOn({ generator: { caves }, world, region, inSlices }: MapDrawing): Promise<CavePlan[]> {
  const [[west, east], [south, north]] = [region.x, region.z].map((middle) =>
    [Math.max(middle - region.size / 2, -world.size / 2), Math.min(middle + region.size / 2, world.size / 2)].map(
      (edge) => Math.floor(edge / DISTRICT),
    ),
  );
  const across = Math.max(east - west + 1, 0);
  const plans: CavePlan[] = [];
  await inSlices(caves.exist ? across * (north - south + 1) : 0, (k) => {
    const plan = caves.planAt((west + (k % across)) * DISTRICT, (south + Math.floor(k / across)) * DISTRICT);
    if (plan) plans.push(plan);
  });
  return plans;
}

export async function drawCaves(drawing: MapDrawing): Promise<LegendEntry[]> {
  const { picture, metresPerPixel } = drawing;
  const { strata, tables } = drawing.generator;
  const legend = new LegendBuilder();
  await paintShaded(drawing, 0.4, ({ x, z, height, depth }) => {
    if (depth > 0) return LAND.wet;
    const { soluble } = tables.rocks[tables.rockNames[strata.sample(x, height, z)]];
    return soluble ? legend.count("soluble rock", LAND.soluble) : legend.count("other rock", LAND.dry);
  });
  const strokes = { karst: new Strokes(picture), "lava-tube": new Strokes(picture), entrances: new Strokes(picture) };
  for (const { kind, shapes, entrances } of await plansOn(drawing)) {
    legend.count(kind === "karst" ? "karst cave" : "lava tube", PASSAGES[kind]);
    for (const { from, to } of shapes.filter(({ shape }) => shape === "passage")) {
      const width = Math.max((from.radius + to.radius) / metresPerPixel, MIN_PASSAGE_PIXELS);
      strokes[kind].add(
        drawing.columnOf(from.x),
        drawing.rowOf(from.z),
        drawing.columnOf(to.x),
        drawing.rowOf(to.z),
        width,
      );
    }
    for (const { x, z } of metresPerPixel < FAR_SCALE ? entrances : []) {
      legend.count("entrance", ENTRANCE);
      strokes.entrances.add(
        drawing.columnOf(x),
        drawing.rowOf(z),
        drawing.columnOf(x),
        drawing.rowOf(z),
        ENTRANCE_PIXELS,
      );
    }
  }
  for (const kind of ["karst", "lava-tube"] as const) strokes[kind].paint(PASSAGES[kind]);
  strokes.entrances.paint(ENTRANCE);
  return legend.build();
}
