import { mapReach } from "../detail/patch.js";
import { OBJECT_HEIGHTS } from "../ecology/tables.js";
import type { Ground } from "../ground/ground.js";
import { BUCKET } from "../ground/piece-index.js";
import { TILE_CELLS, tileOf } from "../ground/tiles.js";
import { type FacetHit, hitInCube } from "../ground/volumes/probes.js";
import { tileKey } from "../math/cache.js";
import { length2 } from "../math/portable.js";
import { normalized, type Vector } from "../math/vector.js";
import type { ScatterObject } from "./scatter.js";
import { distanceToSolid, offsetFromSolid, solidsOn, WIDEST_SOLID } from "./solids.js";
import { normalAt } from "./surface.js";

/** Where a ray meets the ground, or something that stands on it. */
export interface RayHit {
  /** The point that was hit. */
  point: Vector;
  /** The unit normal of the surface that was hit. */
  normal: Vector;
  /** The distance from the ray's origin, in metres. */
  distance: number;
  /** The trunk or boulder that was hit. It is absent when the ray hit the ground. */
  object?: ScatterObject;
}

/** The options of `raycast`. */
export interface RayOptions {
  /** Whether trunks and boulders stop the ray, in the shapes of their colliders. The default is false. */
  scatter?: boolean;
}

/**
 * A hit without a normal is on the height field. Only a ray that has gone down a feature's hole can hit a back face.
 */
type GroundHit = Pick<FacetHit, "distance"> & Partial<FacetHit> & { isFromBehind?: boolean };

const NUDGE = 1e-7;
/** A falling ray that is this many metres down a hole is taken never to come out again. */
const MAX_HOLE_DEPTH = 1000;
/** Metres by which a step passes the edge of a bucket of features, so that it lands in the next one. */
const BUCKET_NUDGE = 1e-3;

/** How far along a ray `start + t * rate` next crosses a whole number, after `t`. */
function nextCrossing(start: number, rate: number, t: number): number {
  if (rate === 0) return Number.POSITIVE_INFINITY;
  const here = start + rate * t;
  return ((rate > 0 ? Math.floor(here + NUDGE) + 1 : Math.ceil(here - NUDGE) - 1) - start) / rate;
}

/** The range of distances for which the ray is over the square from `-half` to `half`. */
function spanOver(origin: Vector, direction: Vector, half: number): [number, number] {
  let from = 0;
  let to = Number.POSITIVE_INFINITY;
  for (const axis of ["x", "z"] as const) {
    const ends = [(-half - origin[axis]) / direction[axis], (half - origin[axis]) / direction[axis]];
    if (direction[axis] !== 0) [from, to] = [Math.max(from, Math.min(...ends)), Math.min(to, Math.max(...ends))];
    else if (Math.abs(origin[axis]) > half) to = -1;
  }
  return [from, to];
}

/** `direction` is a unit vector. A ray that starts in the solid ground hits at once. */
export function raycast(ground: Ground, origin: Vector, direction: Vector, maxDistance: number): RayHit | null {
  const { map } = ground.generator.coarse;
  const hit = ({ distance, normal, isFromBehind }: GroundHit): RayHit => {
    const x = origin.x + direction.x * distance;
    const z = origin.z + direction.z * distance;
    const out = normal ?? normalAt(ground, x, z);
    return {
      point: { x, y: origin.y + direction.y * distance, z },
      normal: isFromBehind ? { x: -out.x, y: -out.y, z: -out.z } : out,
      distance,
    };
  };
  if (!ground.isInFeatureHole(origin) && ground.isUnderground(origin.x, origin.y, origin.z))
    return hit({ distance: 0 });
  const farthest = Math.max(ground.edits.blocks.farthest, ground.volumes.farthest, ground.built.features.farthest);
  const [from, to] = spanOver(origin, direction, Math.max(mapReach(map) + 2 * TILE_CELLS, farthest));
  // Outside the map the sea floor is a plane.
  const toFloor = direction.y < 0 ? (map.layers.elevation[0] - origin.y) / direction.y : -1;
  const hitsFloor = toFloor >= 0 && toFloor <= maxDistance && (toFloor < from || toFloor > to);
  const found = hitsFloor && toFloor < from ? null : march(ground, origin, direction, from, Math.min(to, maxDistance));
  return found ? hit(found) : hitsFloor ? hit({ distance: toFloor }) : null;
}

/**
 * How far a ray can advance from `t` and surely stay more than `margin` above the ground. It is 0 if the ground may be
 * near.
 */
function safeStep(ground: Ground, origin: Vector, direction: Vector, t: number, margin: number): number {
  const { bounds, features } = ground.built;
  const x = origin.x + direction.x * t;
  const z = origin.z + direction.z * t;
  const headroom = origin.y + direction.y * t - bounds.ceilingAt(x, z) - margin;
  if (!(headroom > 1)) return 0;
  const closing = ground.generator.bounds.ceilingSlope * length2(direction.x, direction.z) - direction.y;
  const run = closing > 0 ? headroom / closing : Number.POSITIVE_INFINITY;
  if (features.isEmpty) return run;
  // The next bucket may hold a higher feature.
  const leaves = (axis: "x" | "z"): number =>
    nextCrossing(origin[axis] / BUCKET, direction[axis] / BUCKET, t) - t + BUCKET_NUDGE;
  return Math.min(run, leaves("x"), leaves("z"));
}

