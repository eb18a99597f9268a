import { ABYSS, COLLISION, CRATON } from "../../geology/contexts.js";
import {
  blurred,
  coarsened,
  distanceField,
  fillGrid,
  type Grid,
  mapped,
  maximum,
  quantile,
  everyNth,
} from "../../math/grid.js";
import { fbmOver, ridged } from "../../math/noise.js";
import { bell, clamp, lerp, smoothstep } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { resample } from "../../math/resample.js";
import { seaRatioOf } from "../drift/index.js";
import { findRegions } from "../regions.js";
import { DROWNED_SHARE } from "../sculpting/coasts.js";
import { scaleOf, type TectonicSettings } from "../settings.js";
import type { CoarseWorld } from "../world.js";
import { raiseArcs } from "./arcs.js";
import { edgeFraction, sinkRim } from "./coast.js";
import { shareOf } from "./provinces.js";
import { aboveSea, coastDistance, levelForSea } from "./sea-level.js";
import { seaFloor } from "./tectonic.js";

// Lengths and heights here are metres in the default world.
const WORKING_RESOLUTION = 192;
/** The share of the land under ranges and their foothills. */
const RANGE_SHARE = 0.34;
/** The share of the land under plateaus. */
const PLATEAU_SHARE = 0.13;
const NECK_WIDTH = 7500;
const PLATEAU_HEIGHT = 430;

/** Where two large landmasses are joined by a neck no wider than `neck` cells, the sea breaks through it. */
function openStrait(field: Float32Array, coast: number, neck: number): void {
  const side = Math.sqrt(field.length);
  const ashore = distanceField(side, (i) => field[i] <= coast);
  const { labels, sizes } = findRegions(side, (i) => ashore[i] > neck / 2);
  const [first, second] = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a] || a - b);
  if (second === undefined || sizes[second] < 0.17 * sizes[first]) return;
  const a = distanceField(side, (i) => labels[i] === first);
  const b = distanceField(side, (i) => labels[i] === second);
  for (let i = 0; i < field.length; i++)
    field[i] = lerp(field[i], Math.min(field[i], coast - 0.3), bell((a[i] - b[i]) / (1.3 * neck)));
}

/** 0 at the coast and about 1 well inland: thick crust and raised belts, frayed by noise. */
function drawCoasts({ map, settings }: CoarseWorld, grid: Grid, uplift: Float32Array, sea: number, random: Random) {
  const { horizontal } = scaleOf(settings.size);
  const crust = resample(map.layers.crust, grid.resolution);
  const broad = blurred(crust, (2500 * horizontal) / grid.cellSize);
  const outline = fbmOver(grid, random, 13000 * horizontal, 5, 0.58);
  const gulfs = fbmOver(grid, random, 15000 * horizontal, 3, 0.4);
  const field = fillGrid(grid, (x, z, i) => {
    // Land that drifted too far out ends in capes and gulfs, and not along the edge.
    const edge = edgeFraction(x, z, settings.size);
    const drowning = 2.6 * smoothstep(0.8, 1.16, edge + 0.27 * gulfs[i]) + 2.5 * smoothstep(0.92, 1.04, edge);
    return 0.35 * crust[i] + 0.4 * broad[i] + clamp(uplift[i] / 1000, -0.6, 0.8) + 0.62 * outline[i] - drowning;
  });
  openStrait(field, quantile(field, sea), (NECK_WIDTH * horizontal) / grid.cellSize);
  const inland = aboveSea(field, levelForSea(field, sea));
  // Every remaining sea gets a deep part, by which later stages tell it from a hollow.
  const offshore = blurred(
    distanceField(grid.resolution, (i) => inland[i] > 0),
    1,
  );
  // Mud smooths the sea floor.
  const muddied = blurred(inland, (1300 * horizontal) / grid.cellSize);
  return mapped(inland, (value, i) =>
    value > 0
      ? value
      : Math.min(
          lerp(value, muddied[i], smoothstep(0, 2, offshore[i])),
          -0.36 * smoothstep(0, 1700 * horizontal, offshore[i] * grid.cellSize),
        ),
  );
}

