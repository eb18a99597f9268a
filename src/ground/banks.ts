// The shapes of the slopes between a level area and the land around it.
import { clamp } from "../math/portable.js";
import type { PlacedFeature } from "./feature.js";

/** Metres past an area's edge that are level too, so that every triangle which touches the area is. */
export const SHOULDER = 1.42;
/** Metres of a falloff that stay as they are, since a sample bears on the triangles and the plants around it. */
export const UNCHANGED_RIM = 1.75;
/** Rise over run, of heaped earth, and of cuts through soil and through rock. */
export const FILL_SLOPE = 1 / 1.5;
const SOIL_CUT_SLOPE = 0.8;
const ROCK_CUT_SLOPE = 1.7;
/** Metres over which a bank's foot curves. A sharp one would show the grid as saw teeth. */
const TOE_LENGTH = 2.5;

function eased(distance: number): number {
  return distance < TOE_LENGTH ? (distance * distance) / (2 * TOE_LENGTH) : distance - TOE_LENGTH / 2;
}

/** The lowest that ground may lie, `out` metres from a level. Within `room` metres it comes to `ground`, however steeply. */
export function fillAt(level: number, ground: number, out: number, room: number): number {
  return level - eased(out) * Math.max(FILL_SLOPE, (level - ground) / eased(room));
}

/** The highest. The cut is steep up to the top of the rock, and gentler through the soil. */
export function cutAt(level: number, ground: number, soil: number, out: number, room: number): number {
  const run = eased(out);
  const inRock = Math.min(Math.max(ground - soil - level, 0) / ROCK_CUT_SLOPE, run);
  return (
    level + Math.max(inRock * ROCK_CUT_SLOPE + (run - inRock) * SOIL_CUT_SLOPE, ((ground - level) * run) / eased(room))
  );
}

/** The lesser of two heights, with the crease between them rounded where they are within `blend` metres. */
export function softMin(a: number, b: number, blend: number): number {
  const within = blend - Math.abs(a - b);
  return Math.min(a, b) - (within > 0 ? (within * within) / (4 * blend) : 0);
}

/** Metres beyond a pond's area out to which it holds water. Its dam's crest lies just past that. */
export function pondShore({ feature: { level, lift, water = 0 }, falloff }: PlacedFeature): number {
  const farthest = falloff / 2;
  if (typeof level === "number" && !lift)
    return clamp(SHOULDER + TOE_LENGTH + (water - level) / FILL_SLOPE, 3, farthest);
  return level === undefined && !lift ? 3 : farthest;
}
