import type { Ground } from "../ground/ground.js";
import { bilinear } from "../math/grid.js";
import { cosTurns, length2, sinTurns } from "../math/portable.js";
import { scatterIn } from "./scatter.js";

const HEADINGS = 72;
/** How many headings on each side of the middle one are on screen. */
const HALF_VIEW = 7;
/** Metres from the eye to the target. */
const TARGET_DISTANCE = 100;
/** Within this many metres, the finest ground and its trees are tested for hiding the view. */
const NEAR = 60;
/** The share of a line of sight's score that is left after it passes through a tree. */
const TREE_TRANSMISSION = 0.3;
/**
 * The view tilts up until the highest skyline is no more than this above the middle of the screen, as rise over run.
 */
const HEADROOM = 0.28;

type Position = [x: number, y: number, z: number];

/**
 * Scores one line of sight by the distant land and sea in it, and gives the slope up to its skyline. Near ground scores
 * little, and hides them.
 */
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
