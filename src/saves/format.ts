import { strFromU8, strToU8 } from "fflate";
import { blankMap, checkLayers } from "../coarse/map.js";
import { POINT_STRIDE, POINT_WIDTH, type RiverNetwork } from "../coarse/world.js";
import { biomeCountOf } from "../ecology/biomes.js";
import { messageOf, TerraneError } from "../errors.js";
import {
  GENERATOR_VERSIONS,
  type GeneratorVersion,
  type WorldData,
  type WorldSettings,
} from "../generators/settings.js";
import { NEWEST_GENERATOR, RECIPES } from "../generators/versions.js";
import { geologyTables } from "../geology/tables.js";
import { BLOCK_SIDE, type EditBlock, type EditChanges } from "../ground/edit-layer.js";
import type { Feature } from "../ground/feature.js";
import type { CarvedBlock } from "../ground/volumes/carvings.js";
import type { Bytes } from "../math/bytes.js";
import { checkSavedEcology } from "../options/ecology.js";
import { checkGeology } from "../options/geology.js";
import { checked } from "../options/validate.js";
import { CARVING_SECTIONS, packCarvings, unpackCarvings } from "./carvings.js";
import { damaged, FORMAT_VERSION, readContainer, writeContainer } from "./container.js";
import { DEPTH_SECTIONS, packDepths, unpackDepths } from "./depths.js";
import { FEATURE_SECTIONS, packFeatures, type SavedFeatures, unpackFeatures } from "./features.js";
import { type Header, headerSchema, MAX_RIVER_POINTS } from "./header.js";
import { MAX_COMPRESSION_RATIO, type Numbers, pack, unpack } from "./packing.js";

export interface SavedWorld {
  coarse: WorldData;
  spawn: { x: number; z: number };
  edits: EditChanges;
  carved: CarvedBlock[];
  features: SavedFeatures;
}

const BLOCK_VALUES = BLOCK_SIDE * BLOCK_SIDE;
const layerCountOf = (generator: GeneratorVersion): number => Object.keys(RECIPES[generator].layers).length;
const arraySections = (generator: GeneratorVersion): number => layerCountOf(generator) + 3;
const laterSections = (format: number): number =>
  (format >= 2 ? FEATURE_SECTIONS + CARVING_SECTIONS : 0) + (format >= 3 ? DEPTH_SECTIONS : 0);

/** The arrays that follow the header, each with its stride for `pack`. */
function arraysOf({ map, rivers }: WorldData, coordinates: Float32Array, values: Float32Array): [Numbers, number][] {
  return [
    ...Object.values(map.layers).map((layer: Numbers): [Numbers, number] => [layer, 1]),
    [rivers.points, POINT_STRIDE],
    [coordinates, 2],
    [values, 1],
  ];
}

/**
 * A JSON replacer that sorts keys, so that one world has one save. It leaves out an imported heightmap, whose result is
 * in the layers.
 */
function canonical(_: string, value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return undefined;
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Packing a section takes milliseconds, so the game gets a turn between them. */
const yieldToEventLoop = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/** The coarse world never changes, so its sections are packed once however often the game saves. */
const packedCache = new WeakMap<Numbers, Uint8Array>();

/** The oldest format that can hold a world, so that as many releases as possible can open it. */
function formatFor({ coarse, edits, carved, features }: SavedWorld): number {
  const keepsRivers = features.list.some((feature) => (feature as Feature).keepRivers);
  if (keepsRivers || edits.blocks.some(({ dugTo }) => dugTo)) return 3;
  return features.nextId > 1 || features.list.length > 0 || coarse.settings.ecology || carved.length > 0 ? 2 : 1;
}

export async function encodeSave(world: SavedWorld): Promise<Bytes> {
  const { coarse, spawn, edits, carved, features } = world;
  const format = formatFor(world);
  const blocks = edits.blocks.sort((a, b) => a.z - b.z || a.x - b.x);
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
  };
  const sections: Uint8Array[] = [strToU8(JSON.stringify(header, canonical))];
  for (const [array, stride] of arraysOf(coarse, coordinates, values)) {
    if (!packedCache.has(array)) await yieldToEventLoop();
    const packed = packedCache.get(array) ?? pack(array, stride);
    packedCache.set(array, packed);
    sections.push(packed);
  }
  if (built) sections.push(...built.sections, ...packCarvings(carved));
  if (format >= 3) sections.push(...packDepths(blocks));
  return writeContainer(generator, sections, format);
}

function blankRivers({ rivers }: Header): RiverNetwork {
  let first = 0;
  const courses = rivers.map((course) => {
    if (course.fords.some((ford) => ford >= course.count)) throw new Error("a ford lies off its river.");
    first += course.count;
    return { first: first - course.count, ...course };
  });
  return { points: new Float32Array(first * POINT_STRIDE), courses };
}

