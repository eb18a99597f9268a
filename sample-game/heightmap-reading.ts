import type { WorldOptions } from "terrane";
import { type Heightmap, readHeightmapAsync } from "terrane/maps";
import { type Design, type HeightmapSource, settingsOf } from "./design.js";
import type { HeightmapFiles } from "./heightmap-files.js";

/** The size in metres of a heightmap that does not state one. */
const DEFAULT_SIZE = 8192;
export const DEFAULT_RANGE: [number, number] = [0, 1000];
const MIN_SIZE = 256;
const MAX_SIZE = 262144;

/** A design's heightmap, read as the design asks. */
export interface LoadedHeightmap extends Heightmap {
  files: HeightmapFiles;
}

export async function readFiles(
  files: HeightmapFiles,
  { choices, range = DEFAULT_RANGE }: HeightmapSource,
): Promise<LoadedHeightmap> {
  const companions = Object.fromEntries(files.companions.map(({ option, bytes }) => [option, bytes]));
  const options = { fileName: files.name, ...choices, ...companions };
  const plain = await readHeightmapAsync(files.bytes, options);
  const { min, max } = plain.samples;
  // Samples from 0 to 1 count as grey levels too, since as metres they would be flat.
  const hasGreyLevels =
    !choices?.verticalScale && (plain.range !== undefined || (min >= -0.1 && max <= 1.1 && max > 0));
  const isRead = !hasGreyLevels || String(plain.range) === String(range);
  return { ...(isRead ? plain : await readHeightmapAsync(files.bytes, { ...options, range })), files };
}

/** The size of the world, unless the design gives one. */
export const sizeFor = (reading?: LoadedHeightmap): number =>
  Math.min(Math.max(Math.round(reading?.size ?? DEFAULT_SIZE), MIN_SIZE), MAX_SIZE);

/** What was assumed about the file, by the reader and by `sizeFor`. */
export function notesOn({ options }: Design, reading: LoadedHeightmap): string[] {
  const { size, notes } = reading;
  const taken = `so ${sizeFor(reading)} m was taken.`;
  if (options.size !== undefined) return notes;
  if (size === undefined) return [...notes, `The file gives no size, ${taken}`];
  if (size >= MIN_SIZE && size <= MAX_SIZE) return notes;
  return [...notes, `The file is ${Math.round(size)} m across, which no world can be, ${taken}`];
}

/** The options for `createWorld`. The designer and the game both call this, so they make the same world. */
export function worldOptions(design: Design, reading?: LoadedHeightmap): WorldOptions {
  if (!reading) return design.options;
  const landform = { ...reading.landform, ...settingsOf(design, "landform") };
  return { size: sizeFor(reading), ...design.options, landform };
}
