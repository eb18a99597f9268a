import { strFromU8 } from "fflate";
import { checkLayers } from "../coarse/map.js";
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
import { noParts } from "../ground/parts.js";
import { forRuns, inSlices, type Steps } from "../math/steps.js";
import { checkSavedEcology } from "../options/ecology.js";
import { checkGeology } from "../options/geology.js";
import { checked } from "../options/validate.js";
import { namesIn } from "../snapshots/names.js";
import { BUILDING_SECTIONS, unpackBuilding } from "./building.js";
import { CARVING_SECTIONS, unpackCarvings } from "./carvings.js";
import { damaged, FORMAT_VERSION, readContainer } from "./container.js";
import { FEATURE_SECTIONS, unpackFeatures } from "./features.js";
import { type Header, headerSchema, MAX_RIVER_POINTS } from "./header.js";
import { LAND_SECTIONS, removedSquaresOf, unpackLand } from "./land.js";
import type { Packer } from "./packer.js";
import type { NumbersName } from "./packing.js";
import { packedAs, packedCache, type SavedWorld } from "./sections.js";

/** The map's layers, and the rivers. */
const coarseSections = (generator: GeneratorVersion): number => Object.keys(RECIPES[generator].layers).length + 1;
const arraySections = (generator: GeneratorVersion): number => coarseSections(generator) + LAND_SECTIONS;
const laterSections = (format: number): number =>
  (format >= 2 ? FEATURE_SECTIONS + CARVING_SECTIONS : 0) + (format >= 3 ? BUILDING_SECTIONS : 0);

function coursesOf({ rivers }: Header): RiverNetwork["courses"] {
  let first = 0;
  return rivers.map((course) => {
    if (course.fords.some((ford) => ford >= course.count)) throw new Error("a ford lies off its river.");
    first += course.count;
    return { first: first - course.count, ...course };
  });
}

function* checkNumbers({ map, lakes, rivers: { points }, settings }: WorldData): Steps<void> {
  for (const [name, layer] of Object.entries(map.layers)) {
    checkLayers({ layers: { [name]: layer } }, lakes.length, biomeCountOf(settings));
    yield;
  }
  yield* forRuns(points.length, 8192, (start, end) => {
    for (let k = start; k < end; k++) {
      const isPossible = k % POINT_STRIDE < POINT_WIDTH ? Math.abs(points[k]) < 1e7 : points[k] >= 0 && points[k] < 1e4;
      if (!isPossible) throw new Error("a river has an impossible point.");
    }
  });
}

function settingsOf({ settings: { ecology, ...settings } }: Header, generator: GeneratorVersion): WorldSettings {
  const recipe = RECIPES[generator];
  checkGeology(recipe.geology, settings.geology);
  if (!recipe.acceptsEcology) return { ...settings, generator };
  if (!ecology) throw new Error("header.settings.ecology is missing.");
  const geology = geologyTables(recipe.geology, settings.geology);
  return { ...settings, generator, ecology: checkSavedEcology(recipe.ecology, ecology, geology) };
}

function* readHeader(json: Uint8Array, generator: GeneratorVersion): Steps<[Header, WorldSettings]> {
  const parsed: unknown = JSON.parse(strFromU8(json));
  yield;
  const header = checked(headerSchema, parsed, "header", "invalid-save");
  yield;
  return [header, settingsOf(header, generator)];
}

async function unpackCoarse(
  header: Header,
  settings: WorldSettings,
  sections: Uint8Array[],
  packer: Packer,
): Promise<WorldData> {
  const { grid, datumLevel, lakes, extras } = header;
  const types = Object.entries(RECIPES[settings.generator].layers);
  const courses = coursesOf(header);
  const count = courses.reduce((sum, course) => sum + course.count, 0);
  if (count > MAX_RIVER_POINTS) throw new Error("it claims more data than it holds.");
  const arrays = await packer.unpackAll([
    ...types.map(([, Layer], k) =>
      packedAs(Layer.name as NumbersName, sections[k], grid.resolution * grid.resolution, 1),
    ),
    packedAs("Float32Array", sections[types.length], count * POINT_STRIDE, POINT_STRIDE),
  ]);
  // Copied, or they would keep all of the save in memory.
  arrays.forEach((values, k) => packedCache.set(values, sections[k].slice()));
  const layers = Object.fromEntries(types.map(([name], k) => [name, arrays[k]]));
  const map = { ...grid, layers } as unknown as WorldData["map"];
  const coarse = {
    settings,
    map,
    datumLevel,
    lakes,
    rivers: { points: arrays.at(-1) as Float32Array, courses },
    extras,
  };
  await inSlices(checkNumbers(coarse));
  return coarse;
}

async function readSections(
  format: number,
  generator: GeneratorVersion,
  [json, ...sections]: Uint8Array[],
  packer: Packer,
): Promise<SavedWorld> {
  if (sections.length !== arraySections(generator) + laterSections(format))
    throw new Error("some of its sections are missing.");
  const [header, settings] = await inSlices(readHeader(json, generator));
  if (format >= 2 && !header.features) throw new Error("header.features is missing.");
  if (format >= 3 && !header.building) throw new Error("header.building is missing.");
  const next = (count: number): Uint8Array[] => sections.splice(0, count);
  const coarse = await unpackCoarse(header, settings, next(coarseSections(generator)), packer);
  const parts = noParts();
  const world: SavedWorld = { coarse, spawn: header.spawn, parts, features: { list: [], nextId: 1 } };
  parts.removed = await inSlices(removedSquaresOf(header.removedScatter));
  parts.blocks = await unpackLand(header.editBlocks, next(LAND_SECTIONS), packer);
  if (format >= 2 && header.features) {
    world.features = await unpackFeatures(header.features, next(FEATURE_SECTIONS), packer);
    parts.carved = await unpackCarvings(header.carvedBlocks ?? 0, next(CARVING_SECTIONS), packer);
  }
  if (format >= 3 && header.building) await unpackBuilding(parts, header.building, sections, namesIn(settings), packer);
  return world;
}

/** The bytes must not change until it has done. */
export async function decodeSave(bytes: unknown, packer: Packer): Promise<SavedWorld> {
  const { format, generator, sections } = await inSlices(
    readContainer(bytes, 1 + arraySections(NEWEST_GENERATOR) + laterSections(FORMAT_VERSION)),
  );
  const version = GENERATOR_VERSIONS.find((known) => known === generator);
  if (!version) {
    throw new TerraneError(
      "unsupported-version",
      `The save has generator version ${generator}, and this release has up to ${NEWEST_GENERATOR}. It needs a newer Terrane.`,
    );
  }
  try {
    return await readSections(format, version, sections, packer);
  } catch (cause) {
    throw damaged(messageOf(cause), cause);
  }
}
