import type { RockSize, ScatterKind } from "../ecology/kinds.js";
import type { Placed } from "../ecology/scatter.js";
import { isPlantedId, scatterCell } from "../ecology/scatter-id.js";
import { Site } from "../ecology/site.js";
import { placedAs } from "../ecology/species-scatter.js";
import type { RockName } from "../geology/rocks.js";
import { type Box, squareOf } from "../ground/area.js";
import { boxOf, latticeOf } from "../ground/footprint.js";
import type { Ground } from "../ground/ground.js";
import { clearingIn } from "../ground/markings.js";
import type { PlantedObject } from "../ground/planted.js";
import { footOf } from "../ground/riding.js";
import { tileOf, tileRegion } from "../ground/tiles.js";
import { ByteCache, tileKey } from "../math/cache.js";
import type { Vector } from "../math/vector.js";
import { placeOn } from "./surface.js";

/** A tree, a bush or a rock that stands on the ground. */
export interface ScatterObject {
  /** The id that `removeScatter` and `restoreScatter` take. It is the same in every copy of the world. */
  id: number;
  /** Whether it is a `"conifer"`, `"broadleaf"`, `"palm"`, `"dryland-tree"`, `"bush"` or `"rock"`. */
  kind: ScatterKind;
  /** Its key in `world.ecology.species`. Under generator 1 it is the same as `kind`. */
  species: string;
  /** The point where it meets the ground. */
  position: Vector;
  /** Its rotation about the y axis, in radians. */
  yaw: number;
  /** Its height above the ground, in metres. */
  height: number;
  /** The width of its crown or stone, in metres. */
  width: number;
  /** The radius of its trunk or stone in metres, or 0 if bodies pass through it. */
  solidRadius: number;
  /** What it is made of. Only a rock has this. */
  rock?: RockName;
  /** Its class of size. Only a rock has this. */
  size?: RockSize;
}

/**
 * The height in metres of the tallest object that may stand before a cave's mouth. A taller one would hide the cave.
 */
const TALLEST_AT_MOUTH = 2.5;

/** Whether the game has neither removed a generated object nor turned over its ground, and no cave opens there. */
export function stillStands(
  { edits, volumes, generator }: Ground,
  { id, height }: Pick<Placed, "id" | "height">,
  { x, y, z }: Vector,
  withCaves = true,
): boolean {
  if (withCaves && height > TALLEST_AT_MOUTH && generator.caves.isBeforeMouth(x, z)) return false;
  return !edits.removed.includes(id) && !edits.isTurnedOver(x, z) && !volumes.disturbs(x, y, z, withCaves);
}

/** A generated object as it stands after all edits, or null if it is gone. One that has not moved is not copied. */
export function asItStands(ground: Ground, object: ScatterObject): ScatterObject | null {
  const { x, z } = object.position;
  const now = ground.edits.isMoved(x, z) ? { ...object, position: { x, y: ground.landAt(x, z), z } } : object;
  return stillStands(ground, now, now.position) ? now : null;
}

/** Whether the game has neither removed a planted object nor made a hole under it. */
export function plantedStands({ edits, built }: Ground, { id, x, z }: PlantedObject): boolean {
  const isOverHole = built.features
    .at(x, z)
    .some(({ placed, pieces }) => placed.feature.hole && placed.outline.distanceTo(x, z, pieces) < 0);
  return !isOverHole && !edits.removed.includes(id);
}

function objectOf({ generator }: Ground, placed: Placed, y: number, yaw: number): ScatterObject {
  const { id, kind, x, z, height, width, solidRadius, size } = placed;
  const species = generator.scatter.species[placed.species].name;
  const object = { id, kind, species, position: { x, y, z }, yaw, height, width, solidRadius };
  return size ? { ...object, size, rock: generator.tables.rockNames[generator.strata.sample(x, y, z)] } : object;
}

export const objectOfPlanted = (ground: Ground, planted: PlantedObject): ScatterObject =>
  objectOf(ground, placedAs(ground.generator.scatter, planted), footOf(ground, planted), planted.yaw);

