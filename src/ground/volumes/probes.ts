// Tests of points and rays against the same triangles that volumes are drawn with.
import { BLOCK, blockOf, cubeAt, type SampleBox } from "../../math/blocks.js";
import { crossOf, type Isosurface, marchCubes } from "../../math/marching-cubes.js";
import { normalized, type Vector } from "../../math/vector.js";
import type { GroundState, Volumes } from "./volumes.js";

/** Where a ray meets a facet. */
export interface FacetHit {
  distance: number;
  normal: Vector;
}

/** Metres by which a ray may miss a triangle and still hit it, so that none slips between two. */
const TOLERANCE = 1e-9;
/** Moves a vertical ray off the lattice's edges and diagonals, where it would graze triangles. */
const NUDGE = { x: 1.31e-7, z: 0.77e-7 };
const UP = { x: 0, y: 1, z: 0 };
const DOWN = { x: 0, y: -1, z: 0 };

const cross = new Float64Array(3);

const nudged = (metres: number, by: number): number => (metres - Math.floor(metres) < 0.5 ? metres + by : metres - by);

/** The nearest facet along a ray. Facets that face away count only with `includeBackFaces`. */
function firstHit(
  facets: Isosurface,
  box: SampleBox,
  origin: Vector,
  direction: Vector,
  includeBackFaces: boolean,
): FacetHit | null {
  const { positions, indices } = facets;
  const x = origin.x - box.x;
  const y = origin.y - box.y;
  const z = origin.z - box.z;
  let nearest: FacetHit | null = null;
  for (let first = 0; first < indices.length; first += 3) {
    crossOf(facets, first, cross);
    const facing = cross[0] * direction.x + cross[1] * direction.y + cross[2] * direction.z;
    if (facing === 0 || (facing > 0 && !includeBackFaces)) continue;
    const a = 3 * indices[first];
    const distance =
      (cross[0] * (positions[a] - x) + cross[1] * (positions[a + 1] - y) + cross[2] * (positions[a + 2] - z)) / facing;
    if (distance < -TOLERANCE || (nearest && distance >= nearest.distance)) continue;
    const point = [x + direction.x * distance, y + direction.y * distance, z + direction.z * distance];
    if (triangleContains(facets, first, point))
      nearest = { distance: Math.max(distance, 0), normal: normalized(cross[0], cross[1], cross[2]) };
  }
  return nearest;
}

/** Whether a point in the plane of a triangle, whose normal is in `cross`, lies inside it. */
function triangleContains({ positions, indices }: Isosurface, first: number, [x, y, z]: number[]): boolean {
  const tolerance = TOLERANCE * Math.sqrt(cross[0] * cross[0] + cross[1] * cross[1] + cross[2] * cross[2]);
  for (let side = 0; side < 3; side++) {
    const a = 3 * indices[first + side];
    const b = 3 * indices[first + ((side + 1) % 3)];
    const ex = positions[b] - positions[a];
    const ey = positions[b + 1] - positions[a + 1];
    const ez = positions[b + 2] - positions[a + 2];
    const px = x - positions[a];
    const py = y - positions[a + 1];
    const pz = z - positions[a + 2];
    if (cross[0] * (ey * pz - ez * py) + cross[1] * (ez * px - ex * pz) + cross[2] * (ex * py - ey * px) < -tolerance)
      return false;
  }
  return true;
}

/** Whether a point is in the solid; undefined if it lies in a cube that the height field draws. */
export function isSolidAt(
  volumes: Volumes,
  x: number,
  y: number,
  z: number,
  state: GroundState = "present",
): boolean | undefined {
  const origin = { x: nudged(x, NUDGE.x), y, z: nudged(z, NUDGE.z) };
  const box = cubeAt(x, y, z);
  if (state === "present" && volumes.isLand(box.x, box.y, box.z)) return undefined;
  // The first facet above the point decides. If it faces up, the point is in the solid.
  for (; ; box.y++) {
    const values = volumes.read(box, state);
    const facets = marchCubes(values, box);
    if (facets.indices.length === 0) return values[0] <= 0;
    const hit = firstHit(facets, box, origin, UP, true);
    if (hit) return hit.normal.y > 0;
  }
}

/** The first facet along a ray within the cube that holds the point `t` metres along it. */
export function hitInCube(
  volumes: Volumes,
  origin: Vector,
  direction: Vector,
  t: number,
  includeBackFaces: boolean,
): FacetHit | null {
  const box = cubeAt(origin.x + direction.x * t, origin.y + direction.y * t, origin.z + direction.z * t);
  return firstHit(volumes.facetsIn(box), box, origin, direction, includeBackFaces);
}

/** The height and the normal of the highest upward facet at a point on the map, unless it is below `lowest`. */
export function topFacetAt(
  volumes: Volumes,
  x: number,
  z: number,
  lowest: number,
): { height: number; normal: Vector } | null {
  for (const level of volumes.levelsOf(blockOf(x), blockOf(z)).reverse()) {
    const box = { ...cubeAt(x, level * BLOCK, z), high: BLOCK + 1 };
    const y = box.y + BLOCK;
    if (y < lowest) break;
    const hit = firstHit(volumes.facetsIn(box), box, { x, y, z }, DOWN, false);
    if (hit) return y - hit.distance < lowest ? null : { height: y - hit.distance, normal: hit.normal };
  }
  return null;
}

/** The normal of the facet whose middle is nearest to a point, among those within about a metre. */
export function nearestNormal(volumes: Volumes, { x, y, z }: Vector): Vector | null {
  const box = { ...cubeAt(x - 0.5, y - 0.5, z - 0.5), wide: 3, high: 3, long: 3 };
  const facets = volumes.facetsIn(box);
  const { positions, indices } = facets;
  let least = Number.POSITIVE_INFINITY;
  let normal: Vector | null = null;
  for (let first = 0; first < indices.length; first += 3) {
    const square = [x - box.x, y - box.y, z - box.z]
      .map((own, axis) => own - [0, 1, 2].reduce((sum, k) => sum + positions[3 * indices[first + k] + axis], 0) / 3)
      .reduce((sum, gap) => sum + gap * gap, 0);
    if (square < least && crossOf(facets, first, cross).some((part) => part !== 0)) {
      least = square;
      normal = normalized(cross[0], cross[1], cross[2]);
    }
  }
  return normal;
}

/** Metres up from a point in the solid to the first air; infinite if there is none within `most`. */
export function depthInSolid(volumes: Volumes, origin: Vector, most: number): number {
  const box = { ...cubeAt(origin.x, origin.y, origin.z), high: most + 2 };
  return firstHit(marchCubes(volumes.read(box), box), box, origin, UP, true)?.distance ?? Number.POSITIVE_INFINITY;
}
