// The shapes of the slopes between a level area and the land around it.
import { clamp } from "../math/portable.js";
import type { PlacedFeature } from "./feature.js";

/**
 * The level ground extends this many metres past an area's edge, so that every triangle that touches the area is level.
 */
export const SHOULDER = 1.42;
/**
 * The outermost metres of a falloff, which are left as they are, because a sample also affects the triangles and plants
 * around it.
 */
export const UNCHANGED_RIM = 1.75;
/** The slope of heaped earth, as rise over run. */
export const FILL_SLOPE = 1 / 1.5;
/** The slope of a cut through soil. */
const SOIL_CUT_SLOPE = 0.8;
/** The slope of a cut through rock. */
const ROCK_CUT_SLOPE = 1.7;
/** A bank's slope eases in over this many metres. A sharp bend would show the grid as saw teeth. */
const TOE_LENGTH = 2.5;

function eased(distance: number): number {
  return distance < TOE_LENGTH ? (distance * distance) / (2 * TOE_LENGTH) : distance - TOE_LENGTH / 2;
}

/**
 * The lowest that the ground may be, `out` metres from a level area. The bank steepens if it must, to meet `ground`
 * within `room` metres.
 */
export function fillAt(level: number, ground: number, out: number, room: number): number {
  return level - eased(out) * Math.max(FILL_SLOPE, (level - ground) / eased(room));
}

/**
 * The highest that the ground may be there. The cut is steep up to the top of the rock, and gentler through the soil.
 */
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
