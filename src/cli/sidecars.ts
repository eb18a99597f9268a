// The sidecar files of a heightmap: its .hdr, .prj and .aux.xml.
import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { basename, dirname, extname, join } from "node:path";
import { isEnviHeader } from "../maps/heightmaps/envi.js";
import { decodeText } from "../maps/heightmaps/text.js";
import type { HeightmapOptions } from "../maps/index.js";
import { readBytes } from "./files.js";
import type { Flags } from "./flags.js";

type Sidecars = Pick<HeightmapOptions, "header" | "projection" | "metadata">;

const WITH_HEADER = /^\.(bil|bip|bsq|flt|dem)$/i;
/** ENVI's files have no extension of their own. */
const MAYBE_ENVI = /^(\.(dat|img|bin|raw|envi))?$/i;
const ASCII = /^\.(asc|txt|grd)$/i;
const TIFF = /^\.tiff?$/i;

/** The file with one of these names in the heightmap's folder, in whatever case. */
async function readBeside(path: string, wanted: string[]): Promise<Uint8Array | undefined> {
  const folder = dirname(path);
  const names = await readdir(folder).catch(() => wanted.filter((name) => existsSync(join(folder, name))));
  const found =
    wanted.find((name) => names.includes(name)) ??
    names.find((name) => wanted.some((other) => other.toLowerCase() === name.toLowerCase()));
  return found === undefined ? undefined : await readBytes(join(folder, found));
}

/** Reads the files that flags name, or else those beside the heightmap. */
export async function readSidecars(path: string, flags: Flags): Promise<Sidecars> {
  const extension = extname(path);
  const name = basename(path);
  const withEnding = (ending: string): string[] => [basename(path, extension) + ending, name + ending];
  const format = flags.text("heightmap-format");
  // A raw format, once named, is read with no header.
  const mayBe = (...formats: string[]): boolean => format === undefined || formats.includes(format);
  const read = async (flag: keyof Sidecars, isLikely: boolean, names: string[]): Promise<Uint8Array | undefined> => {
    const given = flags.text(flag);
    if (given !== undefined) return await readBytes(given);
    return isLikely ? await readBeside(path, names) : undefined;
  };

  const isOwner = WITH_HEADER.test(extension) || flags.has("header");
  const found = await read("header", mayBe("bil") && (isOwner || MAYBE_ENVI.test(extension)), withEnding(".hdr"));
  const header = found && (isOwner || isEnviHeader(decodeText(found))) ? found : undefined;
  const isGrid = mayBe("bil", "ascii") && (header !== undefined || isOwner || ASCII.test(extension));
  return {
    header,
    projection: await read("projection", isGrid, withEnding(".prj")),
    metadata: await read("metadata", isGrid || (mayBe("tiff") && TIFF.test(extension)), [`${name}.aux.xml`]),
  };
}
