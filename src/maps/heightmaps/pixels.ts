import { placeOfMapTile } from "./cells.js";
import type { ReadContext } from "./options.js";
import { type Raster, refuse } from "./raster.js";

export type PixelFormat = "png" | "terrain-rgb" | "terrarium";
/** Red, green, blue or alpha of pixel `i`, however the file packs them. */
export type ChannelReader = (i: number, channel: number) => number;

interface Pixels {
  columns: number;
  rows: number;
  fullScale: number;
  at: ChannelReader;
}

/** How far apart a pixel's channels may be and still count as grey, as a share of full scale. */
const GREY_TOLERANCE = 0.05;
/** In Terrain-RGB, red is at most this for any height on Earth. */
const MAX_TERRAIN_RED = 2;
/** In Terrarium, red is between these for any height on Earth. */
const TERRARIUM_REDS = [85, 162];

/** Terrarium's red is a higher digit than its green: where one steps up, the other wraps down. A picture's is not. */
function greenCarriesIntoRed({ columns, rows, at }: Pixels): boolean {
  let steps = 0;
  let carries = 0;
  for (let i = 0; i < columns * rows; i++) {
    for (const before of [i % columns > 0 ? i - 1 : i, i >= columns ? i - columns : i]) {
      const step = at(i, 0) - at(before, 0);
      if (Math.abs(step) !== 1) continue;
      steps++;
      if (step * (at(before, 1) - at(i, 1)) > 32) carries++;
    }
  }
  // With no step at all, only lowland or shallow sea is likely.
  return steps > 0 ? carries > 0.6 * steps : Math.abs(at(0, 0) - 128) <= 2;
}

/** Reads grey levels or encoded metres. Without a `format` the pixels decide. Fully transparent ones are missing. */
export function heightsOfPixels(
  pixels: Pixels,
  given: PixelFormat | undefined,
  { fileName, notes }: ReadContext,
): Raster {
  const { columns, rows, fullScale, at } = pixels;
  const values = new Float32Array(columns * rows);
  // Some tools write an alpha of zero throughout, and mean nothing by it.
  const hasOpaque = values.some((_, i) => at(i, 3) > 0);
  const isThere = (i: number): boolean => !hasOpaque || at(i, 3) > 0;
  const everywhere = (holds: (i: number) => boolean): boolean => values.every((_, i) => !isThere(i) || holds(i));
  const read = (format: PixelFormat, valueAt: (i: number) => number): Raster => {
    for (let i = 0; i < values.length; i++) values[i] = isThere(i) ? valueAt(i) : Number.NaN;
    const scale = format === "png" ? { fullScale } : placeOfMapTile(fileName, columns, rows, notes);
    return { format, columns, rows, values, ...scale };
  };

  const isGrey = (i: number): boolean =>
    Math.abs(at(i, 0) - at(i, 1)) + Math.abs(at(i, 1) - at(i, 2)) <= GREY_TOLERANCE * fullScale;
  if (given === "png" || (!given && everywhere(isGrey)))
    return read("png", (i) => (at(i, 0) + at(i, 1) + at(i, 2)) / 3);
  if (!given && everywhere((i) => at(i, 1) + at(i, 2) === 0)) return read("png", (i) => at(i, 0));
  if (fullScale !== 255 && given)
    refuse(`The format "${given}" has 8 bits a channel, and this PNG has ${Math.log2(fullScale + 1)}.`);
  const digits = (i: number): number => at(i, 0) * 65536 + at(i, 1) * 256 + at(i, 2);
  const hasReds = (least: number, most: number): boolean =>
    !given && fullScale === 255 && everywhere((i) => at(i, 0) >= least && at(i, 0) <= most);
  if (given === "terrain-rgb" || hasReds(0, MAX_TERRAIN_RED)) return read("terrain-rgb", (i) => digits(i) / 10 - 10000);
  if (given === "terrarium" || (hasReds(TERRARIUM_REDS[0], TERRARIUM_REDS[1]) && greenCarriesIntoRed(pixels)))
    return read("terrarium", (i) => digits(i) / 256 - 32768);
  return refuse(
    'The PNG is in colour, and does not look like Terrain-RGB or Terrarium. If it is one, give the format "terrain-rgb" or "terrarium". If it is a tinted map, whose brightness is its height, give the format "png".',
  );
}
