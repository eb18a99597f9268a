import { blurred, fillGrid, type Grid } from "../../math/grid.js";
import { fbm } from "../../math/noise.js";
import { clamp, length2, lerp, smoothstep } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { footprintOf, outward } from "../landforms/heightmap.js";
import type { HeightmapSettings } from "../landforms/settings.js";
import type { CoarseWorld } from "../world.js";
import { breachHollows, inciseStreams } from "./breach.js";
import { carveValleys } from "./valleys.js";

const ROUNDS = 4;
/** Of the spacing of the samples: the highest dam that sampling can have put across a gorge. */
const DAM_SHARE = 0.8;
/** Of the fall between two samples, the most that streams may take. */
const CUT_SHARE = 0.45;
const ERODIBILITY = 0.035;
const VALLEY_ERODIBILITY = 0.2;
/** The largest share of the margin's height that new valleys cut. */
const MARGIN_CUT = 0.75;
/** The largest share of a smooth heightmap's relief that new valleys cut. */
const BARE_CUT = 0.075;
/** Blurs that span this share of the map tell whether it has valleys of its own, and give back what new ones took. */
const VALLEY_SPAN = 1 / 64;
/** How much a blur changes land that has valleys, and land that has none, as a share of the fall across it. */
const TEXTURE_RANGE = [0.23, 0.14];

function slopesOf({ resolution: side, cellSize }: Grid, heights: Float32Array): Float32Array {
  return heights.map((height, i) => {
    const fall = length2(heights[i + 1] - heights[i - 1], heights[i + side] - heights[i - side]);
    return height > 0 ? Math.min(fall / (2 * cellSize), 1.2) || 0 : 0;
  });
}

/** Metres of valley that a heightmap lacks: none for a survey, and a share of its relief for land painted with a soft brush. */
function missingValleys(map: Grid, heights: Float32Array, freedom: Float32Array): number {
  const radius = Math.max(Math.round(map.resolution * VALLEY_SPAN), 1);
  const smooth = blurred(heights, radius);
  const slopes = slopesOf(map, smooth);
  const nearMargin = blurred(freedom, radius);
  let texture = 0;
  let fall = 0;
  let lowest = Number.POSITIVE_INFINITY;
  let highest = 0;
  for (let i = 0; i < heights.length; i++) {
    if (nearMargin[i] > 1e-3 || heights[i] <= 0) continue;
    texture += Math.abs(heights[i] - smooth[i]);
    fall += slopes[i] * radius * map.cellSize;
    lowest = Math.min(lowest, heights[i]);
    highest = Math.max(highest, heights[i]);
  }
  return fall > 0 ? BARE_CUT * (highest - lowest) * smoothstep(TEXTURE_RANGE[0], TEXTURE_RANGE[1], texture / fall) : 0;
}

/**
 * Cuts valleys into the margin and into bare slopes, which get back between them what they lost, and so keep their
 * height. Returns the most that a bare slope was moved, in metres.
 */
function addValleys(
  { map }: CoarseWorld,
  freedom: Float32Array,
  spacing: number,
  strength: number,
  key: number,
): number {
  const { elevation } = map.layers;
  const before = elevation.slice();
  const depth = strength * missingValleys(map, elevation, freedom);
  const floor = before.map(
    (height, i) => height - lerp(Math.min(depth, MARGIN_CUT * height), MARGIN_CUT * height, freedom[i]),
  );
  carveValleys(map, elevation, { floor, maxCut: spacing, erodibility: strength * VALLEY_ERODIBILITY, key });
  const lost = blurred(
    before.map((height, i) => Math.min(height - elevation[i], depth)),
    map.resolution * VALLEY_SPAN,
  );
  for (let i = 0; i < elevation.length; i++) elevation[i] += clamp(lost[i], 0, Math.max(elevation[i], 0) / 2);
  return depth;
}

/**
 * Stream power for land that must keep its shape. Streams deepen the valleys that are there, by less than the
 * samples could have shown, and cut through the false dams that sampling leaves. In the margin they are free.
 */
export function amplifyHeightmap(
  world: CoarseWorld,
  landform: HeightmapSettings,
  strength: number,
  random: Random,
): void {
  const { map, settings } = world;
  const { elevation } = map.layers;
  const { cellSize } = map;
  const footprint = footprintOf(landform, settings.size, map);
  const spacing = Math.max(footprint.spacing, cellSize);
  const freedom = fillGrid(map, (x, z) => smoothstep(0, 0.4, outward(footprint, x, z)));
  const key = random.int32();
  const moved = addValleys(world, freedom, spacing, strength, key);

  // Smooth slopes would give straight, parallel streams.
  const steepness = blurred(slopesOf(map, elevation), 1);
  const grain = fbm(random, 5 * cellSize, 2);
  const swell = 0.12 * Math.min(spacing, 4 * cellSize) * Math.min(strength, 1);
  elevation.set(
    fillGrid(map, (x, z, i) =>
      elevation[i] > 0 ? Math.max(elevation[i] + swell * steepness[i] * grain(x, z), elevation[i] / 2) : elevation[i],
    ),
  );
  const floor = elevation.map(
    (height, i) => height - CUT_SHARE * strength * steepness[i] * Math.min(spacing, 4 * cellSize),
  );
  breachHollows(elevation, cellSize, (cell) => lerp(DAM_SHARE * spacing + moved, elevation[cell], freedom[cell]));
  for (let round = 0; round < ROUNDS; round++) inciseStreams(elevation, floor, strength * ERODIBILITY, key);
}
