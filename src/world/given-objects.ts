// Completes the objects that a game asks to plant, or to have a mesh of.
import type { Placed } from "../ecology/scatter.js";
import { placedAs } from "../ecology/species-scatter.js";
import { TerraneError } from "../errors.js";
import type { Point } from "../ground/area.js";
import type { Ground } from "../ground/ground.js";
import type { Planting } from "../ground/planted.js";
import { tileOf } from "../ground/tiles.js";
import { hashUnit } from "../math/hash.js";
import { lerp } from "../math/portable.js";
import { type ChunkObject, lookOf, type ModelIndices } from "../meshing/object-look.js";
import { ARGUMENTS } from "../options/arguments.js";
import { checked, oneOf } from "../options/validate.js";
import { placedOnTile } from "../queries/scatter.js";
import { finestPlaceAt } from "../queries/surface.js";

/** What `addScatter` plants. */
export interface NewScatter extends Point {
  /** A key of `world.ecology.species`. */
  species: string;
  /** Where it stands, in metres east of the middle of the world. A `y` is allowed and ignored. */
  x: number;
  /** Where it stands, in metres north of the middle of the world. */
  z: number;
  /** Its height, from 0.01 to 100 m. The default depends on the place, and is in the upper half of its species' range. */
  height?: number;
  /** Its rotation about the y axis, in radians. The default depends on the place. */
  yaw?: number;
}

const refusal = (message: string): TerraneError => new TerraneError("invalid-argument", message);

/** Checks the species, and fills in the height and the yaw. */
export function completeObject(
  { generator }: Ground,
  given: NewScatter,
  method: string,
): Omit<Planting, "type" | "id"> {
  const { species, x, z } = given;
  const table = generator.coarse.settings.ecology?.species;
  if (!table)
    throw refusal(`${method} needs a table of species, which generator 1 lacks. Make the world with generator: 2.`);
  checked(oneOf(Object.keys(table)), species, `${method}.species`, "invalid-argument");
  const [least, most] = table[species].height;
  const random = (k: number): number => hashUnit(k, Math.floor(x) + 0x4000000, Math.floor(z));
  const { height = lerp(least, most, 0.5 + random(1) / 2), yaw = 2 * Math.PI * random(2) } = given;
  return { species, x, z, height, yaw };
}

/** Without a table of species, only the rules know an object's age. */
function generatedWithId(ground: Ground, id: number | undefined, { x, z }: Point): Placed {
  for (const [placed] of placedOnTile(ground, tileOf(x), tileOf(z))) if (placed.id === id) return placed;
  throw refusal("createMesh was given an object that this world does not have.");
}

/** `given` is a `ScatterObject`, or a `NewScatter`. */
export function lookOfGiven(ground: Ground, given: unknown, models: ModelIndices): ChunkObject {
  const { scatter, coarse } = ground.generator;
  const method = "createMesh";
  const look = (placed: Placed, y: number): ChunkObject => {
    finestPlaceAt(ground, placed.x, placed.z, false).readCover();
    return lookOf(ground, placed, y, models);
  };
  if (typeof given !== "object" || given === null || !("position" in given)) {
    const object = completeObject(ground, checked(ARGUMENTS.addScatter, given, method, "invalid-argument"), method);
    return look(placedAs(scatter, { ...object, id: 0 }), ground.heightAt(object.x, object.z));
  }
  const { id, width, position, ...rest } = checked(ARGUMENTS.scatterObject, given, method, "invalid-argument");
  if (!coarse.settings.ecology) return look(generatedWithId(ground, id, position), position.y);
  const placed = placedAs(scatter, { ...completeObject(ground, { ...rest, ...position }, method), id: 0 });
  return look({ ...placed, width: width ?? placed.width }, position.y);
}
