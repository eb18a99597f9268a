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
const PAST_A_TREE = 0.3;

type Position = [x: number, y: number, z: number];

/** Scores one line of sight by the distant land and sea in it. Whatever is near only hides them. */
function scenery(ground: Ground, [x, y, z]: Position, east: number, north: number): number {
  const { map, settings } = ground.generator.coarse;
  let skyline = -0.3;
  let score = 0;
  for (let distance = 8; distance < settings.size / 2; distance *= 1.08) {
    const [atX, atZ] = [x + east * distance, z + north * distance];
    const height = distance < NEAR ? ground.heightAt(atX, atZ) : bilinear(map, map.layers.elevation, atX, atZ);
    const rise = (Math.max(height, 0) - y) / distance;
    if (rise <= skyline) continue;
    score += (rise - skyline) * Math.sqrt(distance);
    skyline = rise;
  }
  return score;
}

/** A point level with `eye` that lies towards the most scenery, with few trees in the way. */
export function bestViewFrom(ground: Ground, eye: Position): Position {
  const [x, y, z] = eye;
  const ways = Array.from({ length: HEADINGS }, (_, k) => [sinTurns(k / HEADINGS), cosTurns(k / HEADINGS)]);
  const trees = scatterIn(ground, x - NEAR, z - NEAR, x + NEAR, z + NEAR).filter(
    ({ position, height }) => position.y + height > y,
  );
  const scores = ways.map(([east, north]) =>
    trees.reduce(
      (score, { position, width }) => {
        const along = Math.max((position.x - x) * east + (position.z - z) * north, 0);
        return length2(x + east * along - position.x, z + north * along - position.z) < width / 2
          ? score * PAST_A_TREE
          : score;
      },
      scenery(ground, eye, east, north),
    ),
  );
  const views = scores.map((_, middle) => {
    let sum = 0;
    for (let step = -HALF_VIEW; step <= HALF_VIEW; step++) sum += scores[(middle + step + HEADINGS) % HEADINGS];
    return sum;
  });
  const [east, north] = ways[views.indexOf(Math.max(...views))];
  return [x + east * TARGET_DISTANCE, y, z + north * TARGET_DISTANCE];
}
