import { columnRow } from "../geology/bedding.js";
import { CRATON } from "../geology/contexts.js";
import { bilinear, blendCell } from "../math/grid.js";
import { hash2 } from "../math/hash.js";
import { clamp, lerp, smoothstep } from "../math/portable.js";
import { type BedProfile, setbackAt } from "./benches.js";
import { type Canvas, parentSide } from "./canvas.js";
import type { Terrain } from "./patch.js";
import { restingSoil } from "./soil.js";
import { upsampleCubic, upsampleGreatest, upsampleLinear } from "./upsample.js";
import type { GroundWindow } from "./window.js";

/** Even a plain has swells as steep as this. */
const LEAST_RELIEF = 0.035;
const BENCH_GAIN = 3.1;
const BEND_CELLS = 7;
export const CHARACTER_WAVELENGTH = 900;

/** Doubles the parent's fields into the canvas, and measures its slope. */
export function inherit(canvas: Canvas, terrain: Terrain, parent: GroundWindow): void {
  const { side, cell, height, slope } = canvas;
  upsampleCubic(parent.height, height, side, canvas.scratch[0]);
  upsampleLinear(parent.soil, canvas.soil, side);
  upsampleLinear(parent.scree, canvas.scree, side);
  upsampleGreatest(parent.flow, canvas.flow, side);
  if (canvas.rules.bend > 0) bend(canvas, terrain);
  for (let i = side; i < height.length - side; i++) {
    const dx = height[i + 1] - height[i - 1];
    const dz = height[i + side] - height[i - side];
    slope[i] = Math.sqrt(dx * dx + dz * dz) / (2 * cell);
  }
  for (let k = 0; k < side; k++) {
    slope[k] = 0;
    slope[k * side] = 0;
    slope[k * side + side - 1] = 0;
    slope[height.length - 1 - k] = 0;
  }
}

/** Bends the parent's valleys and ridges, which would otherwise run straight along its grid. Shores and rivers stay. */
export function bend(canvas: Canvas, { character, shores }: Terrain): void {
  const { side, cell, column, row, level, height, flow, rules } = canvas;
  const [seedsX, seedsZ, pushX, pushZ, heights, flows] = canvas.scratch;
  const from = parentSide(side);
  // The character noise, shrunk to a few cells, and shifted so that levels do not bend alike.
  const shrink = CHARACTER_WAVELENGTH / BEND_CELLS;
  for (let z = 0, p = 0; z < from; z++) {
    for (let x = 0; x < from; x++, p++) {
      const [sampleX, sampleZ] = [column + 2 * x - 2, row + 2 * z - 2];
      character.sample((sampleX + 97 * level) * shrink, sampleZ * shrink);
      shores.sample(sampleX * cell, sampleZ * cell);
      const reach = rules.bend * lerp(1, 0.3, Math.min(shores.inside + 1, 1));
      seedsX[p] = reach * character.a;
      seedsZ[p] = reach * character.b;
    }
  }
  upsampleLinear(seedsX, pushX, side);
  upsampleLinear(seedsZ, pushZ, side);
  heights.set(height);
  flows.set(flow);
  for (let z = 0, i = 0; z < side; z++) {
    for (let x = 0; x < side; x++, i++) {
      const px = clamp(x + pushX[i], 0, side - 1.001);
      const pz = clamp(z + pushZ[i], 0, side - 1.001);
      const corner = (pz | 0) * side + (px | 0);
      height[i] = blendCell(heights, corner, side, px - (px | 0), pz - (pz | 0));
      flow[i] = blendCell(flows, corner, side, px - (px | 0), pz - (pz | 0));
    }
  }
}

