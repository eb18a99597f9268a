import { existsSync } from "node:fs";
import { TerraneError } from "../errors.js";
import type { HeightmapLandform } from "../index.js";
import { CELL_UNITS, FORMATS } from "../maps/heightmaps/options.js";
import { type Heightmap, type HeightmapOptions, readHeightmapAsync } from "../maps/index.js";
import { readSidecars } from "./sidecars.js";
import { readBytes } from "./files.js";
import { type Flags, type FlagTable, UsageError } from "./flags.js";
import { readObject } from "./json-files.js";

/** Metres, for a heightmap that does not say. */
export const HEIGHTMAP_SIZE = 8192;
/** The smallest size that `createWorld` allows for a heightmap. */
const MIN_SIZE = 256;
/** The largest. */
const MAX_SIZE = 262144;

export const READING_FLAGS: FlagTable = {
  range: ["LOW,HIGH", "metres at its black and white, or at 0 and 1 (default for grey levels: 0,1000)"],
  "vertical-scale": [
    "METRES",
    "for each unit of its samples, such as 0.3048 for feet or -1 for depths (default: as it says)",
  ],
  "sea-level": ["METRES", "its height that becomes sea level (default 0)"],
  "heightmap-format": ["NAME", `${FORMATS.join(", ")} (default: detected)`],
  header: ["FILE", "the .hdr of a .bil, .flt or ENVI file (default: the one beside it)"],
  projection: ["FILE", "the .prj of a .bil, .flt or .asc (default: the one beside it)"],
  metadata: ["FILE", "the .aux.xml with its heights' scale and unit (default: the one beside it)"],
  band: ["N", "the band that holds its heights, from 1, where it has several"],
  "cell-unit": ["NAME", `${CELL_UNITS.join(", ")} (default: detected)`],
  smooth: ["yes|no", "turn the steps between its levels into slopes (default: for 8 bits)"],
  columns: ["N", "samples a row, for a raw file that is not square"],
  "byte-order": ["little|big", "of a raw file (default: detected)"],
  "first-row": ["north|south", "the edge at which it starts (default: north, or as it says)"],
  "decimal-mark": ["point|comma", "of an ASCII grid or a header (default: detected)"],
  "missing-height": ["METRES", "for samples with no data (default: filled from around)"],
};

/** Rewrites the library's messages to name flags in place of options. */
const inFlagTerms = (text: string): string =>
  text.replace(
    /\b(verticalScale|cellUnit|byteOrder|decimalMark|firstRow|missingHeight)\b|(?<=[Gg]ive (the|its|their|a) )(format|range|band)\b/g,
    (name) =>
      name === "format" ? "--heightmap-format" : `--${name.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`)}`,
  );

async function readWithFlags(path: string, flags: Flags): Promise<Heightmap> {
  const bytes = await readBytes(path);
  // `terrane export` leaves a note of the scale beside its heightmaps.
  const note: HeightmapOptions & { size?: number } = existsSync(`${path}.json`) ? await readObject(`${path}.json`) : {};
  const sidecars = await readSidecars(path, flags);
  const smooth = flags.text("smooth");
  if (smooth !== undefined && smooth !== "yes" && smooth !== "no")
    throw new UsageError(`--smooth is "${smooth}", but must be yes or no.`);
  const isScaledByNote = note.format !== "f32" && !flags.has("vertical-scale");
  try {
    // The cast is safe because the library checks all that it is given.
    const heightmap = await readHeightmapAsync(bytes, {
      fileName: path,
      ...sidecars,
      band: flags.number("band"),
      format: flags.text("heightmap-format") ?? note.format,
      range: flags.numbers("range", 2) ?? (isScaledByNote ? note.range : undefined),
      verticalScale: flags.number("vertical-scale"),
      cellUnit: flags.text("cell-unit"),
      smooth: smooth && smooth === "yes",
      columns: flags.number("columns"),
      byteOrder: flags.text("byte-order") ?? note.byteOrder,
      firstRow: flags.text("first-row"),
      decimalMark: flags.text("decimal-mark"),
      missingHeight: flags.number("missing-height"),
    } as HeightmapOptions);
    const notes = heightmap.notes.map(inFlagTerms);
    if (heightmap.range && !flags.has("range") && !note.range)
      notes.push(
        `${path} gives no heights, so black to white was taken as ${heightmap.range.join(" to ")} m. --range sets them.`,
      );
    return { ...heightmap, size: heightmap.size ?? note.size, notes };
  } catch (cause) {
    if (!(cause instanceof TerraneError)) throw cause;
    const message = inFlagTerms(cause.message.replace("readHeightmap: options.", ""));
    throw new TerraneError(cause.code, `${path}: ${message}`, { cause });
  }
}

/** Reads a heightmap, and says in `notes` all that it took for granted. `givenSize` overrides the file's. */
export async function openHeightmap(
  path: string,
  flags: Flags,
  givenSize: number | undefined,
): Promise<{ landform: HeightmapLandform; size: number; notes: string[] }> {
  const { landform, size, notes } = await readWithFlags(path, flags);
  if (givenSize === undefined && size === undefined)
    notes.push(`${path} gives no size, so ${HEIGHTMAP_SIZE} m was taken. --size sets it.`);
  if (givenSize === undefined && size !== undefined && (size < MIN_SIZE || size > MAX_SIZE)) {
    throw new UsageError(
      [
        `${path} is ${Number(size.toPrecision(6))} m across, and a world must be ${MIN_SIZE} to ${MAX_SIZE} m. Give --size to scale it.`,
        ...notes,
      ].join(" "),
    );
  }
  const seaLevel = flags.number("sea-level");
  const summit = landform.heights.reduce((most, height) => Math.max(most, height));
  if (summit <= (seaLevel ?? 0))
    throw new UsageError(`${path} has no land: its highest sample is ${summit} m. Give a --sea-level below that.`);
  return { landform: { ...landform, seaLevel }, size: givenSize ?? size ?? HEIGHTMAP_SIZE, notes };
}
