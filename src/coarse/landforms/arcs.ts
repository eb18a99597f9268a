import { COLLISION, SUBDUCTION } from "../../geology/contexts.js";
import { blurred, coarsened, xOf, zOf } from "../../math/grid.js";
import { fbm } from "../../math/noise.js";
import { length2, smoothstep } from "../../math/portable.js";
import { forkRandom } from "../../math/random.js";
import { resample } from "../../math/resample.js";
import { inciseStreams } from "../erosion/breach.js";
import { scaleOf } from "../settings.js";
import type { CoarseWorld } from "../world.js";
import { edgeFraction } from "./coast.js";
import { shareOf } from "./provinces.js";
import { raiseVolcano, type Volcano } from "./volcanoes.js";

/** Metres, in the default world. */
const VOLCANO_SPACING = 5200;
const CONE_MATURITY = 0.5;
const CONE_ERODIBILITY = 0.3;

/** Along the crest of each arc, from where most has melted. One with no neighbour would be no arc. */
function arcVolcanoes(world: CoarseWorld): Volcano[] {
  const { size, seed } = world.settings;
  const { horizontal, vertical } = scaleOf(size);
  const random = forkRandom(seed, "arcs");
  const grid = coarsened(world.map, 128);
  const uplift = resample(world.map.layers.uplift, grid.resolution);
  const arc = shareOf(world, grid, SUBDUCTION, 700);
  const range = shareOf(world, grid, COLLISION, 1500);
  const sites = [...uplift.keys()].filter((i) => arc[i] > 0.9 && range[i] < 0.25 && uplift[i] > 450 * vertical);
  const volcanoes: Volcano[] = [];
  const within = (x: number, z: number, metres: number): number =>
    volcanoes.filter((other) => length2(other.x - x, other.z - z) < metres * horizontal).length;
  for (const site of sites.sort((a, b) => uplift[b] - uplift[a] || a - b)) {
    const x = xOf(grid, site);
    const z = zOf(grid, site);
    if (edgeFraction(x, z, size) > 0.84 || within(x, z, VOLCANO_SPACING) > 0) continue;
    const bulk = random.range(0.6, 1.1);
    volcanoes.push({ x, z, radius: 3400 * bulk * horizontal, height: 1000 * bulk * vertical });
  }
  return volcanoes.filter(({ x, z }) => within(x, z, 2 * VOLCANO_SPACING) > 1);
}

/** Raises the cones of the arcs, whose lava buries the valleys under them, and cuts their first ravines. */
export function raiseArcs(world: CoarseWorld): void {
  const { map } = world;
  const { elevation } = map.layers;
  const volcanoes = arcVolcanoes(world);
  if (volcanoes.length === 0) return;
  const before = elevation.slice();
  const { horizontal, vertical } = scaleOf(world.settings.size);
  const buried = blurred(before, (500 * horizontal) / map.cellSize);
  for (const volcano of volcanoes) raiseVolcano(map, volcano, CONE_MATURITY);
  const flows = fbm(forkRandom(world.settings.seed, "lava"), 2000 * horizontal, 4, 0.55);
  const floor = elevation.slice();
  for (let i = 0; i < elevation.length; i++) {
    const cone = Math.fround(elevation[i] - before[i]);
    if (cone <= 0) continue;
    const uneven = 0.3 * Math.min(cone, 300 * vertical) * flows(xOf(map, i), zOf(map, i));
    elevation[i] += uneven + (buried[i] - before[i]) * smoothstep(0, 260 * vertical, cone);
    floor[i] = elevation[i] - 0.3 * cone;
  }
  for (let round = 0; round < 2; round++) inciseStreams(elevation, floor, CONE_ERODIBILITY, round);
}
