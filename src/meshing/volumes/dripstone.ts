import type { Ground } from "../../ground/ground.js";
import { hash2, hashUnit, valueNoise } from "../../math/hash.js";
import { cosTurns, length2, lerp, sinTurns, smoothstep } from "../../math/portable.js";
import { normalized, type Vector } from "../../math/vector.js";
import { raycast } from "../../queries/raycast.js";

/** What a dripstone is drawn into. */
interface Builder {
  addCalcite(x: number, y: number, z: number, normal: Vector, sky: number): number;
  addFace(a: number, b: number, c: number): void;
}

/** The size of the patches of roof that drip, in metres. */
const PATCH_SIZE = 7;
/** A stalactite needs a roof whose normal points down by at least this much. */
const MIN_OVERHANG = 0.45;
/** It also needs less daylight than this. */
const MAX_DAYLIGHT = 0.25;
/** Metres that stay free under a stalactite, because dripstone has no collider. */
const HEADROOM = 2.6;
/** In metres. Stalagmites stay short for the same reason. */
const MAX_STALAGMITE_HEIGHT = 1.3;
const MAX_STALACTITE_LENGTH = 4.5;
/** The fraction of stalactites that have a stalagmite under them. */
const STALAGMITE_SHARE = 0.22;
/** A stalactite shorter than this many metres is a plain cone. */
const MAX_STRAW_LENGTH = 0.9;
/**
 * Each ring, from root to tip, is a fraction of the length and a factor on the radius. The root is sunk in the rock.
 */
// biome-ignore format: a table
const SHAPES = {
  straw:      { sides: 4, rings: [[-0.1, 1.5], [1, 0.03]] },
  stalactite: { sides: 6, rings: [[-0.1, 2], [0.12, 1], [0.5, 0.48], [1, 0.03]] },
  stalagmite: { sides: 7, rings: [[-0.1, 2.6], [0.08, 1.3], [0.4, 0.9], [0.86, 0.62], [0.96, 0.4], [1, 0.02]] },
};

/** How thickly calcite coats a cave's wall, from 0 to 1. It is the same on a roof and on the floor under it. */
export function calciteAt({ generator: { caves } }: Ground, { x, y, z, sky }: Vector & { sky: number }): number {
  const plan = caves.planAt(x, z);
  if (plan?.kind !== "karst") return 0;
  let calcite = valueNoise(plan.key, x / PATCH_SIZE, z / PATCH_SIZE);
  for (const chamber of plan.chambers) {
    if (Math.abs(y - chamber.y) > 2 * chamber.height || length2(x - chamber.x, z - chamber.z) > 1.4 * chamber.radius)
      continue;
    calcite += 0.3;
    for (const { shape, from } of plan.shapes)
      if (shape === "column") calcite = Math.max(calcite, smoothstep(4, 2.4, length2(x - from.x, z - from.z)));
  }
  return smoothstep(0.25, 0.8, calcite) * smoothstep(2 * MAX_DAYLIGHT, 0, sky);
}

const isInPool = ({ generator }: Ground, { x, y, z }: Vector): boolean =>
  generator.caves.planAt(x, z)?.pools.some((pool) => y < pool.y && length2(x - pool.x, z - pool.z) < pool.radius) ===
  true;

/** Adds a stalagmite, or a stalactite if `rise` is negative. */
function addSpike(
  builder: Builder,
  root: Vector & { sky: number },
  rise: number,
  baseRadius: number,
  random: (draw: number) => number,
): void {
  const { sides, rings } = SHAPES[rise > 0 ? "stalagmite" : rise < -MAX_STRAW_LENGTH ? "stalactite" : "straw"];
  rings.forEach(([along, share], ring) => {
    const radius = baseRadius * share * (0.8 + 0.4 * random(10 + ring));
    const y = root.y + along * rise - (along < 0 ? Math.sign(rise) * 0.2 : 0);
    for (let side = 0; side < sides; side++) {
      const east = cosTurns(side / sides + random(9));
      const north = sinTurns(side / sides + random(9));
      const normal = normalized(east, Math.sign(rise) * (along < 0.2 || (rise > 0 && along > 0.9) ? 0.8 : 0.15), north);
      const far = builder.addCalcite(root.x + radius * east, y, root.z + radius * north, normal, root.sky);
      const next = far - side + ((side + 1) % sides);
      const [one, other] = rise < 0 ? [next, far] : [far, next];
      if (ring > 0) builder.addFace(one - sides, one, other - sides);
      if (ring > 0 && rings.length > 2) builder.addFace(other - sides, one, other);
    }
  });
}

/** May hang a stalactite from a point of a cave's roof, and stand a stalagmite under it. */
export function addDripstone(ground: Ground, builder: Builder, roof: Vector & { normal: Vector; sky: number }): void {
  if (roof.normal.y > -MIN_OVERHANG || roof.sky > MAX_DAYLIGHT) return;
  const key = hash2(Math.floor(16 * roof.y), Math.floor(16 * roof.x), Math.floor(16 * roof.z));
  const random = (draw: number): number => hashUnit(key, draw, 0);
  const calcite = calciteAt(ground, roof);
  if (random(0) >= 0.6 * calcite) return;
  // Jitter them off the lattice, or they would hang in rows.
  const x = roof.x + 0.7 * (random(1) - 0.5);
  const z = roof.z + 0.7 * (random(2) - 0.5);
  const [over, floor] = [1, -1].map((y) =>
    raycast(ground, { x, y: roof.y - 0.8, z }, { x: 0, y, z: 0 }, y > 0 ? 2 : 30),
  );
  if (!over?.distance || !floor) return;
  const room = over.point.y - floor.point.y;
  const size = random(3) * random(3);
  const length = lerp(0.3, Math.min(0.55 * (room - HEADROOM), MAX_STALACTITE_LENGTH), size * calcite);
  if (length < 0.2) return;
  addSpike(builder, { ...over.point, sky: roof.sky }, -length, 0.06 + 0.085 * length, random);
  const height = Math.min(length, MAX_STALAGMITE_HEIGHT) * (0.25 + 0.75 * random(4));
  if (random(5) < STALAGMITE_SHARE && height > 0.2 && floor.normal.y > 0.6 && !isInPool(ground, floor.point))
    addSpike(builder, { ...floor.point, sky: roof.sky }, height, 0.05 + 0.1 * height + 0.08 * random(6), random);
}