/** Land from the plates' history: young ranges and worn ones, plateaus behind them, and plains that swell inland. */
export function shapeContinents(world: CoarseWorld, landform: TectonicSettings, random: Random): void {
  const { map, settings } = world;
  const { horizontal, vertical } = scaleOf(settings.size);
  const grid = coarsened(map, WORKING_RESOLUTION);
  const uplift = resample(map.layers.uplift, grid.resolution).map((metres) => metres / vertical);
  const stress = resample(map.layers.stress, grid.resolution);
  const land =
    (1 - seaRatioOf(settings.seed, landform)) / (settings.erosion.type === "stream-power" ? 1 - DROWNED_SHARE : 1);
  const inland = drawCoasts(world, grid, uplift, 1 - land, random);
  const perCell = grid.cellSize / horizontal;
  const ashore = coastDistance(grid.resolution, (i) => inland[i] > 0, 1).map((cells) => Math.max(cells * perCell, 0));
  const topOfLand = (values: Float32Array, share: number): number =>
    quantile(
      everyNth(values, 3, (i) => inland[i] > 0),
      1 - share,
    );

  const lift = mapped(uplift, (metres, i) => Math.max(metres, 0) * smoothstep(-500, 2500 + 1.5 * metres, ashore[i]));
  const foot = Math.max(topOfLand(lift, RANGE_SHARE), 120);
  const craton = shareOf(world, grid, CRATON, 1500);
  const folded = shareOf(world, grid, COLLISION, 1200);
  const hinterland = blurred(lift, 5000 / perCell);
  const domes = fbmOver(grid, random, 30000 * horizontal, 2);
  const swells = fbmOver(grid, random, 14000 * horizontal, 3, 0.4);
  const crests = ridged(random, 12000 * horizontal, 2);
  const doming = mapped(inland, (share, i) =>
    share > 0 ? craton[i] + 0.45 * domes[i] + hinterland[i] / 2500 + 0.5 * smoothstep(0, 5000, ashore[i]) : 0,
  );
  const threshold = topOfLand(doming, PLATEAU_SHARE);

  const maturity = new Float32Array(inland.length).fill(0.7);
  const elevation = fillGrid(grid, (x, z, i) => {
    const swell = swells[i];
    if (inland[i] <= 0) return seaFloor(inland[i], 0.6 * uplift[i], swell);
    const beyondFoot = Math.max(lift[i] - 0.7 * foot, 0);
    const massifs = beyondFoot > 0 ? lerp(1, 0.7 + 0.5 * crests(x, z), clamp(stress[i], 0, 1)) : 1;
    const range = 0.3 * lift[i] + (massifs * beyondFoot * beyondFoot) / (beyondFoot + 0.4 * foot);
    const upland = 10 + 260 * smoothstep(0.03, 0.7, swell) + 170 * folded[i];
    const rolling = range + 20 * Math.min(inland[i], 1) + upland * smoothstep(-600, 4200, ashore[i]);
    const plateau = smoothstep(-0.3, 0.04, doming[i] - threshold) * smoothstep(0, 3000, ashore[i]);
    maturity[i] = lerp(lerp(0.6, 1, smoothstep(0.5 * foot, 1.5 * foot, lift[i])), 0.1, smoothstep(0, 0.4, plateau));
    return lerp(rolling, Math.max(rolling, PLATEAU_HEIGHT + 40 * swell), plateau);
  });
  const peak = random.range(2350, 2500);
  const highest = maximum(elevation);
  for (let i = 0; i < elevation.length; i++)
    elevation[i] *=
      vertical *
      lerp(1, peak / highest, smoothstep(Math.min(PLATEAU_HEIGHT, highest / 2), 1.2 * highest, elevation[i]));
  resample(elevation, map.resolution, map.layers.elevation);
  resample(maturity, map.resolution, map.layers.maturity);
  // Cones are younger than the valleys, so where rivers are to cut the land they come afterwards.
  if (settings.erosion.type !== "stream-power") raiseArcs(world);
  sinkRim(map, settings.size, map.resolution / 40);
  const { context } = map.layers;
  for (let i = 0; i < context.length; i++) if (context[i] === ABYSS && map.layers.elevation[i] > 0) context[i] = CRATON;
}
