import { type CaveKind, type CavePlan, DISTRICT, POOL_SHORE, type Station } from "../geology/caves/plan.js";
import type { Disc } from "../ground/area.js";
import type { Ground } from "../ground/ground.js";
import { clamp, length2 } from "../math/portable.js";
import type { Vector } from "../math/vector.js";

/** A natural cave as the generator made it, from `findCaves`. Lengths are in metres. */
export interface Cave {
  /** An id that is the same in every copy of the world. */
  id: string;
  /** `"karst"` for a cave dissolved out of soluble rock, or `"lava-tube"` for one left by lava. */
  kind: CaveKind;
  /**
   * The ways in. The first is the mouth, at the height of its floor, and can be walked into. The rest are sinkholes, at
   * the height of the land around them.
   */
  entrances: Vector[];
  /**
   * Its passages and shafts, as lines of points about 1.7 m above the floor. A point's `radius` is half the width
   * there. The first line starts at the mouth, and each of the others branches from an earlier one.
   */
  passages: (Vector & { radius: number })[][];
  /**
   * A point in the air of each large room, with half its width as `radius`. The first room can be walked to along the
   * first passage.
   */
  chambers: (Vector & { radius: number })[];
  /**
   * The middle and the radius of each pool's surface. Pools are less than a metre deep, and a carving under one drains
   * it.
   */
  pools: (Vector & { radius: number })[];
  /** The horizontal distance from the middle of the search to the nearest point of its passages. */
  distance: number;
}

/** Metres over the floor at which a passage's points lie. */
const OVER_FLOOR = 1.7;

const raised = ({ x, y, z, radius }: Station, by = OVER_FLOOR): Vector & { radius: number } => ({
  x,
  y: y + by,
  z,
  radius,
});

/** Whether a pool still has its water. A carving that reaches under its surface drains it. */
export function holdsWater({ volumes }: Ground, { x, y, z, radius }: Station): boolean {
  const reach = Math.ceil(radius + POOL_SHORE);
  const box = {
    x: Math.round(x) - reach,
    y: Math.floor(y) - 2,
    z: Math.round(z) - reach,
    wide: 2 * reach + 1,
    high: 3,
    long: 2 * reach + 1,
  };
  return volumes
    .applyVoids(new Float64Array(box.wide * box.high * box.long).fill(-1), box, "unmined", false)
    .every((value) => value <= 0);
}

/** The plans of the districts that a disc touches. */
function plansNear({ generator: { caves, coarse } }: Ground, { x, z, radius }: Disc): CavePlan[] {
  const plans: CavePlan[] = [];
  const edge = coarse.settings.size / 2;
  const first = (middle: number): number => Math.floor(Math.max(middle - radius, -edge) / DISTRICT) * DISTRICT;
  for (let bottom = first(z); caves.exist && bottom <= Math.min(z + radius, edge); bottom += DISTRICT) {
    for (let left = first(x); left <= Math.min(x + radius, edge); left += DISTRICT) {
      const isNear = length2(x - clamp(x, left, left + DISTRICT), z - clamp(z, bottom, bottom + DISTRICT)) <= radius;
      const plan = isNear && caves.planAt(left, bottom);
      if (plan) plans.push(plan);
    }
  }
  return plans;
}

export function findCaves(ground: Ground, disc: Disc): Cave[] {
  return plansNear(ground, disc)
    .map(({ id, kind, entrances, passages, chambers, pools }) => ({
      id,
      kind,
      entrances: entrances.map((entrance) => ({ ...entrance })),
      passages: passages.map((line) => line.map((point) => raised(point))),
      chambers: chambers.map((chamber) => raised(chamber)),
      pools: pools.filter((pool) => holdsWater(ground, pool)).map((pool) => raised(pool, 0)),
      distance: Math.min(...passages.flat().map(({ x, z }) => length2(x - disc.x, z - disc.z))),
    }))
    .filter(({ distance }) => distance <= disc.radius)
    .sort((a, b) => a.distance - b.distance);
}

export function skyAt(ground: Ground, x: number, y: number, z: number): number {
  if (ground.isUnderground(x, y, z)) return 0;
  const { volumes, built, edits } = ground;
  const isClear = y > built.bounds.ceilingAt(x, z) + Math.max(edits.highest, volumes.highest);
  return isClear || !ground.hasVolumesAt(x, z) ? 1 : ground.daylight.at(x, y, z);
}
