import { type Heightmap, type HeightmapOptions, readHeightmap } from "terrane/maps";

/** Above the largest heightmap that can be read. */
const MOST_FILE_BYTES = 600e6;
/** The files that come with a heightmap, by the option that takes each. */
const COMPANIONS = { header: /\.hdr$/i, projection: /\.prj$/i };
/** Others that a download holds, and that say nothing more. */
const EXTRAS = /\.(xml|stx|tfw|blw|ovr|sch|src|dmw)$/i;

/** What a person may say of a file, where it does not say itself. */
export type ReadingChoices = Pick<
  HeightmapOptions,
  "format" | "cellUnit" | "verticalScale" | "decimalMark" | "columns"
>;

export interface DroppedFile {
  name: string;
  bytes: Uint8Array;
  /** The names of the files that came with it. */
  companions: [option: string, name: string][];
  choices: ReadingChoices;
  options: HeightmapOptions;
  heightmap: Heightmap;
}

async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size > MOST_FILE_BYTES)
    throw new Error(`The file has ${file.size} bytes, and the limit is ${MOST_FILE_BYTES}.`);
  return new Uint8Array(await file.arrayBuffer());
}

/** Reads one heightmap, with its .hdr and .prj if they are among the files. */
export async function readDropped(files: File[], choices: ReadingChoices): Promise<DroppedFile> {
  const maps = files.filter(({ name }) => ![EXTRAS, ...Object.values(COMPANIONS)].some((kind) => kind.test(name)));
  if (maps.length !== 1) throw new Error("Choose one heightmap, together with its .hdr and .prj files if it has them.");
  const { name } = maps[0];
  const options: HeightmapOptions = { fileName: name, ...choices };
  const companions: DroppedFile["companions"] = [];
  for (const [option, kind] of Object.entries(COMPANIONS)) {
    const [file, second] = files.filter((candidate) => kind.test(candidate.name));
    if (second) throw new Error(`Choose either ${file.name} or ${second.name}.`);
    if (!file) continue;
    Object.assign(options, { [option]: await bytesOf(file) });
    companions.push([option, file.name]);
  }
  const bytes = await bytesOf(maps[0]);
  return { name, bytes, companions, choices, options, heightmap: readHeightmap(bytes, options) };
}
