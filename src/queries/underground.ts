import type { Body } from "../geology/bodies.js";
import type { Deposits } from "../geology/deposits.js";
import type { DepositShape, GemName, OreName } from "../geology/ores.js";
import type { RockName } from "../geology/rocks.js";
import type { Ground } from "../ground/ground.js";
import { length2 } from "../math/portable.js";
import type { Vector } from "../math/vector.js";

/** The ore at a point. */
export interface OreSample {
  ore: OreName;
  /** From 0 to 1: richest at a deposit's core. */
  grade: number;
  /** For the ore `"gemstone"`. */
  gem?: GemName;
  depositId: string;
}

/** What shallow ore leaves on the ground above it. */
export interface OreSign {
  /** A stain lies over ore within 10 m; loose stones, over deeper ore. */
  kind: "stain" | "loose-stones";
  ore: OreName;
  /** Metres straight down to a point in the ore. */
  depth: number;
  depositId: string;
}

/** One body of one ore. */
export interface Deposit {
  /** The same in every copy of the world. */
  id: string;
  ore: OreName;
  gem?: GemName;
  shape: DepositShape;
  /** Its core: a point in the ore, unless the game has dug it away. */
  position: Vector;
  /** The grade at `position`, from 0 to 1. */
  grade: number;
  /** None of it lies farther than this from `position`, measured level, in metres. */
  radius: number;
  /** Metres from the point searched to `position`, measured level. */
  distance: number;
}

/** A drill core. `top` and `bottom` are heights in metres, and all lists run from the top down. */
export interface Core {
  /** Metres of the first layers that are weathered to soil. */
  soilDepth: number;
  /** From the ground to the end of the core, without gap or overlap. */
  layers: { rock: RockName; top: number; bottom: number }[];
  /** The caves and carvings that it passes through. `layers` names the rock that was there. */
  voids: { top: number; bottom: number }[];
  /** `grade` is the mean over the stretch. */
  ores: (OreSample & { top: number; bottom: number })[];
}

/** A box of voxels. Each is sampled at its middle. */
export interface VoxelBox {
  /** The corner with the least x, y and z, in metres. */
  origin: Vector;
  /** Voxels along each axis. */
  count: Vector;
  /** Metres a side of each voxel. Default 1. */
  spacing?: number;
}

/** Voxel (i, j, k) is at index `i + count.x * (k + count.z * j)`: x fastest, then z, then y. */
export interface Voxels {
  /** 0 for air, water and voids; otherwise one more than an index into `rockNames`. */
  rocks: Uint8Array;
  /** 0 for none; otherwise one more than an index into `oreNames`. */
  ores: Uint8Array;
  /** The ore's grade, from 1 to 255. */
  grades: Uint8Array;
  rockNames: readonly RockName[];
  oreNames: readonly OreName[];
}

const STAIN_DEPTH = 10;
/** Ore deeper than this leaves no sign. */
export const SIGN_DEPTH = 40;
const SIGN_STEP = 1.5;
/** Metres between a core's samples; what is thinner may be missed. */
const CORE_STEP = 0.125;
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
  edits.isDisturbed(x, z) || volumes.areNear(x, y, z);

/** Without the ground, it takes no account of what has been dug out. */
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
