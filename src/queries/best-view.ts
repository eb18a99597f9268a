import type { Ground } from "../ground/ground.js";
import { bilinear } from "../math/grid.js";
import { cosTurns, length2, sinTurns } from "../math/portable.js";
import { scatterIn } from "./scatter.js";

const HEADINGS = 72;
/** How many headings on each side of the middle one are on screen. */
const HALF_VIEW = 7;
/** Metres: to the target; and within which the finest ground, and its trees, can hide the view. */
const TARGET_DISTANCE = 100;
const NEAR = 60;
/** The share of a line of sight that a tree leaves. */
const TREE_TRANSMISSION = 0.3;
/** The rise over run above the middle of a usual screen that the highest skyline is kept to. */
const HEADROOM = 0.28;

type Position = [x: number, y: number, z: number];

/** Scores one line of sight by the distant land and sea in it, and gives the rise of its skyline. Whatever is near only hides them. */
function scenery(ground: Ground, [x, y, z]: Position, east: number, north: number): { score: number; skyline: number } {
  const { map, settings } = ground.generator.coarse;
  let skyline = -0.3;
  let score = 0;
  for (let distance = 8; distance < settings.size / 2; distance *= 1.08) {
    const atX = x + east * distance;
    const atZ = z + north * distance;
    const height = distance < NEAR ? ground.heightAt(atX, atZ) : bilinear(map, map.layers.elevation, atX, atZ);
    const rise = (Math.max(height, 0) - y) / distance;
    if (rise <= skyline) continue;
    score += (rise - skyline) * Math.sqrt(distance);
    skyline = rise;
  }
  return { score, skyline };
}

/** A point that lies towards the most scenery, with few trees in the way. */
export function bestViewFrom(ground: Ground, eye: Position): Position {
  const [x, y, z] = eye;
  const directions = Array.from({ length: HEADINGS }, (_, k) => [sinTurns(k / HEADINGS), cosTurns(k / HEADINGS)]);
  const trees = scatterIn(ground, x - NEAR, z - NEAR, x + NEAR, z + NEAR).filter(
    ({ position, height }) => position.y + height > y,
  );
  const sights = directions.map(([east, north]) => scenery(ground, eye, east, north));
  const scores = directions.map(([east, north], heading) =>
    trees.reduce((score, { position, width }) => {
      const along = Math.max((position.x - x) * east + (position.z - z) * north, 0);
      return length2(x + east * along - position.x, z + north * along - position.z) < width / 2
        ? score * TREE_TRANSMISSION
        : score;
    }, sights[heading].score),
  );
  const onScreen = (middle: number): number[] =>
    Array.from({ length: 2 * HALF_VIEW + 1 }, (_, k) => (middle + k - HALF_VIEW + HEADINGS) % HEADINGS);
  const views = directions.map((_, middle) => onScreen(middle).reduce((sum, heading) => sum + scores[heading], 0));
  const best = views.indexOf(Math.max(...views));
  const rise = Math.max(0, ...onScreen(best).map((heading) => sights[heading].skyline - HEADROOM));
  return [
    x + directions[best][0] * TARGET_DISTANCE,
    y + rise * TARGET_DISTANCE,
    z + directions[best][1] * TARGET_DISTANCE,
  ];
}
