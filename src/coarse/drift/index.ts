import { ABYSS, COLLISION, CRATON, RIFT, SPREAD, SUBDUCTION, TRANSFORM } from "../../geology/contexts.js";
import { blurred, coarsened, distanceField, fillGrid, type Grid, mapped, maximum } from "../../math/grid.js";
import { fbmOver } from "../../math/noise.js";
import { clamp, smoothstep } from "../../math/portable.js";
import { forkRandom, type Random } from "../../math/random.js";
import { runKernel } from "../../math/run-kernel.js";
import { quantize } from "../map.js";
import { DEFAULT_SIZE, gridIn, scaleOf, type TectonicSettings } from "../settings.js";
import type { CoarseWorld } from "../world.js";
import type { Crust } from "./crust.js";
import { runEpochs } from "./epochs.js";

/** Cells of crust across the default world, whatever the map's resolution. */
const SIDE = 128;
/** Metres of the highest young range, in the default world. */
const RANGE_HEIGHT = 2400;

/** The share of the world that is sea: as asked for, or by seed, and more often near the top of its range. */
export function seaRatioOf(seed: string, { seaRatio }: TectonicSettings): number {
  const roll = forkRandom(seed, "sea").float();
  return seaRatio ?? 0.685 - 0.21 * roll * (0.3 + 0.7 * roll * roll);
}

/** Turns the crust's history into smooth fields of uplift, stress and context. Heights are the default world's. */
function tectonicFieldsOf({ side, cells }: Crust) {
  const { plate, thickness, age, worn, suture, crumpled, melted, sunk, torn } = cells;
  const isBorder = (i: number): boolean =>
    i % side < side - 1 && i < plate.length - side && (plate[i] !== plate[i + 1] || plate[i] !== plate[i + side]);
  const fromBorder = distanceField(side, isBorder);
  const core = blurred(crumpled, 5);
  const flanks = blurred(crumpled, 10);
  const folded = mapped(core, (cells, i) => Math.sqrt(0.5 * cells + flanks[i] + 0.04) - 0.2);
  const gain = RANGE_HEIGHT / Math.max(maximum(folded), 1);
  const old = blurred(worn, 2);
  const arc = blurred(melted, 2);
  const trench = blurred(sunk, 1);
  const rift = blurred(torn, 2);
  const shoulders = blurred(torn, 6);
  const continent = blurred(thickness, 1);
  const youth = blurred(
    mapped(age, (steps) => smoothstep(9, 0, steps)),
    2,
  );
  const young = mapped(folded, (height) => (gain * height * height) / (height + 0.3));
  const uplift = mapped(young, (height, i) => {
    const worn = 900 * smoothstep(0, 1.3, old[i]) * continent[i];
    const volcanic = 800 * smoothstep(0, 1.6, arc[i]) - 1500 * smoothstep(0, 3, trench[i]) * (1 - 0.8 * continent[i]);
    const stretched = 900 * continent[i] * Math.max(shoulders[i] - rift[i], 0) + 500 * youth[i] * (1 - continent[i]);
    return Math.sqrt(height * height + worn * worn) + volcanic + stretched;
  });
  return {
    crust: mapped(continent, (share) => 2 * share - 1),
    uplift,
    stress: mapped(young, (height, i) => clamp(height / 1200 + 0.6 * arc[i] + 0.3 * trench[i] + 0.4 * rift[i], 0, 1)),
    // Folds follow old seams as they do living ones.
    boundaryDistance: blurred(
      distanceField(side, (i) => suture[i] > 0 || isBorder(i)),
      2,
    ),
    /** A weight for each of these contexts. A place gets the context with the greatest weight above 1. */
    contextWeights: [
      [COLLISION, mapped(young, (height, i) => Math.max(height / 130, (old[i] * continent[i]) / 0.13))],
      [
        SUBDUCTION,
        blurred(
          mapped(arc, (cells, i) => 7 * cells + 3 * trench[i]),
          2,
        ),
      ],
      [RIFT, mapped(rift, (share, i) => 9 * share * continent[i])],
      [SPREAD, mapped(youth, (share, i) => 2.5 * share * (1 - continent[i]))],
      [TRANSFORM, mapped(fromBorder, (cells) => 1.4 - 0.14 * cells)],
    ] as const,
  };
}

/** Steps plates through time, and fills the layers plate, context, crust, stress, uplift and boundaryDistance. */
export function driftPlates({ map, settings }: CoarseWorld, landform: TectonicSettings, random: Random): void {
  const { layers } = map;
  const { horizontal, vertical } = scaleOf(settings.size);
  const spans = settings.size / horizontal / DEFAULT_SIZE;
  const side = 2 * Math.round((SIDE * spans) / 2);
  const plates = landform.plates ?? Math.round(7 * spans * spans);
  const crust = runEpochs(random, side, spans, plates, 1 - seaRatioOf(settings.seed, landform));
  const { contextWeights, ...fields } = tectonicFieldsOf(crust);

  // Plates only slide, so the whole is bent, as if they had turned too.
  const grid: Grid = { resolution: side, cellSize: settings.size / (side - 1), origin: -settings.size / 2 };
  const working = coarsened(map, side);
  const [warpX, warpZ] = [0, 1].map(() => {
    const noise = fbmOver(working, random, 22000 * horizontal, 3, 0.4);
    return fillGrid(working, (_x, _z, i) => 2400 * horizontal * noise[i]);
  });
  const bend = (field: Float32Array, layer: Float32Array): Float32Array => {
    runKernel("bend", [layer], field, gridIn(settings, grid), gridIn(settings, working), warpX, warpZ);
    return layer;
  };
  const units = { crust: 1, stress: 1, uplift: vertical, boundaryDistance: grid.cellSize };
  for (const name of Object.keys(units) as (keyof typeof units)[])
    bend(
      mapped(fields[name], (value) => value * units[name]),
      layers[name],
    );
  quantize(layers.uplift, 1);
  runKernel(
    "bendPlates",
    [layers.plate],
    crust.cells.plate,
    gridIn(settings, grid),
    gridIn(settings, map),
    warpX,
    warpZ,
  );
  runKernel("settleLayers", [layers.context, layers.crust, layers.stress, layers.boundaryDistance], CRATON, ABYSS);
  const weights = new Float32Array(layers.context.length);
  const strongest = weights.slice().fill(1);
  for (const [context, field] of contextWeights)
    runKernel("claimContext", [layers.context, strongest], context, bend(field, weights));
}