/** Pushes the ground sideways, to hide the parent's grid, and roughens it, to seed new streams. */
export function roughen(canvas: Canvas): void {
  const { side, cell, column, row, key, height, slope, soil, scree, rules } = canvas;
  const [seedsX, seedsZ, pushX, pushZ, change] = canvas.scratch;
  const from = parentSide(side);
  for (let z = 0, p = 0; z < from; z++) {
    for (let x = 0; x < from; x++, p++) {
      const bits = hash2(key + 1, column / 2 - 1 + x, row / 2 - 1 + z);
      seedsX[p] = (bits >> 16) / 32768;
      seedsZ[p] = ((bits << 16) >> 16) / 32768;
    }
  }
  upsampleLinear(seedsX, pushX, side);
  upsampleLinear(seedsZ, pushZ, side);
  change.fill(0);
  for (let z = 1; z < side - 1; z++) {
    for (let x = 1, i = z * side + 1; x < side - 1; x++, i++) {
      const bare = Math.max(1 - 1.6 * soil[i] - scree[i], 0);
      const relief = slope[i] + LEAST_RELIEF * clamp(2 - 0.5 * soil[i], 0.35, 1);
      const grain = hash2(key, column + x, row + z) / 2147483648 + 0.6 * (pushX[i] - pushZ[i]);
      const push = pushX[i] * (height[i + 1] - height[i - 1]) + pushZ[i] * (height[i + side] - height[i - side]);
      // Doubling rounds every crest and valley floor; this gives them back their edge.
      const bulge = 4 * height[i] - height[i + 1] - height[i - 1] - height[i + side] - height[i - side];
      const crest =
        bulge *
        (bulge > 0
          ? smoothstep(0.05, 0.4, slope[i] + (2 * bulge) / cell)
          : lerp(0.6, 0.1, smoothstep(0.15, 0.5, slope[i])));
      change[i] =
        rules.sharpen * crest +
        0.5 * rules.warp * push +
        lerp(rules.roughness[0], rules.roughness[1], bare) * Math.min(relief, 1.2) * cell * grain;
    }
  }
  for (let i = 0; i < height.length; i++) height[i] += change[i];
}

/** Reads the climate and the strata under the patch, and steps its slopes into cliffs and benches. */
export function meetRock(canvas: Canvas, terrain: Terrain, parent: GroundWindow): void {
  const { side, cell, level, height, hardness, slope } = canvas;
  const { strata, character, benches } = terrain;
  const { map } = terrain.coarse;
  const [sites, tops, gains, weathering, gullying, fineTops, fineGains] = canvas.scratch;
  const from = parentSide(side);
  const profiles: BedProfile[] = [];
  // The strata are smooth between faults, so the parent's samples are enough to place the beds.
  for (let z = 0, p = 0; z < from; z++) {
    for (let x = 0; x < from; x++, p++) {
      const worldX = (canvas.column + 2 * x - 2) * cell;
      const worldZ = (canvas.row + 2 * z - 2) * cell;
      const rock = strata.sample(worldX, parent.height[p], worldZ);
      profiles[strata.context] ??= benches.profile(strata.context, level);
      sites[p] = strata.intruded ? -1 - rock : strata.context;
      tops[p] = strata.depth + parent.height[p];
      const rainfall = bilinear(map, map.layers.rainfall, worldX, worldZ);
      const dryness = smoothstep(1000, 250, rainfall);
      character.sample(worldX, worldZ);
      weathering[p] = restingSoil(rainfall) * (1 + 0.4 * character.c);
      gullying[p] = smoothstep(-0.35, 0.75, character.a + 0.25 * dryness - 0.1);
      gains[p] = strata.intruded
        ? 0
        : BENCH_GAIN *
          clamp(0.5 + 0.6 * dryness + 0.45 * character.b + (strata.context === CRATON ? 0.2 : -0.25), 0.1, 1);
    }
  }
  upsampleLinear(tops, fineTops, side);
  upsampleLinear(gains, fineGains, side);
  upsampleLinear(weathering, canvas.weathering, side);
  upsampleLinear(gullying, canvas.gullying, side);
  for (let z = 0, i = 0; z < side; z++) {
    for (let x = 0, start = ((z >> 1) + 1) * from + 1; x < side; x++, i++) {
      const p = start + (x >> 1);
      const site = sites[p];
      if (site < 0) {
        hardness[i] = strata.hardness[-1 - site];
        continue;
      }
      const profile = profiles[site];
      // Across a fault the blended top belongs to neither side.
      let depth = (Math.abs(fineTops[i] - tops[p]) < 3 * cell ? fineTops[i] : tops[p]) - height[i];
      const gain = fineGains[i] * smoothstep(0.05, 0.3, slope[i]) * lerp(1, 0.25, smoothstep(0.7, 1.3, slope[i]));
      if (gain > 0) {
        // Looked up again where the ground ends up, or a cliff would spill over onto the soft beds around it.
        const drop = gain * setbackAt(profile, depth + gain * setbackAt(profile, depth));
        height[i] -= drop;
        depth += drop;
      }
      hardness[i] = profile.hardness[columnRow(depth)];
    }
  }
}