function march(ground: Ground, origin: Vector, direction: Vector, from: number, to: number): GroundHit | null {
  const { volumes } = ground;
  const clearance = (t: number): number =>
    origin.y + direction.y * t - ground.landAt(origin.x + direction.x * t, origin.z + direction.z * t);
  // After it has gone down a feature's hole, a ray hits the ground's triangles from either side, as it would the
  // colliders.
  let isInHole = ground.isInFeatureHole(origin);
  for (let t = from; t < to; ) {
    if (isInHole && direction.y <= 0 && clearance(t) < -MAX_HOLE_DEPTH) return null;
    const run = safeStep(ground, origin, direction, t, Math.max(ground.edits.highest, volumes.highest));
    if (run > 0) {
      t += run;
      continue;
    }
    // Between the lines of the grid and its diagonals, the ground under the ray is straight.
    let next = Math.min(
      nextCrossing(origin.x, direction.x, t),
      nextCrossing(origin.z, direction.z, t),
      nextCrossing(origin.x + origin.z, direction.x + direction.z, t),
      t + 1000,
      to,
    );
    const x = origin.x + (direction.x * (t + next)) / 2;
    const z = origin.z + (direction.z * (t + next)) / 2;
    if (ground.hasVolumesAt(x, z)) {
      // Near volumes the ray advances cube by cube, and tests the height field only in the cubes that the height field
      // draws.
      next = Math.min(next, nextCrossing(origin.y, direction.y, t));
      const y = origin.y + (direction.y * (t + next)) / 2;
      const isOpen = ground.isOverOpening(x, z);
      if (!volumes.isLand(Math.floor(x), Math.floor(y), Math.floor(z)) && (isOpen || volumes.mayBeNear(x, y, z))) {
        const crossing = hitInCube(volumes, origin, direction, (t + next) / 2, isInHole);
        if (crossing) {
          const { x: east, y: up, z: north } = crossing.normal;
          const isFromBehind = east * direction.x + up * direction.y + north * direction.z > 0;
          return crossing.distance <= to ? { ...crossing, isFromBehind: isInHole && isFromBehind } : null;
        }
        t = next;
        continue;
      }
    }
    const after = clearance(next);
    if (isInHole || after <= 0) {
      const before = isInHole ? clearance(t) : Math.max(clearance(t), 0);
      if (ground.isOverFeatureHole(x, z)) isInHole = true;
      else if (!isInHole || before > 0 !== after > 0)
        return {
          distance: before === after ? t : t + ((next - t) * before) / (before - after),
          isFromBehind: after > 0,
        };
    }
    t = next;
  }
  return null;
}

/** The length of ray, in metres, whose tiles are searched at a time. */
const SEARCH_LENGTH = 32;

/** The first trunk or boulder along a ray. `direction` is a unit vector. A ray that starts inside one hits at once. */
export function raycastSolids(ground: Ground, origin: Vector, direction: Vector, maxDistance: number): RayHit | null {
  const { bounds, coarse } = ground.generator;
  const at = (t: number): Vector => ({
    x: origin.x + direction.x * t,
    y: origin.y + direction.y * t,
    z: origin.z + direction.z * t,
  });
  const { planted } = ground.edits;
  const reach = Math.max(mapReach(coarse.map), ground.built.features.farthest, planted.farthest);
  const [from, to] = spanOver(origin, direction, reach);
  const tallest = planted.count > 0 ? OBJECT_HEIGHTS[1] : ground.generator.scatter.tallest;
  const searched = new Set<number>();
  let distance = maxDistance;
  let object: ScatterObject | null = null;
  for (let t = from; t <= Math.min(to, distance); ) {
    const start = at(t);
    const end = at(Math.min(t + SEARCH_LENGTH, distance));
    const run = safeStep(ground, origin, direction, t, tallest + WIDEST_SOLID * (2 + bounds.ceilingSlope));
    if (run === Number.POSITIVE_INFINITY) break;
    if (run > 0) {
      t += run;
      continue;
    }
    const tiles = (axis: "x" | "z"): [number, number] => [
      tileOf(Math.min(start[axis], end[axis]) - WIDEST_SOLID),
      tileOf(Math.max(start[axis], end[axis]) + WIDEST_SOLID),
    ];
    const [west, east] = tiles("x");
    const [south, north] = tiles("z");
    for (let z = south; z <= north; z++) {
      for (let x = west; x <= east; x++) {
        if (searched.has(tileKey(0, x, z))) continue;
        searched.add(tileKey(0, x, z));
        for (const solid of solidsOn(ground, x, z)) {
          const away = distanceToSolid(solid, origin, direction);
          if (away < distance) {
            distance = away;
            object = solid;
          }
        }
      }
    }
    t += SEARCH_LENGTH;
  }
  if (!object) return null;
  const out =
    distance > 0 ? offsetFromSolid(object, at(distance)) : { x: -direction.x, y: -direction.y, z: -direction.z };
  return {
    point: at(distance),
    normal: normalized(out.x, out.y, out.z),
    distance,
    object: { ...object, position: { ...object.position } },
  };
}
