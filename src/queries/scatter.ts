import type { RockSize, ScatterKind } from "../ecology/kinds.js";
import type { Placed } from "../ecology/scatter.js";
import { scatterCell } from "../ecology/scatter-id.js";
import { Site } from "../ecology/site.js";
import type { RockName } from "../geology/rocks.js";
import { boxOf, latticeOf } from "../ground/footprint.js";
import type { Ground } from "../ground/ground.js";
import { clearingIn } from "../ground/markings.js";
import { tileOf, tileRegion } from "../ground/tiles.js";
import type { Vector } from "../math/vector.js";
import { placeOn } from "./surface.js";

/** A tree, a bush or a rock that stands on the ground. */
export interface ScatterObject {
  /** The id that `removeScatter` takes. It is the same in every copy of the world. */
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

/** Whether the game has neither removed an object nor moved the ground under it, and no cave opens there. */
export function stillStands(
  { edits, volumes, generator }: Ground,
  { id, height }: Pick<Placed, "id" | "height">,
  { x, y, z }: Vector,
  withCaves = true,
): boolean {
  if (withCaves && height > TALLEST_AT_MOUTH && generator.caves.isBeforeMouth(x, z)) return false;
  return !edits.removed.has(id) && !edits.isDisturbed(x, z) && !volumes.disturbs(x, y, z, withCaves);
}

/**
 * The objects of a finest tile, including those that edits have removed. They are always generated for a whole tile of
 * unedited ground, so that neither a query's area nor an edit changes them.
 */
export function generatedScatter(ground: Ground, tileX: number, tileZ: number): ScatterObject[] {
  const { generator, built } = ground;
  const region = tileRegion(0, tileX, tileZ);
  const site = new Site(built, region);
  const isCleared = clearingIn(built.features, boxOf(latticeOf(region)));
  const objects: ScatterObject[] = [];
  const place = placeOn(ground, site);
  for (const scatterer of generator.scatter.scatterers) {
    for (const placed of scatterer.scatter(place, 1)) {
      if (isCleared(placed)) continue;
      const { id, kind, x, z, turn, height, width, solidRadius, size } = placed;
      const y = site.heightAt(x, z);
      const species = generator.scatter.species[placed.species].name;
      const object = { id, kind, species, position: { x, y, z }, yaw: turn * 2 * Math.PI, height, width, solidRadius };
      objects.push(
        size ? { ...object, size, rock: generator.tables.rockNames[generator.strata.sample(x, y, z)] } : object,
      );
    }
  }
  return objects;
}

/** The objects that still stand in a box. Its minimum edges are included, and its maximum edges are not. */
export function scatterIn(ground: Ground, minX: number, minZ: number, maxX: number, maxZ: number): ScatterObject[] {
  const objects: ScatterObject[] = [];
  // Past the world's edge there is only deep sea.
  const edge = ground.generator.coarse.settings.size;
  const lastTile = (bound: number): number => tileOf(Math.ceil(Math.min(bound, edge)) - 1);
  for (let tileZ = tileOf(Math.max(minZ, -edge)); tileZ <= lastTile(maxZ); tileZ++) {
    for (let tileX = tileOf(Math.max(minX, -edge)); tileX <= lastTile(maxX); tileX++) {
      for (const object of generatedScatter(ground, tileX, tileZ)) {
        const { x, z } = object.position;
        if (x >= minX && z >= minZ && x < maxX && z < maxZ && stillStands(ground, object, object.position))
          objects.push(object);
      }
    }
  }
  return objects;
}

/** The object with an id, or null if none stands there now. */
export function scatterWithId(ground: Ground, id: number): ScatterObject | null {
  if (ground.edits.removed.has(id)) return null;
  const { x, z } = scatterCell(id);
  return scatterIn(ground, x, z, x + 1, z + 1).find((object) => object.id === id) ?? null;
}
