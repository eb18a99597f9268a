import { hash2 } from "../math/hash.js";
import { sinTurns } from "../math/portable.js";
import type { DepositShape, GemName, OreName } from "./ores.js";
import type { Strata } from "./strata.js";

/** One body of one ore. */
export interface Body {
  id: string;
  ore: OreName;
  gem: GemName | undefined;
  shape: DepositShape;
  /** Its core, which is always in ore. */
  x: number;
  y: number;
  z: number;
  /** Half its extent, level and upright, in metres. */
  radius: number;
  halfHeight: number;
  /** Half the thickness of a seam, a vein or a skarn. */
  halfThickness: number;
  /** The grade at its core. */
  grade: number;
  /** Where the core lies in the strata: see `sheetCoordinate`. */
  context: number;
  sheet: number;
  key: number;
}

/** The ranges of a shape's sizes, in metres. */
export interface BodySizes {
  radius: readonly [number, number];
  halfHeight: readonly [number, number];
  halfThickness: readonly [number, number];
}

// biome-ignore format: a table
export const BODY_SIZES: Record<DepositShape, BodySizes> = {
  seam:   { radius: [70, 125], halfHeight: [70, 90],   halfThickness: [1.2, 3] },
  vein:   { radius: [55, 110], halfHeight: [100, 170], halfThickness: [2, 5] },
  stock:  { radius: [35, 75],  halfHeight: [70, 140],  halfThickness: [0, 0] },
  skarn:  { radius: [50, 95],  halfHeight: [70, 120],  halfThickness: [10, 22] },
  lens:   { radius: [35, 80],  halfHeight: [12, 28],   halfThickness: [0, 0] },
  pocket: { radius: [7, 16],   halfHeight: [7, 16],    halfThickness: [0, 0] },
  pipe:   { radius: [9, 20],   halfHeight: [110, 190], halfThickness: [0, 0] },
  placer: { radius: [22, 40],  halfHeight: [3, 3],     halfThickness: [0, 0] },
};

/** Metres across the surface that a sheet-like body follows, at the strata's last sample. */
export function sheetCoordinate(shape: DepositShape, strata: Strata): number {
  if (shape === "seam") return strata.depth;
  if (shape === "vein") return strata.faultDistance;
  return shape === "skarn" ? strata.plutonDistance : 0;
}

/** 0 at the core and 1 on the rim, before the strata cut the body to shape. */
export function envelopeDistance(body: Body, x: number, y: number, z: number): number {
  const dx = (x - body.x) / body.radius;
  const dy = (y - body.y) / body.halfHeight;
  const dz = (z - body.z) / body.radius;
  const round = dx * dx + dy * dy + dz * dz;
  if (round >= 1) return 1;
  // Dents, so that no body is an ellipsoid. They only ever shrink it.
  const turn = hash2(body.key, 0, 0) / 4294967296;
  const dents = sinTurns(0.7 * dx + 0.4 * dy + turn) * sinTurns(0.6 * dz - 0.5 * dy + 3 * turn);
  return round * (1.3 + 0.3 * dents);
}

/** The grade at a point of the envelope, given the strata's sample there; 0 outside the body. */
export function gradeOf(body: Body, distance: number, strata: Strata): number {
  let out = distance;
  if (body.halfThickness > 0) {
    if (strata.context !== body.context) return 0;
    const across = (sheetCoordinate(body.shape, strata) - body.sheet) / body.halfThickness;
    out += across * across;
  }
  return out < 1 ? body.grade * (1 - 0.92 * out) : 0;
}
