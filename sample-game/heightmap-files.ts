import type { HeightmapSource } from "./design.js";
import { getStored, transact } from "./storage.js";

/** This is more than the largest heightmap that can be read. */
const MAX_FILE_BYTES = 600e6;
/** The files that come with a heightmap, by the option that takes each. */
const COMPANIONS = { header: /\.hdr$/i, projection: /\.prj$/i, metadata: /\.aux\.xml$/i };
/** GDAL writes an .aux.xml beside these formats too, but the reader does not accept one for them. */
const WITHOUT_METADATA = /\.(png|hgt)$/i;
/** Other files that come in a download, and are ignored. */
const EXTRAS = /\.(xml|stx|tfw|blw|ovr|sch|src|dmw)$/i;

export interface HeightmapFiles {
  /** A hash of the contents, so that one design never replaces the heightmap of another. */
  id: string;
  name: string;
  bytes: Uint8Array;
  companions: { option: string; name: string; bytes: Uint8Array }[];
}

const keyOf = (id: string): string => `heightmap ${id}`;

/** A simple 64-bit hash, since a page served without HTTPS has no `crypto.subtle`. */
function hashOf(parts: Uint8Array[]): string {
  let low = 1;
  let high = 2;
  for (const bytes of parts) {
    high ^= bytes.length;
    for (let i = 0; i < bytes.length; i++) {
      low = Math.imul(low ^ (low >>> 15) ^ bytes[i], 0x9e3779b1);
      high = Math.imul(high ^ (high >>> 13) ^ bytes[i], 0x85ebca77);
    }
  }
  return [high, low].map((lane) => (lane >>> 0).toString(16).padStart(8, "0")).join("");
}

async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size > MAX_FILE_BYTES)
    throw new Error(`The file has ${file.size} bytes, and the limit is ${MAX_FILE_BYTES}.`);
  return new Uint8Array(await file.arrayBuffer());
}

/** Takes one heightmap, with its .hdr, .prj and .aux.xml if they are among the files. */
export async function gatherFiles(files: File[]): Promise<HeightmapFiles> {
  const maps = files.filter(({ name }) => ![EXTRAS, ...Object.values(COMPANIONS)].some((kind) => kind.test(name)));
  if (maps.length !== 1)
    throw new Error("Choose one heightmap, together with any .hdr, .prj and .aux.xml files that it has.");
  const { name } = maps[0];
  const companions: HeightmapFiles["companions"] = [];
  for (const [option, kind] of Object.entries(COMPANIONS)) {
    if (option === "metadata" && WITHOUT_METADATA.test(name)) continue;
    const [file, second] = files.filter((candidate) => kind.test(candidate.name));
    if (second) throw new Error(`Choose either ${file.name} or ${second.name}.`);
    if (file) companions.push({ option, name: file.name, bytes: await bytesOf(file) });
  }
  const bytes = await bytesOf(maps[0]);
  // The name counts too, since it may say how the file is read.
  const id = hashOf([new TextEncoder().encode(name), bytes, ...companions.map((file) => file.bytes)]);
  return { id, name, bytes, companions };
}

export function storeFiles(files: HeightmapFiles): Promise<void> {
  return transact("readwrite", async (store) => {
    const key = keyOf(files.id);
    if ((await store.keysFrom(key)).length === 0) store.put(key, files);
  });
}

export async function loadFiles({ id, name }: HeightmapSource): Promise<HeightmapFiles> {
  const files = await getStored<HeightmapFiles>(keyOf(id));
  if (files) return files;
  throw new Error(
    `This browser does not have the heightmap "${name}". Choose that file in the designer; the address holds all other settings.`,
  );
}
