import { strFromU8 } from "fflate";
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
import { type EditBlock, noEdits } from "../ground/edit-layer.js";
import { checkSavedEcology } from "../options/ecology.js";
import { checkGeology } from "../options/geology.js";
import { checked } from "../options/validate.js";
import { BUILDING_SECTIONS, unpackBuilding } from "./building.js";
import { CARVING_SECTIONS, unpackCarvings } from "./carvings.js";
import { damaged, FORMAT_VERSION, readContainer } from "./container.js";
import { FEATURE_SECTIONS, unpackFeatures } from "./features.js";
import { type Header, headerSchema, MAX_RIVER_POINTS } from "./header.js";
import { MAX_COMPRESSION_RATIO, unpack } from "./packing.js";
import { arraysOf, BLOCK_VALUES, packedCache, type SavedWorld, yieldToEventLoop } from "./sections.js";

const layerCountOf = (generator: GeneratorVersion): number => Object.keys(RECIPES[generator].layers).length;
const arraySections = (generator: GeneratorVersion): number => layerCountOf(generator) + 3;
const laterSections = (format: number): number =>
  (format >= 2 ? FEATURE_SECTIONS + CARVING_SECTIONS : 0) + (format >= 3 ? BUILDING_SECTIONS : 0);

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
  if (format >= 3 && !header.building) throw new Error("header.building is missing.");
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
  const world = { coarse, spawn, features, carved, edits: { ...noEdits(), blocks, removed: header.removedScatter } };
  if (format >= 3 && header.building) unpackBuilding(world, header.building, later);
  return world;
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
