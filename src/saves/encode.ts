import { strToU8 } from "fflate";
import type { Feature } from "../ground/feature.js";
import { byRows } from "../ground/square-map.js";
import type { Bytes } from "../math/bytes.js";
import { countsOf, packBuilding } from "./building.js";
import { packCarvings } from "./carvings.js";
import { writeContainer } from "./container.js";
import { packFeatures } from "./features.js";
import type { Header } from "./header.js";
import { pack } from "./packing.js";
import { arraysOf, BLOCK_VALUES, packedCache, type SavedWorld, yieldToEventLoop } from "./sections.js";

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
function formatFor({ coarse, edits, carved, features }: SavedWorld): number {
  const keepsRivers = features.list.some((feature) => (feature as Feature).keepRivers);
  const isBuiltOn =
    edits.paint.length + edits.planted.length > 0 || edits.blocks.some((block) => block.dugTo ?? block.intact);
  if (keepsRivers || isBuiltOn || carved.some(({ fractions }) => fractions)) return 3;
  return features.nextId > 1 || features.list.length > 0 || coarse.settings.ecology || carved.length > 0 ? 2 : 1;
}

/** It yields before each step that takes milliseconds. */
export function* encodeInSteps(world: SavedWorld): Generator<void, Bytes> {
  const { coarse, spawn, edits, carved, features } = world;
  const format = formatFor(world);
  const blocks = edits.blocks.sort(byRows);
  const coordinates = Float32Array.from(blocks.flatMap(({ x, z }) => [x, z]));
  const values = new Float32Array(2 * BLOCK_VALUES * blocks.length);
  blocks.forEach(({ offset, deepest }, k) => {
    values.set(offset, 2 * k * BLOCK_VALUES);
    values.set(deepest, (2 * k + 1) * BLOCK_VALUES);
  });
  const { resolution, cellSize, origin } = coarse.map;
  const { generator, ...settings } = coarse.settings;
  const built = format >= 2 ? packFeatures(features) : null;
  const header: Header = {
    settings: settings as Header["settings"] & typeof settings,
    grid: { resolution, cellSize, origin },
    datumLevel: coarse.datumLevel,
    spawn,
    lakes: coarse.lakes,
    rivers: coarse.rivers.courses.map(({ count, mouth, fords, isOxbow }) => ({ count, mouth, fords, isOxbow })),
    editBlocks: blocks.length,
    removedScatter: edits.removed.sort((a, b) => a - b),
    extras: coarse.extras,
    features: built?.counts,
    carvedBlocks: built ? carved.length : undefined,
    building: format >= 3 ? countsOf(edits) : undefined,
  };
  const sections: Uint8Array[] = [strToU8(JSON.stringify(header, canonical))];
  for (const [array, stride] of arraysOf(coarse, coordinates, values)) {
    if (!packedCache.has(array)) yield;
    const packed = packedCache.get(array) ?? pack(array, stride);
    packedCache.set(array, packed);
    sections.push(packed);
  }
  if (built) sections.push(...built.sections, ...packCarvings(carved));
  if (format >= 3) sections.push(...packBuilding(world));
  return writeContainer(generator, sections, format);
}

export async function encodeSave(world: SavedWorld): Promise<Bytes> {
  const steps = encodeInSteps(world);
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    await yieldToEventLoop();
  }
}