/** The planted objects that stand in a box, as `scatterIn` bounds it. */
export function plantedIn(ground: Ground, box: Box): ScatterObject[] {
  return ground.edits.planted
    .objectsIn(box)
    .filter((planted) => plantedStands(ground, planted))
    .map((planted) => objectOfPlanted(ground, planted));
}

/**
 * Yields what the rules place on a finest tile, with its height, whatever edits have done to it since. That is always
 * found for a whole tile of unedited ground, so that neither a query's area nor an edit changes it.
 */
export function* placedOnTile(ground: Ground, tileX: number, tileZ: number): Generator<[Placed, number], void> {
  const { generator, built } = ground;
  const region = tileRegion(0, tileX, tileZ);
  const site = new Site(built, region);
  const isCleared = clearingIn(built.features, boxOf(latticeOf(region)));
  const place = placeOn(ground, site);
  for (const scatterer of generator.scatter.scatterers)
    for (const placed of scatterer.scatter(place, 1))
      if (!isCleared(placed)) yield [placed, site.heightAt(placed.x, placed.z)];
}

/**
 * Makes a function that lists the generated objects of a finest tile for which `isWanted` holds. It caches up to `most`
 * of them until a feature changes. They are shared: do not change them, or hand them to a game.
 */
export function generatedObjects(
  isWanted: (placed: Placed) => boolean,
  most: number,
): (ground: Ground, tileX: number, tileZ: number) => readonly ScatterObject[] {
  const caches = new WeakMap<Ground, { revision: number; cache: ByteCache<ScatterObject[]> }>();
  return (ground, tileX, tileZ) => {
    const { revision } = ground.tiles;
    const known = caches.get(ground);
    const cache = known?.revision === revision ? known.cache : new ByteCache<ScatterObject[]>(most);
    caches.set(ground, { revision, cache });
    const cached = cache.get(tileKey(0, tileX, tileZ));
    if (cached) return cached;
    const objects: ScatterObject[] = [];
    for (const [placed, y] of placedOnTile(ground, tileX, tileZ))
      if (isWanted(placed)) objects.push(objectOf(ground, placed, y, placed.turn * 2 * Math.PI));
    cache.set(tileKey(0, tileX, tileZ), objects, objects.length + 1);
    return objects;
  };
}

/** The cache holds the few tiles around a player who is felling or gathering. */
const generatedOn = generatedObjects(() => true, 8000);

/** The objects that stand in a box. Its minimum edges are included, and its maximum edges are not. */
export function scatterIn(ground: Ground, minX: number, minZ: number, maxX: number, maxZ: number): ScatterObject[] {
  const objects: ScatterObject[] = [];
  // Past the world's edge there is only deep sea.
  const edge = ground.generator.coarse.settings.size;
  const lastTile = (bound: number): number => tileOf(Math.ceil(Math.min(bound, edge)) - 1);
  for (let tileZ = tileOf(Math.max(minZ, -edge)); tileZ <= lastTile(maxZ); tileZ++) {
    for (let tileX = tileOf(Math.max(minX, -edge)); tileX <= lastTile(maxX); tileX++) {
      for (const generated of generatedOn(ground, tileX, tileZ)) {
        const { x, z } = generated.position;
        const object = x >= minX && z >= minZ && x < maxX && z < maxZ && asItStands(ground, generated);
        if (object) objects.push({ ...object, position: { ...object.position } });
      }
    }
  }
  return objects.concat(plantedIn(ground, { minX, minZ, maxX, maxZ }));
}

/** The object with an id, or null if none stands there now. */
export function scatterWithId(ground: Ground, id: number): ScatterObject | null {
  if (ground.edits.removed.includes(id)) return null;
  const { x, z } = scatterCell(id);
  const objects = isPlantedId(id) ? plantedIn(ground, squareOf({ x, z }, 1)) : scatterIn(ground, x, z, x + 1, z + 1);
  return objects.find((object) => object.id === id) ?? null;
}