function checkSizes(header: Header, generator: GeneratorVersion, sections: Uint8Array[]): void {
  const points = header.rivers.reduce((sum, { count }) => sum + count, 0);
  const counts = [
    ...Array.from({ length: layerCountOf(generator) }, () => header.grid.resolution * header.grid.resolution),
    4 * POINT_STRIDE * points,
    0,
    8 * BLOCK_VALUES * header.editBlocks,
  ];
  if (points > MAX_RIVER_POINTS || counts.some((bytes, k) => bytes > sections[k].length * MAX_COMPRESSION_RATIO)) {
    throw new Error("it claims more data than it holds.");
  }
}

function checkNumbers(
  { map, lakes, rivers, settings }: WorldData,
  coordinates: Float32Array,
  values: Float32Array,
): void {
  checkLayers(map, lakes.length, biomeCountOf(settings));
  const isSane = (value: number): boolean => Math.abs(value) < 1e7;
  const isRiverSane = (value: number, k: number): boolean =>
    k % POINT_STRIDE < POINT_WIDTH ? isSane(value) : value >= 0 && value < 1e4;
  if (!rivers.points.every(isRiverSane)) throw new Error("a river has an impossible point.");
  if (
    !coordinates.every((coordinate) => Number.isInteger(coordinate) && Math.abs(coordinate) < 1e5) ||
    !values.every(Number.isFinite)
  )
    throw new Error("an edit is impossible.");
}

function settingsOf({ settings: { ecology, ...settings } }: Header, generator: GeneratorVersion): WorldSettings {
  const recipe = RECIPES[generator];
  checkGeology(recipe.geology, settings.geology);
  if (!recipe.acceptsEcology) return { ...settings, generator };
  if (!ecology) throw new Error("header.settings.ecology is missing.");
  const geology = geologyTables(recipe.geology, settings.geology);
  return { ...settings, generator, ecology: checkSavedEcology(recipe.ecology, ecology, geology) };
}

async function readSections(
  format: number,
  generator: GeneratorVersion,
  [json, ...packed]: Uint8Array[],
): Promise<SavedWorld> {
  if (packed.length !== arraySections(generator) + laterSections(format))
    throw new Error("some of its sections are missing.");
  const header = checked(headerSchema, JSON.parse(strFromU8(json)), "header", "invalid-save");
  const settings = settingsOf(header, generator);
  checkSizes(header, generator, packed);
  if (format >= 2 && !header.features) throw new Error("header.features is missing.");
  // Copied first, because the caller may reuse its buffer during the pauses.
  const copies = packed.map((section) => section.slice());
  const later = copies.slice(arraySections(generator));
  const features =
    format >= 2 && header.features
      ? unpackFeatures(header.features, later.splice(0, FEATURE_SECTIONS))
      : { list: [], nextId: 1 };
  const carved = format >= 2 ? unpackCarvings(header.carvedBlocks ?? 0, later.splice(0, CARVING_SECTIONS)) : [];
  const { datumLevel, lakes, spawn, extras, editBlocks } = header;
  const coarse = {
    settings,
    map: blankMap(header.grid, RECIPES[generator].layers),
    datumLevel,
    lakes,
    rivers: blankRivers(header),
    extras,
  };
  const coordinates = new Float32Array(2 * editBlocks);
  const values = new Float32Array(2 * BLOCK_VALUES * editBlocks);
  for (const [k, [array, stride]] of arraysOf(coarse, coordinates, values).entries()) {
    unpack(copies[k], array, stride);
    packedCache.set(array, copies[k]);
    await yieldToEventLoop();
  }
  checkNumbers(coarse, coordinates, values);
  const blocks = Array.from({ length: editBlocks }, (_, k): EditBlock => {
    const part = (index: number): Float32Array => values.slice(index * BLOCK_VALUES, (index + 1) * BLOCK_VALUES);
    return { x: coordinates[2 * k], z: coordinates[2 * k + 1], offset: part(2 * k), deepest: part(2 * k + 1) };
  });
  if (format >= 3) unpackDepths(blocks, later);
  return { coarse, spawn, features, carved, edits: { blocks, removed: header.removedScatter } };
}

export async function decodeSave(bytes: unknown): Promise<SavedWorld> {
  const { format, generator, sections } = readContainer(
    bytes,
    1 + arraySections(NEWEST_GENERATOR) + laterSections(FORMAT_VERSION),
  );
  const version = GENERATOR_VERSIONS.find((known) => known === generator);
  if (!version) {
    throw new TerraneError(
      "unsupported-version",
      `The save has generator version ${generator}, and this release has up to ${NEWEST_GENERATOR}. It needs a newer Terrane.`,
    );
  }
  try {
    return await readSections(format, version, sections);
  } catch (cause) {
    throw damaged(messageOf(cause), cause);
  }
}
