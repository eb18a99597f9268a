import { NEWEST_GENERATOR } from "../generators/versions.js";
import { createWorld, loadWorld, type World, type WorldOptions } from "../index.js";
import { DEFAULT_GENERATOR } from "../options/world-options.js";
import { readBytes } from "./files.js";
import { type Flags, type FlagTable, UsageError } from "./flags.js";
import { parseObject, readObject, UNREADABLE } from "./json-files.js";
import { HEIGHTMAP_SIZE, openHeightmap, READING_FLAGS } from "./open-heightmap.js";
import { seedNotes } from "./seed-notes.js";
import { printHint, showProgress } from "./terminal.js";

const CREATION_FLAGS: FlagTable = {
  generator: [
    "N",
    `the version of the rules that make the land (default ${DEFAULT_GENERATOR}; the newest is ${NEWEST_GENERATOR})`,
  ],
  seed: ["TEXT", "any number or text (default 0)"],
  size: ["METRES", `the length of a side (default 65536; island 4096; heightmap ${HEIGHTMAP_SIZE})`],
  landform: ["NAME", "tectonic (default), crust, layered or island"],
  erosion: ["NAME", "stream-power, droplets or none"],
  resolution: ["N", "coarse samples across; lower is a quick preview"],
  options: ["JSON|FILE", "any options of createWorld; the flags above override them"],
  heightmap: ["FILE", "start from a PNG, GeoTIFF, .hgt, .bil, .flt, ENVI, .asc or raw heightmap"],
};
export const WORLD_FLAGS: FlagTable = {
  ...CREATION_FLAGS,
  ...READING_FLAGS,
  load: ["FILE", "open a save, instead of all the above"],
  workers: ["N", "worker threads; 0 for none"],
};

/** Throws for flags that conflict. `own` lists the command's own flags, which are allowed without a heightmap. */
function refuseConflicts(flags: Flags, own: string[]): void {
  const given = (table: FlagTable): string | undefined =>
    Object.keys(table).find((name) => flags.has(name) && !own.includes(name));
  const reading = given(READING_FLAGS);
  const other = given(CREATION_FLAGS) ?? reading;
  if (flags.has("load") && other) throw new UsageError(`--${other} cannot change a world that --load opens.`);
  if (flags.has("heightmap") && flags.has("landform"))
    throw new UsageError("Give --heightmap or --landform, not both.");
  if (!flags.has("heightmap") && reading) throw new UsageError(`--${reading} needs --heightmap.`);
  const garbled = ["seed", "options"].find((name) => flags.text(name)?.includes(UNREADABLE));
  if (garbled)
    throw new UsageError(`--${garbled} is not valid UTF-8. The script or the terminal may use Windows-1252.`);
}

/** The notes say what had to be assumed about a heightmap or a seed. */
export async function openWorld(flags: Flags, own: string[]): Promise<{ world: World; notes: string[] }> {
  refuseConflicts(flags, own);
  const workers = flags.number("workers");
  const [save, json, heightmap] = ["load", "options", "heightmap"].map((name) => flags.text(name));
  if (save !== undefined) return { world: await loadWorld(await readBytes(save), { workers }), notes: [] };
  const options: WorldOptions =
    json === undefined ? {} : /^\s*[{[]/.test(json) ? parseObject(json, "--options") : await readObject(json);
  const fromFile =
    heightmap === undefined ? undefined : await openHeightmap(heightmap, flags, flags.number("size") ?? options.size);
  const fromFlags = Object.entries({
    generator: flags.number("generator"),
    seed: flags.text("seed"),
    size: fromFile?.size ?? flags.number("size"),
    landform: fromFile?.landform ?? flags.text("landform"),
    erosion: flags.text("erosion"),
    resolution: flags.number("resolution"),
    workers,
  }).filter(([, value]) => value !== undefined);
  const given: WorldOptions = { ...options, ...Object.fromEntries(fromFlags) };
  // This hint shows on a terminal alone. Naming the default below keeps the library's own notice out of pipes and logs.
  if (given.generator === undefined)
    printHint(`this is generator ${DEFAULT_GENERATOR}. For the newest land, add --generator ${NEWEST_GENERATOR}.`);
  const notes = [...(fromFile?.notes ?? []), ...seedNotes(given.seed)];
  return { world: await createWorld({ generator: DEFAULT_GENERATOR, ...given, onProgress: showProgress }), notes };
}
