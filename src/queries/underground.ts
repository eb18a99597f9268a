import type { Body } from "../geology/bodies.js";
import type { Deposits } from "../geology/deposits.js";
import type { DepositShape, GemName, OreName } from "../geology/ores.js";
import type { RockName } from "../geology/rocks.js";
import type { Ground } from "../ground/ground.js";
import { length2 } from "../math/portable.js";
import type { Vector } from "../math/vector.js";

/** The ore at a point, as `oreAt` gives it. */
export interface OreSample {
  /** The name of the ore. */
  ore: OreName;
  /** How rich it is, from 0 to 1. A deposit is richest at its core. */
  grade: number;
  /** The kind of gem. Only the ore `"gemstone"` has this. */
  gem?: GemName;
  /** The `id` of the {@link Deposit} that it belongs to. */
  depositId: string;
}

/** A trace that shallow ore leaves on the ground above it, as `surfaceAt(x, z).sign` gives it. */
export interface OreSign {
  /** A `"stain"` lies over ore within 10 m, and `"loose-stones"` over ore down to 40 m. */
  kind: "stain" | "loose-stones";
  /** The name of the ore. */
  ore: OreName;
  /** The distance straight down to a point in the ore, in metres. */
  depth: number;
  /** The `id` of the {@link Deposit} that it belongs to. */
  depositId: string;
}

/** One body of one ore, from `findDeposits`. */
export interface Deposit {
  /** An id that is the same in every copy of the world. */
  id: string;
  /** The name of the ore. */
  ore: OreName;
  /** The kind of gem. Only the ore `"gemstone"` has this. */
  gem?: GemName;
  /** The shape of the body. */
  shape: DepositShape;
  /** Its core, which is a point in the ore unless a cave or the game has taken it away. The y is a height, and not a depth. */
  position: Vector;
  /** The grade at `position`, from 0 to 1. */
  grade: number;
  /** The greatest horizontal distance from `position` at which any of it may lie, in metres. */
  radius: number;
  /** The horizontal distance from the middle of the search to `position`, in metres. */
  distance: number;
}

/**
 * A drill core, as `columnAt` gives it. Each `top` and `bottom` is a height in metres, and every list runs from the top
 * down.
 */
export interface Core {
  /** How many metres at the top of `layers` have weathered to soil. */
  soilDepth: number;
  /** The layers of rock from the ground to the end of the core, with no gap or overlap. */
  layers: { rock: RockName; top: number; bottom: number }[];
  /** The caves and carvings that the core passes through. `layers` still names the rock that was there. */
  voids: { top: number; bottom: number }[];
  /** The stretches of ore that the core passes through. Each `grade` is the mean over its stretch. */
  ores: (OreSample & { top: number; bottom: number })[];
}

/**
 * A box of voxels for `sampleVoxels`. It is given by a corner, and not by its middle. Each voxel is sampled at its own
 * middle.
 */
export interface VoxelBox {
  /** The corner with the least x, y and z, in metres. Each must be within 1,000,000 of 0. */
  origin: Vector;
  /** The number of voxels along each axis, from 1 to 4,096. There may be at most 16,777,216 in all. */
  count: Vector;
  /** The side of each voxel, from 0.01 to 64 m. The default is 1. */
  spacing?: number;
}

/**
 * The voxels of a {@link VoxelBox}. Voxel (i, j, k) is at index `i + count.x * (k + count.z * j)`, so x runs fastest,
 * then z, then y.
 */
export interface Voxels {
  /** Each voxel's rock, as one more than an index into `rockNames`. It is 0 for air, water and voids. */
  rocks: Uint8Array;
  /** Each voxel's ore, as one more than an index into `oreNames`. It is 0 where there is none. */
  ores: Uint8Array;
  /** The grade of each voxel's ore, from 1 to 255. It is 0 where there is none. */
  grades: Uint8Array;
  /** The names of this world's rocks. */
  rockNames: readonly RockName[];
  /** The names of this world's ores. */
  oreNames: readonly OreName[];
}

/** Ore within this many metres of the surface leaves a stain. */
const STAIN_DEPTH = 10;
/** Ore deeper than this leaves no sign. */
export const SIGN_DEPTH = 40;
/** Metres between the samples that look for that ore. */
const SIGN_STEP = 1.5;
/** Metres between a core's samples; what is thinner may be missed. */
const CORE_STEP = 0.125;
/** A core does not list a void thinner than this many metres. */
const THINNEST_VOID = 1e-3;

const gemOf = ({ gem }: Body): { gem?: GemName } => (gem ? { gem } : {});

export function rockAt(ground: Ground, x: number, y: number, z: number): RockName | null {
  const { strata, tables } = ground.generator;
  return ground.isUnderground(x, y, z) ? tables.rockNames[strata.sample(x, y, z)] : null;
}

export function oreAt(ground: Ground, x: number, y: number, z: number): OreSample | null {
  const { deposits } = ground.generator;
  const body = deposits.bodyAt(x, y, z);
  const { grade } = deposits;
  return body && ground.isUntouched(x, y, z) ? { ore: body.ore, grade, ...gemOf(body), depositId: body.id } : null;
}

/** `height` is that of the ground at (x, z). */
export function signAt(ground: Ground, x: number, height: number, z: number): OreSign | null {
  return signAbove(ground.generator.deposits, x, height, z, ground);
}

