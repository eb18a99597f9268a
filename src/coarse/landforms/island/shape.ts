import { blurred, coarsened, fillGrid, type Grid, quantile } from "../../../math/grid.js";
import { resample } from "../../../math/resample.js";
import { fbm, ridged } from "../../../math/noise.js";
import { bell, cosTurns, length2, lerp, pow, sinTurns, smoothstep } from "../../../math/portable.js";
import type { Random } from "../../../math/random.js";
import { ISLAND_SIZE } from "../../settings.js";
import type { CoarseWorld } from "../../world.js";
import { edgeFraction, openSeaDepth, sinkRim } from "../coast.js";
import { ageLand, coastDistance, raiseLandTo } from "../sea-level.js";
import type { IslandSettings } from "../settings.js";
import { mainland, shareOfWorld } from "./landmass.js";

const SUMMIT = 280;
const WORKING_RESOLUTION = 272;
const HALVINGS = 10;

export function summitOf({ height }: IslandSettings, size: number): number {
  return height ?? SUMMIT * pow(size / ISLAND_SIZE, 0.7);
}

/** Cells to the coast of one smooth landmass that covers `landRatio` of the world. */
function drawCoast(grid: Grid, size: number, landRatio: number, random: Random): Float32Array {
  const unit = size / ISLAND_SIZE;
  const bays = fbm(random, 1500 * unit, 2, 0.6);
  const coves = fbm(random, 800 * unit, 3, 0.4);
  const [warpX, warpZ] = [0, 1].map(() => fbm(random, 700 * unit, 3));
  // Little room is left for sea, so it goes into a few deep bays and not into an even ring.
  const field = fillGrid(grid, (x, z) => {
    const bentX = x + 120 * unit * warpX(x, z);
    const bentZ = z + 120 * unit * warpZ(x, z);
    const room = 1 - edgeFraction(x, z, size) - 0.018;
    const bay = smoothstep(0, 0.8, bays(bentX, bentZ));
    const corner = smoothstep(0.5, 0.62, length2(x, z) / size);
    return (
      room / (0.02 + 0.4 * bay * bay + 0.1 * bay + 0.07 * corner + 0.09 * smoothstep(-0.6, 0.9, coves(bentX, bentZ)))
    );
  });
  const landAbove = (level: number): Uint8Array => {
    const smooth = blurred(
      field.map((value) => (value > level ? 1 : 0)),
      grid.resolution / 90,
    );
    return mainland(grid.resolution, (cell) => smooth[cell] > 0.5);
  };
  let low = 0;
  let high = 3;
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = (low + high) / 2;
    const cells = landAbove(middle).reduce((sum, land) => sum + land, 0);
    if (shareOfWorld(grid, size, cells) > landRatio) low = middle;
    else high = middle;
  }
  const land = landAbove(low);
  return coastDistance(grid.resolution, (cell) => land[cell] === 1, 1);
}

/** A smooth coast, rolling lowlands that rise gently from it, and one range of ridged mountains. */
export function shapeIsland({ map, settings }: CoarseWorld, landform: IslandSettings, random: Random): void {
  const { size } = settings;
  const unit = size / ISLAND_SIZE;
  const summit = summitOf(landform, size);
  const grid = coarsened(map, WORKING_RESOLUTION);
  const inland = drawCoast(grid, size, landform.landRatio, random).map((cells) => (cells * grid.cellSize) / unit);
  const broadly = blurred(inland, grid.resolution / 30);
  const hills = fbm(random, 900 * unit, 4, 0.45);
  const crests = ridged(random, 1100 * unit, 4);
  const shelves = fbm(random, 800 * unit, 3);
  const bend = fbm(random, 1700 * unit, 2);
  // Off the middle, which leaves room on one side for long rivers.
  const bearing = random.float();
  const towardsX = cosTurns(bearing);
  const towardsZ = sinTurns(bearing);
  const offset = random.range(350, 750);

  const massif = fillGrid(grid, (x, z, i) => {
    const across = (x * towardsX + z * towardsZ) / unit - offset + 420 * bend(x, z);
    const along = (x * towardsZ - z * towardsX) / unit;
    return bell(length2(across / 900, along / 1700)) * (0.5 + 0.6 * crests(x, z)) * smoothstep(0, 600, inland[i]);
  });
  const crown = quantile(massif, 0.999);
  const floor = openSeaDepth(size);
  const elevation = fillGrid(grid, (x, z, i) => {
    const offshore = -inland[i];
    if (offshore >= 0) {
      const shelf = lerp(4, 45, smoothstep(-0.3, 0.5, shelves(x, z)));
      return -Math.min(offshore / shelf + (Math.max(offshore - shelf, 0) * floor) / 330, floor);
    }
    const rise = Math.max(broadly[i], 0) / 1500;
    const rolling = smoothstep(-0.55, 0.75, hills(x, z));
    const lowland = 0.1 * rise + (0.025 + 0.24 * rolling * rolling) * smoothstep(-70, 200, inland[i]);
    const mountain = massif[i] / crown;
    return summit * (lowland + mountain * (0.2 + 0.8 * mountain)) * smoothstep(-10, 25, inland[i]);
  });
  raiseLandTo(elevation, summit);
  resample(elevation, map.resolution, map.layers.elevation);
  ageLand(map, summit, () => 0.3);
  sinkRim(map, size, map.resolution / 40);
}
