import type { World } from "terrane";
import type { Pose } from "./address.js";

const HEADINGS = 72;
/** How many headings on each side of the middle one are on screen. */
const HALF_VIEW = 7;

/** Scores one line of sight by the distant land and sea in it. Whatever is near only hides them. */
function scenery(world: World, [x, y, z]: [number, number, number], heading: number): number {
  const [east, north] = [Math.sin((2 * Math.PI * heading) / HEADINGS), Math.cos((2 * Math.PI * heading) / HEADINGS)];
  let skyline = -0.3;
  let score = 0;
  for (let distance = 8; distance < world.size / 2; distance *= 1.08) {
    const height = world.estimateHeightAt(x + east * distance, z + north * distance);
    const rise = (Math.max(height, 0) - y) / distance;
    if (rise <= skyline) continue;
    score += (rise - skyline) * Math.sqrt(distance);
    skyline = rise;
  }
  return score;
}

/** A pose at `eye` that faces the most scenery, with few trees in the way. */
export function bestView(world: World, eye: [number, number, number]): Pose {
  const [x, y, z] = eye;
  const scores = Array.from({ length: HEADINGS }, (_, heading) => scenery(world, eye, heading));
  for (const { position, height } of world.findScatter({ x, z, radius: 50 })) {
    const heading = Math.round((Math.atan2(position.x - x, position.z - z) / (2 * Math.PI) + 1) * HEADINGS);
    if (position.y + height > y) scores[heading % HEADINGS] *= 0.3;
  }
  const views = scores.map((_, middle) => {
    let sum = 0;
    for (let step = -HALF_VIEW; step <= HALF_VIEW; step++) sum += scores[(middle + step + HEADINGS) % HEADINGS];
    return sum;
  });
  return [x, y, z, (360 * views.indexOf(Math.max(...views))) / HEADINGS, 0];
}