const mayBeGone = ({ edits, volumes }: Ground, x: number, y: number, z: number): boolean =>
  edits.isMoved(x, z) || volumes.mayBeNear(x, y, z);

/** The sign of any ore under a point. If `ground` is left out, ore that has been dug out still counts. */
export function signAbove(deposits: Deposits, x: number, height: number, z: number, ground?: Ground): OreSign | null {
  let from = SIGN_DEPTH;
  for (const body of deposits.over(x, z)) {
    if (length2(body.x - x, body.z - z) < body.radius) from = Math.min(from, height - body.y - body.halfHeight);
  }
  if (from >= SIGN_DEPTH) return null;
  for (
    let depth = (Math.max(Math.floor(from / SIGN_STEP), 0) + 0.5) * SIGN_STEP;
    depth < SIGN_DEPTH;
    depth += SIGN_STEP
  ) {
    const body = deposits.bodyAt(x, height - depth, z);
    if (!body || (ground && mayBeGone(ground, x, height - depth, z) && !ground.isUntouched(x, height - depth, z)))
      continue;
    return { kind: depth < STAIN_DEPTH ? "stain" : "loose-stones", ore: body.ore, depth, depositId: body.id };
  }
  return null;
}

export function findDeposits(
  ground: Ground,
  x: number,
  z: number,
  radius: number,
  ore: OreName | undefined,
): Deposit[] {
  return ground.generator.deposits
    .near(x, z, radius)
    .filter((body) => ore === undefined || body.ore === ore)
    .map((body) => ({
      id: body.id,
      ore: body.ore,
      ...gemOf(body),
      shape: body.shape,
      position: { x: body.x, y: body.y, z: body.z },
      grade: body.grade,
      radius: body.radius,
      distance: length2(body.x - x, body.z - z),
    }))
    .sort((a, b) => a.distance - b.distance || b.position.y - a.position.y);
}

/** Splits the line from `top` down to `bottom` where `valueAt` changes, finding each change by bisection. */
function runsOf<Value>(
  top: number,
  bottom: number,
  valueAt: (y: number) => Value,
): { value: Value; top: number; bottom: number }[] {
  const runs = [{ value: valueAt(top), top, bottom }];
  for (let above = top; above > bottom; ) {
    const run = runs[runs.length - 1];
    let below = Math.max(above - CORE_STEP, bottom);
    if (valueAt(below) !== run.value) {
      for (let halving = 0; halving < 24; halving++) {
        const middle = (above + below) / 2;
        if (valueAt(middle) === run.value) above = middle;
        else below = middle;
      }
      run.bottom = below;
      if (below > bottom) runs.push({ value: valueAt(below), top: below, bottom });
    }
    above = below;
  }
  return runs;
}

export function columnAt(ground: Ground, x: number, z: number, depth: number): Core {
  const { strata, tables } = ground.generator;
  const surface = ground.heightAt(x, z);
  const end = surface - depth;
  const layers = runsOf(surface, end, (y) => strata.sample(x, y, z)).map(({ value, top, bottom }) => ({
    rock: tables.rockNames[value],
    top,
    bottom,
  }));
  const ores = runsOf(surface, end, (y) => oreAt(ground, x, y, z)?.depositId).flatMap(({ value, top, bottom }) => {
    const samples = [0.1, 0.3, 0.5, 0.7, 0.9].flatMap((t) =>
      value ? (oreAt(ground, x, top + (bottom - top) * t, z) ?? []) : [],
    );
    const grade = samples.reduce((sum, sample) => sum + sample.grade, 0) / samples.length;
    return samples.length > 0 ? [{ ...samples[0], grade, top, bottom }] : [];
  });
  const voids = (
    ground.hasVolumesAt(x, z) ? runsOf(surface, end, (y) => y === surface || ground.isUnderground(x, y, z)) : []
  )
    .filter(({ value, top, bottom }) => !value && top - bottom > THINNEST_VOID)
    .map(({ top, bottom }) => ({ top, bottom }));
  const soilDepth = Math.max(ground.soilAt(x, z) - Math.abs(surface - ground.landAt(x, z)), 0);
  return { soilDepth, layers, voids, ores };
}

export function sampleVoxels(ground: Ground, { origin, count, spacing = 1 }: VoxelBox): Voxels {
  const { strata, deposits, tables } = ground.generator;
  const [rocks, ores, grades] = [0, 1, 2].map(() => new Uint8Array(count.x * count.y * count.z));
  for (let k = 0; k < count.z; k++) {
    for (let i = 0; i < count.x; i++) {
      const x = origin.x + (i + 0.5) * spacing;
      const z = origin.z + (k + 0.5) * spacing;
      for (let j = 0; j < count.y; j++) {
        const y = origin.y + (j + 0.5) * spacing;
        if (!ground.isUnderground(x, y, z)) continue;
        const index = i + count.x * (k + count.z * j);
        rocks[index] = strata.sample(x, y, z) + 1;
        const body = deposits.bodyAt(x, y, z);
        const { grade } = deposits;
        if (!body || !ground.isUntouched(x, y, z)) continue;
        ores[index] = tables.oreNames.indexOf(body.ore) + 1;
        grades[index] = Math.ceil(grade * 255);
      }
    }
  }
  return { rocks, ores, grades, rockNames: [...tables.rockNames], oreNames: [...tables.oreNames] };
}
