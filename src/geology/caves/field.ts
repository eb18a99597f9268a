// From a cave's shapes to its field: metres into its air, and negative in the rock.
import { hash2, valueNoise } from "../../math/hash.js";
import { clamp, length2, lerp, sinTurns } from "../../math/portable.js";
import type { Vector } from "../../math/vector.js";
import type { Strata } from "../strata.js";
import type { CavePlan, CaveShape } from "./plan.js";

/** Metres into the rock out to which the field is kept. */
export const FIELD_DEPTH = 1.9;
/** Metres by which roughness and ledges can move a wall. */
const MAX_ROUGHNESS = 1.7;
/** Metres outside a shape within which it counts. */
export const REACH = FIELD_DEPTH + MAX_ROUGHNESS;
/** The middle of a way's arch lies at this share of its height. */
const ARCH_CENTER = 0.36;
/** Metres of bed from one ledge to the next, and how far ledges stand out. */
const LEDGES = { karst: { spacing: 3.1, depth: 0.42 }, "lava-tube": { spacing: 4.3, depth: 0.2 } };
const LUMPS = { karst: 1, "lava-tube": 0.45 };

/** Smooth, and from -1 to 1, with one random value in each unit cube. */
export function lumpNoise(key: number, x: number, y: number, z: number): number {
  const layer = Math.floor(y);
  const share = (y - layer) * (y - layer) * (3 - 2 * (y - layer));
  return lerp(valueNoise(hash2(key, layer, 0), x, z), valueNoise(hash2(key, layer + 1, 0), x, z), share);
}

/** The least and the greatest corner of all that a shape may touch. */
export function boundsOf({ shape, from, to }: CaveShape): [Vector, Vector] {
  const wide = Math.max(from.radius, to.radius);
  const high = Math.max(from.height, to.height);
  // A flattened arch counts distances by its shorter axis.
  const squash = shape === "passage" ? Math.max(from.radius / from.height, to.radius / to.height, 0.64) / 0.64 : 1;
  const across = wide + REACH * (shape === "passage" ? squash : 2);
  const tall = shape === "passage" ? Math.max(from.height / from.radius, to.height / to.radius, 1.6) / 1.6 : 1;
  return [
    {
      x: Math.min(from.x, to.x) - across,
      y: Math.min(from.y, to.y) - REACH - (shape === "basin" ? high : 0),
      z: Math.min(from.z, to.z) - across,
    },
    {
      x: Math.max(from.x, to.x) + across,
      y: Math.max(from.y, to.y) + REACH * tall + high,
      z: Math.max(from.z, to.z) + across,
    },
  ];
}

function intoUpright({ from, to }: CaveShape, x: number, y: number, z: number): number {
  const t = clamp((y - from.y) / (to.y - from.y), 0, 1);
  const flare = (to.radius - from.radius) / (to.y - from.y);
  const inward = lerp(from.radius, to.radius, t) - length2(x - lerp(from.x, to.x, t), z - lerp(from.z, to.z, t));
  // Its ends run on by a metre, so that two which meet leave no skin between them.
  return Math.min(inward / Math.sqrt(1 + flare * flare), 2 * (y - from.y + 1), 2 * (to.y + 1 - y));
}

function intoBasin({ from }: CaveShape, x: number, y: number, z: number): number {
  const out = length2(x - from.x, z - from.z) / from.radius;
  return Math.min(y - from.y + from.height * (1 - out * out), from.y + 2 - y);
}

/** The field at a point, from all the shapes that may touch it. */
export function fieldAt(
  { kind, key }: Pick<CavePlan, "kind" | "key">,
  shapes: readonly CaveShape[],
  strata: Strata,
  x: number,
  y: number,
  z: number,
): number {
  let arch = -REACH;
  let shaft = -REACH;
  let basin = -REACH;
  let column = -REACH;
  let floors = 0;
  let weights = 0;
  for (const part of shapes) {
    const { shape, from, to } = part;
    if (shape === "shaft") shaft = Math.max(shaft, intoUpright(part, x, y, z));
    else if (shape === "column") column = Math.max(column, intoUpright(part, x, y, z));
    else if (shape === "basin") basin = Math.max(basin, intoBasin(part, x, y, z));
    else {
      const alongX = to.x - from.x;
      const alongZ = to.z - from.z;
      const t = clamp(
        ((x - from.x) * alongX + (z - from.z) * alongZ) / (alongX * alongX + alongZ * alongZ + 1e-9),
        0,
        1,
      );
      const floor = lerp(from.y, to.y, t);
      const radius = lerp(from.radius, to.radius, t);
      const height = lerp(from.height, to.height, t);
      const aside = length2(x - from.x - t * alongX, z - from.z - t * alongZ);
      const rise = (1 - ARCH_CENTER) * height;
      const inward = (1 - length2(aside / radius, (y - floor - ARCH_CENTER * height) / rise)) * Math.min(radius, rise);
      if (inward <= -REACH) continue;
      arch = Math.max(arch, inward);
      // Where ways meet, their floors blend, so that none cuts a step into another.
      const nearness = Math.min(inward + REACH, 2) / (4 + aside * aside);
      floors += floor * nearness * nearness;
      weights += nearness * nearness;
    }
  }
  if (arch === -REACH && shaft === -REACH) return Number.NEGATIVE_INFINITY;
  const overFloor = weights > 0 ? y - floors / weights + 0.16 * valueNoise(key, x / 3.7, z / 3.7) : -REACH;
  if (shaft === -REACH && Math.max(overFloor, basin) < -FIELD_DEPTH) return Number.NEGATIVE_INFINITY;
  strata.sample(x, y, z);
  const beds = strata.depth / LEDGES[kind].spacing;
  const lumps = 0.8 * lumpNoise(key, x / 7.3, y / 4.7, z / 7.3) + 0.42 * lumpNoise(key + 1, x / 2.9, y / 2.3, z / 2.9);
  const rough = LUMPS[kind] * lumps + LEDGES[kind].depth * sinTurns(beds + 0.4 * valueNoise(key, beds * 0.7, 0));
  const air = Math.max(Math.min(arch + rough, Math.max(overFloor, basin)), shaft + 0.8 * rough);
  return Math.min(air, 0.15 * lumps - column);
}
