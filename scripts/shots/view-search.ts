import { BIOME_NAMES, BIOMES, type Biome, type Vector, type World } from "terrane";

/** A camera's place, and what it looks at. */
export interface View {
  eye: Vector;
  target: Vector;
  /** A point light. */
  lamp?: Vector & { intensity: number };
}

/** One sample of the coarse map. */
export interface Cell extends Vector {
  index: number;
  biome: Biome;
  /** Metres from the lowest to the highest ground within about 400 m. */
  relief: number;
}

/** The bearing of the sample's sun, in radians from east through north. Land looks best lit from the side. */
const SUN_BEARING = Math.atan2(-0.54, -0.72);
const BEARINGS = 16;

export function indexAt({ map }: World, x: number, z: number): number {
  const along = (metres: number): number =>
    Math.min(Math.max(Math.round((metres - map.origin) / map.cellSize), 0), map.resolution - 1);
  return along(z) * map.resolution + along(x);
}

export const coarseHeight = (world: World, x: number, z: number): number =>
  world.map.layers.elevation[indexAt(world, x, z)];

export function cellAt(world: World, x: number, z: number): Cell {
  const index = indexAt(world, x, z);
  const heights = ring({ x, y: 0, z }, 400, 8).map((point) => coarseHeight(world, point.x, point.z));
  const y = world.map.layers.elevation[index];
  const relief = Math.max(y, ...heights) - Math.max(Math.min(y, ...heights), 0);
  return { x, y, z, index, relief, biome: BIOMES[BIOME_NAMES[world.map.layers.biome[index]]] };
}

/** Dry land, on a lattice of about 128 points a side. */
export function land(world: World): Cell[] {
  const along = Array.from({ length: 125 }, (_, k) => ((k - 62) * world.size) / 128);
  return along
    .flatMap((z) => along.map((x) => cellAt(world, x, z)))
    .filter(({ y, index }) => y > 0 && world.map.layers.lake[index] === 0);
}

export function ring({ x, y, z }: Vector, radius: number, count = BEARINGS): Vector[] {
  return Array.from({ length: count }, (_, k) => {
    const bearing = (2 * Math.PI * k) / count;
    return { x: x + radius * Math.cos(bearing), y, z: z + radius * Math.sin(bearing) };
  });
}

/** The item with the highest score, if any scores above `minScore`. */
export function best<Item>(
  items: readonly Item[],
  score: (item: Item) => number,
  minScore = Number.NEGATIVE_INFINITY,
): Item | null {
  let found: Item | null = null;
  let bestScore = minScore;
  for (const item of items) {
    const value = score(item);
    if (value > bestScore) {
      found = item;
      bestScore = value;
    }
  }
  return found;
}

/** Scores a view's light: 1 with the sun to one side and a little behind, falling to about -1 looking into it. */
export function lighting({ eye, target }: View): number {
  const fromSun = Math.acos(Math.cos(Math.atan2(target.z - eye.z, target.x - eye.x) - SUN_BEARING));
  return Math.cos(1.4 * (fromSun - 1.8));
}

/** The least angle, as rise over run, by which the line of sight clears the coarse ground. */
export function clearance(world: World, { eye, target }: View): number {
  const run = Math.hypot(target.x - eye.x, target.z - eye.z);
  const clearances = [0.08, 0.15, 0.25, 0.35, 0.5, 0.65, 0.8].map((t) => {
    const ground = coarseHeight(world, eye.x + (target.x - eye.x) * t, eye.z + (target.z - eye.z) * t);
    return (eye.y + (target.y - eye.y) * t - ground) / (run * t);
  });
  return Math.min(...clearances);
}

/**
 * A well lit, open view of a target from `distance` metres. The camera is at `y`, but at least `above` over the ground.
 */
export function viewOf(world: World, target: Vector, distance: number, y: number, above: number): View {
  const views = ring(target, distance).map(({ x, z }) => ({
    eye: { x, y: Math.max(y, coarseHeight(world, x, z) + above), z },
    target,
  }));
  const score = (view: View): number =>
    lighting(view) + 14 * Math.min(clearance(world, view), 0.04) - (7 * (view.eye.y - y)) / distance;
  const view = best(views, score) ?? views[0];
  view.eye.y = Math.max(view.eye.y, world.heightAt(view.eye.x, view.eye.z) + above);
  return view;
}
