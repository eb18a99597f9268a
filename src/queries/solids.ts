import { isPlantedId } from "../ecology/scatter-id.js";
import { type Box, squareOf } from "../ground/area.js";
import type { Ground } from "../ground/ground.js";
import { TILE_CELLS } from "../ground/tiles.js";
import { clamp } from "../math/portable.js";
import type { Vector } from "../math/vector.js";
import { asItStands, generatedObjects, plantedIn, type ScatterObject } from "./scatter.js";

/** The solid part of a trunk or a boulder, as an upright capsule. Colliders, rays and meshes all use it. */
export interface Solid {
  radius: number;
  /** The lower end of the capsule's axis, in metres above the object's position. */
  bottom: number;
  /** The upper end. For a boulder it equals `bottom`, which makes a sphere. */
  top: number;
}

/** Radii are rounded to steps of this ratio, so that a forest's colliders share a few shapes. */
const RADIUS_STEP = 1.12;
/** The share of a tree's height that is solid. */
const TRUNK_SHARE = 0.7;
/** In metres. */
const SHORTEST_TRUNK = 2;
/** No solid reaches this many metres sideways from its position. */
export const WIDEST_SOLID = 3;

function rounded(radius: number): number {
  const halfStep = Math.sqrt(RADIUS_STEP);
  let step = 1;
  while (step * halfStep < radius) step *= RADIUS_STEP;
  while (step / halfStep > radius) step /= RADIUS_STEP;
  return step;
}

export function solidOf({ id, kind, solidRadius, height }: ScatterObject): Solid {
  const radius = rounded(solidRadius);
  const isSapling = kind !== "rock" && height < SHORTEST_TRUNK && isPlantedId(id);
  if (kind === "bush" || isSapling)
    return { radius, bottom: -2 * radius, top: Math.max(Math.round(10 * (height - radius)) / 10, -2 * radius) };
  if (kind !== "rock")
    return { radius, bottom: -1, top: Math.max(SHORTEST_TRUNK, 2 * Math.round((TRUNK_SHARE * height) / 2)) };
  // A boulder's sphere sinks until its top is the boulder's.
  const middle = Math.min(height - solidRadius, 0.5 * solidRadius);
  return { radius, bottom: middle, top: middle };
}

const isSolid = ({ solidRadius }: { solidRadius: number }): boolean => solidRadius > 0;

/** The cache holds the tiles that a game's rays keep crossing. */
export const generatedSolidsOn = generatedObjects(isSolid, 20_000);

/** The solid objects that stand in a box, given the `generated` ones there. Do not hand them to a game. */
export function solidsIn(ground: Ground, box: Box, generated: readonly ScatterObject[]): ScatterObject[] {
  const standing = generated.map((object) => asItStands(ground, object)).filter((object) => object !== null);
  return standing.concat(plantedIn(ground, box).filter(isSolid));
}

/** The same for a finest tile. */
export function solidsOn(ground: Ground, tileX: number, tileZ: number): ScatterObject[] {
  const box = squareOf({ x: tileX * TILE_CELLS, z: tileZ * TILE_CELLS }, TILE_CELLS);
  return solidsIn(ground, box, generatedSolidsOn(ground, tileX, tileZ));
}

/**
 * The distance along a ray to where it enters an object's solid, or infinity if it misses. `direction` is a unit
 * vector.
 */
export function distanceToSolid(object: ScatterObject, origin: Vector, direction: Vector): number {
  const { radius, bottom, top } = solidOf(object);
  const { position } = object;
  const x = origin.x - position.x;
  const y = origin.y - position.y;
  const z = origin.z - position.z;
  // The distance to a sphere around the axis at `height`. With `upright` 0, it is to an endless cylinder instead.
  const entry = (height: number, upright: 0 | 1): number => {
    const up = (y - height) * upright;
    const rise = direction.y * upright;
    const outside = x * x + up * up + z * z - radius * radius;
    if (outside <= 0) return 0;
    const speed = direction.x * direction.x + rise * rise + direction.z * direction.z;
    const closing = -(x * direction.x + up * rise + z * direction.z);
    const discriminant = closing * closing - speed * outside;
    return closing > 0 && discriminant >= 0 ? (closing - Math.sqrt(discriminant)) / speed : Number.POSITIVE_INFINITY;
  };
  const side = entry(0, 0);
  const isOnSide = y + direction.y * side >= bottom && y + direction.y * side <= top;
  return isOnSide ? side : Math.min(entry(bottom, 1), entry(top, 1));
}

/** The vector to a point from the nearest point on a solid's axis. */
export function offsetFromSolid(object: ScatterObject, { x, y, z }: Vector): Vector {
  const { bottom, top } = solidOf(object);
  const { position } = object;
  return { x: x - position.x, y: y - position.y - clamp(y - position.y, bottom, top), z: z - position.z };
}
