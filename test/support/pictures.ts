// Comparing frames, given as RGBA.
import { mkdirSync, writeFileSync } from "node:fs";
import { encode } from "fast-png";

export type Pixels = ArrayLike<number>;

export const WIDTH = 256;
export const HEIGHT = 144;
/** The mean difference, in steps of 255, under which two pictures are of one view. Views 3 m apart differ by far more. */
export const SAME_VIEW = 1;

export function difference(first: Pixels, second: Pixels, isMirrored = false): number {
  let sum = 0;
  for (let pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
    const twin = isMirrored ? pixel + WIDTH - 1 - 2 * (pixel % WIDTH) : pixel;
    for (let k = 0; k < 3; k++) sum += Math.abs(first[4 * pixel + k] - second[4 * twin + k]);
  }
  return sum / (3 * WIDTH * HEIGHT);
}

export function shareOf(picture: Pixels, passes: (r: number, g: number, b: number) => boolean): number {
  let count = 0;
  for (let at = 0; at < picture.length; at += 4) if (passes(picture[at], picture[at + 1], picture[at + 2])) count++;
  return count / (WIDTH * HEIGHT);
}

/** Writes a picture to out/tests, to be looked at when a test fails, and returns it. */
export function keepPicture<Picture extends Pixels>(name: string, picture: Picture, width = WIDTH): Picture {
  const file = encode({ width, height: picture.length / 4 / width, data: Uint8Array.from(picture) });
  mkdirSync("out/tests", { recursive: true });
  writeFileSync(`out/tests/${name.replace(/\W+/g, "-")}.png`, file);
  return picture;
}
