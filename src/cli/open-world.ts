import { existsSync } from "node:fs";
import { extname } from "node:path";
import { messageOf } from "../errors.js";
import { NEWEST_GENERATOR } from "../generators/versions.js";
import { createWorld, loadWorld, type World, type WorldOptions } from "../index.js";
import { type HeightmapOptions, readHeightmap } from "../maps/index.js";
import { readBytes } from "./files.js";
import { type Flags, type FlagTable, UsageError } from "./flags.js";
import { advise, showProgress } from "./terminal.js";

/** Metres, for a heightmap that does not say. */
const HEIGHTMAP_SIZE = 8192;

const MAKING: FlagTable = {
  generator: ["N", `the version of the rules that make the land (default 1; the newest is ${NEWEST_GENERATOR})`],
  seed: ["TEXT", "any number or text (default 0)"],
  size: ["METRES", `the length of a side (default 65536; island 4096; heightmap ${HEIGHTMAP_SIZE})`],
  landform: ["NAME", "tectonic (default), crust, layered or island"],
  erosion: ["NAME", "stream-power, droplets or none"],
  resolution: ["N", "coarse samples across; lower is a quick preview"],
  options: ["JSON|FILE", "any options of createWorld; the flags above override them"],
  heightmap: ["FILE", "start from a PNG, Terrain-RGB, raw or ESRI ASCII heightmap"],
};
const READING: FlagTable = {
  range: ["LOW,HIGH", "metres at its lowest and highest level (default 0,1000)"],
  "sea-level": ["METRES", "its height that becomes sea level (default 0)"],
  "heightmap-format": ["NAME", "png, terrain-rgb, r8, r16, f32 or ascii (default: detected)"],
  columns: ["N", "samples a row, for a raw file that is not square"],
  "byte-order": ["little|big", "of a raw file (default: detected)"],
  "first-row": ["north|south", "the edge at which it starts (default north)"],
  "decimal-mark": ["point|comma", "of an ASCII grid (default: detected)"],
  "missing-height": ["METRES", "for samples with no data (default: filled from around)"],
};
export const WORLD_FLAGS: FlagTable = {
  ...MAKING,
  ...READING,
  load: ["FILE", "open a save, instead of all the above"],
  workers: ["N", "worker threads; 0 for none"],
};

const BY_EXTENSION: Record<string, HeightmapOptions["format"]> = {
  ".r8": "r8",
  ".r16": "r16",
  ".r32": "f32",
  ".f32": "f32",
  ".asc": "ascii",
};

function parseObject(text: string, source: string): object {
  try {
    const value: unknown = JSON.parse(text);
    if (typeof value === "object" && value && !Array.isArray(value)) return value;
    throw new Error("it is something else");
  } catch (error) {
    throw new UsageError(`${source} must hold a JSON object: ${messageOf(error)}`);
  }
}

async function readObject(path: string): Promise<object> {
  const bytes = await readBytes(path);
  // PowerShell writes UTF-16.
  return parseObject(new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes), path);
}

// The casts in this file are safe because the library checks all that it is given.

async function heightmapOptions(path: string, flags: Flags): Promise<WorldOptions> {
  // `terrane export` leaves a note of the scale beside its heightmaps.
  const note: HeightmapOptions & { size?: number } = existsSync(`${path}.json`) ? await readObject(`${path}.json`) : {};
  const { landform, size } = readHeightmap(await readBytes(path), {
    format: flags.text("heightmap-format") ?? note.format ?? BY_EXTENSION[extname(path).toLowerCase()],
    range: flags.numbers("range", 2) ?? note.range,
    columns: flags.number("columns"),
    byteOrder: flags.text("byte-order") ?? note.byteOrder,
    firstRow: flags.text("first-row"),
    decimalMark: flags.text("decimal-mark"),
    missingHeight: flags.number("missing-height"),
  } as HeightmapOptions);
  return { landform: { ...landform, seaLevel: flags.number("sea-level") }, size: size ?? note.size ?? HEIGHTMAP_SIZE };
}

function refuseClashes(flags: Flags): void {
  const given = (table: FlagTable): string | undefined => Object.keys(table).find((name) => flags.has(name));
  const other = given(MAKING) ?? given(READING);
  if (flags.has("load") && other) throw new UsageError(`--${other} cannot change a world that --load opens.`);
  if (flags.has("heightmap") && flags.has("landform"))
    throw new UsageError("Give --heightmap or --landform, not both.");
  if (!flags.has("heightmap") && given(READING)) throw new UsageError(`--${given(READING)} needs --heightmap.`);
}

export async function openWorld(flags: Flags): Promise<World> {
  refuseClashes(flags);
  const workers = flags.number("workers");
  const [save, json, heightmap] = ["load", "options", "heightmap"].map((name) => flags.text(name));
  if (save !== undefined) return await loadWorld(await readBytes(save), { workers });
  const options =
    json === undefined ? {} : /^\s*[{[]/.test(json) ? parseObject(json, "--options") : await readObject(json);
  const fromFile = heightmap === undefined ? {} : await heightmapOptions(heightmap, flags);
  const fromFlags = Object.entries({
    generator: flags.number("generator"),
    seed: flags.text("seed"),
    size: flags.number("size"),
    landform: flags.text("landform") ?? fromFile.landform,
    erosion: flags.text("erosion"),
    resolution: flags.number("resolution"),
    workers,
  }).filter(([, value]) => value !== undefined);
  const given: WorldOptions = { ...fromFile, ...options, ...Object.fromEntries(fromFlags) };
  if (given.generator === undefined)
    advise(`this is generator 1. For the newest land, add --generator ${NEWEST_GENERATOR}.`);
  return await createWorld({ ...given, onProgress: showProgress });
}
