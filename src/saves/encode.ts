import { strToU8 } from "fflate";
import type { Feature } from "../ground/feature.js";
import { noParts, PART_KINDS, type Part } from "../ground/parts.js";
import { inSlices, type Steps } from "../math/steps.js";
import type { Bytes } from "../math/bytes.js";
import { namesIn } from "../snapshots/names.js";
import { buildingArraysOf, countsOf } from "./building.js";
import { carvingArraysOf } from "./carvings.js";
import { writeContainer } from "./container.js";
import { type FeatureArrays, featureArraysOf } from "./features.js";
import type { Header } from "./header.js";
import { landArraysOf, removedIdsOf } from "./land.js";
import type { Packer } from "./packer.js";
import type { Unpacked } from "./packing.js";
import { coarseArraysOf, inRows, packedCache, type SavedWorld } from "./sections.js";

/**
 * A JSON replacer that sorts keys, so that one world has one save. It leaves out an imported heightmap, whose result is
 * in the layers.
 */
function canonical(_: string, value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return undefined;
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The oldest format that can hold a world, so that as many releases as possible can open it. */
function formatFor({ coarse, parts, features }: SavedWorld): number {
  const { blocks, paint, planted, carved } = parts;
  const keepsRivers = features.list.some((feature) => (feature as Feature).keepRivers);
  const isBuiltOn = paint.length + planted.length > 0 || blocks.some((block) => block.dugTo ?? block.intact);
  if (keepsRivers || isBuiltOn || carved.some(({ fractions }) => fractions)) return 3;
  return features.nextId > 1 || features.list.length > 0 || coarse.settings.ecology || carved.length > 0 ? 2 : 1;
}

function* headerOf(world: SavedWorld, format: number, { text, heights }: FeatureArrays): Steps<Uint8Array> {
  const { coarse, spawn, parts, features } = world;
  const { resolution, cellSize, origin } = coarse.map;
  const { generator: _, ...settings } = coarse.settings;
  const header: Header = {
    settings: settings as Header["settings"] & typeof settings,
    grid: { resolution, cellSize, origin },
    datumLevel: coarse.datumLevel,
    spawn,
    lakes: coarse.lakes,
    rivers: coarse.rivers.courses.map(({ count, mouth, fords, isOxbow }) => ({ count, mouth, fords, isOxbow })),
    editBlocks: parts.blocks.length,
    removedScatter: [],
    extras: coarse.extras,
    features:
      format >= 2 ? { nextId: features.nextId, textBytes: text.length, stampHeights: heights.length } : undefined,
    carvedBlocks: format >= 2 ? parts.carved.length : undefined,
    building: format >= 3 ? countsOf(parts) : undefined,
  };
  const entries: string[] = [];
  for (const [key, value] of Object.entries(canonical("", header) as Header)) {
    const json =
      key === "removedScatter" ? `[${yield* removedIdsOf(parts.removed)}]` : JSON.stringify(value, canonical);
    if (value !== undefined) entries.push(`"${key}":${json}`);
    yield;
  }
  return strToU8(`{${entries.join()}}`);
}

export async function encodeSave(unsorted: SavedWorld, packer: Packer): Promise<Bytes> {
  const parts = noParts();
  for (const kind of PART_KINDS) Object.assign(parts, { [kind]: await inSlices(inRows<Part>(unsorted.parts[kind])) });
  const world = { ...unsorted, parts };
  const { settings } = world.coarse;
  const format = formatFor(world);
  const features = await inSlices(featureArraysOf(world.features.list));
  const header = await inSlices(headerOf(world, format, features));
  const coarse = coarseArraysOf(world.coarse);
  const unpacked = coarse.filter(({ values }) => !packedCache.has(values));
  const packed = await packer.packAll(function* (): Steps<Unpacked[]> {
    const { text, heights } = features;
    const arrays = [...unpacked, ...(yield* landArraysOf(parts.blocks))];
    if (format >= 2) arrays.push({ values: text, stride: text.length }, { values: heights, stride: 1 });
    if (format >= 2) arrays.push(...(yield* carvingArraysOf(parts.carved)));
    if (format >= 3) arrays.push(...(yield* buildingArraysOf(parts, namesIn(settings))));
    return arrays;
  });
  for (const { values } of unpacked) packedCache.set(values, packed.shift() as Uint8Array);
  const sections = [header, ...coarse.map(({ values }) => packedCache.get(values) as Uint8Array), ...packed];
  return await inSlices(writeContainer(settings.generator, sections, format));
}

/** A save without features or edits. */
export const encodeLand = ({ coarse, spawn }: Pick<SavedWorld, "coarse" | "spawn">, packer: Packer): Promise<Bytes> =>
  encodeSave({ coarse, spawn, parts: noParts(), features: { list: [], nextId: 1 } }, packer);
