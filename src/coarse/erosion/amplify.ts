import { blurred, fillGrid } from "../../math/grid.js";
import { fbm } from "../../math/noise.js";
import { lerp, smoothstep } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { footprintOf, outward } from "../landforms/heightmap.js";
import type { HeightmapSettings } from "../landforms/settings.js";
import type { CoarseWorld } from "../world.js";
import { breachHollows, inciseStreams } from "./breach.js";
import { carveValleys } from "./valleys.js";

const ROUNDS = 4;
/** Of the spacing of the samples: the highest dam that sampling can have put across a gorge. */
const DAM_SHARE = 0.8;
/** Of the relief around a cell, the most that streams may take from it. */
const CUT_SHARE = 0.45;
const ERODIBILITY = 0.035;
const MARGIN_ERODIBILITY = 0.2;
/** Of the margin's height, the most that its valleys take. */
const MARGIN_CUT = 0.75;

/**
 * Stream power for land that must keep its shape. Streams deepen the valleys that are there, by less than the
 * samples could have shown, and cut through the false dams that sampling leaves. In the margin they are free.
 */
export function amplifyHeightmap(
  { map, settings }: CoarseWorld,
  landform: HeightmapSettings,
  strength: number,
  random: Random,
): void {
  const { elevation } = map.layers;
  const { resolution: side, cellSize } = map;
  const footprint = footprintOf(landform, settings.size, map);
  const spacing = Math.max(footprint.spacing, cellSize);
  const freedom = fillGrid(map, (x, z) => smoothstep(0, 0.4, outward(footprint, x, z)));
  const key = random.int32();
  carveValleys(map, elevation, {
    floor: elevation.map((height, i) => height * (1 - MARGIN_CUT * freedom[i])),
    mostCut: spacing,
    erodibility: strength * MARGIN_ERODIBILITY,
    key,
  });
  const slopes = elevation.map((_, i) => {
    const fall = Math.abs(elevation[i + 1] - elevation[i - 1]) + Math.abs(elevation[i + side] - elevation[i - side]);
    return elevation[i] > 0 ? Math.min(fall / (2 * cellSize), 1.2) : 0;
  });
  const steepness = blurred(slopes, 1);
  // Smooth slopes would give straight, parallel streams.
  const grain = fbm(random, 5 * cellSize, 2);
  const roughened = fillGrid(map, (x, z, i) => {
    if (elevation[i] <= 0) return elevation[i];
    const swell = 0.12 * Math.min(spacing, 4 * cellSize) * Math.min(strength, 1);
    return Math.max(elevation[i] + swell * steepness[i] * grain(x, z), elevation[i] / 2);
  });
  elevation.set(roughened);
  const floor = elevation.map((height, i) => height - CUT_SHARE * strength * steepness[i] * spacing);
  const mostCut = (cell: number): number => lerp(DAM_SHARE * spacing, elevation[cell], freedom[cell]);
  breachHollows(elevation, cellSize, mostCut);
  for (let round = 0; round < ROUNDS; round++) inciseStreams(elevation, floor, () => strength * ERODIBILITY, key);
}
