import { hash2, hashUnit } from "../math/hash.js";
import { lerp } from "../math/portable.js";
import { type Body, BODY_SIZES, sheetCoordinate } from "./bodies.js";
import { columnRow } from "./bedding.js";
import { TECTONIC_CONTEXTS } from "./contexts.js";
import type { DepositShape, OreName } from "./ores.js";
import type { Strata } from "./strata.js";
import type { GeologyTables } from "./tables.js";

/** Metres a side of a lattice cell. A body stays within its cell, so a query visits only one. */
export const CELL = 320;
/** Each slab may hold one body: its range of metres below the ground's floor, and its share of an ore's frequency. */
// biome-ignore format: a table
const SLABS = [
  [0.2, 1, 1], [0.2, 4, 1], [1, 9, 1], [9, 60, 0.6], [60, 220, 0.7], [220, 500, 0.6], [500, 900, 0.5], [900, 1400, 0.5], [1400, 2000, 0.5],
] as const;
/** Metres from a pluton within which its heat and fluids make ore. */
const AUREOLE = 70;

export interface LodeSource {
  strata: Strata;
  tables: GeologyTables;
  bounds: { floorAt(x: number, z: number): number; ceilingAt(x: number, z: number): number };
}

/** Which shapes the strata allow at their last sample. */
const FITS: Record<DepositShape, (strata: Strata, rock: string) => boolean> = {
  seam: (strata) => !strata.intruded,
  vein: (strata) => Math.abs(strata.faultDistance) < 0.5,
  stock: (strata) => strata.plutonDistance < 0,
  skarn: (strata) => strata.plutonDistance > 0 && strata.plutonDistance < AUREOLE,
  lens: (strata) => !strata.intruded,
  pocket: (_, rock) => rock === "pegmatite",
  pipe: () => true,
  placer: () => false,
};
/** Pegmatite, aureoles and faults are small targets, and would otherwise hold next to nothing. */
const SHAPE_WEIGHT: Partial<Record<DepositShape, number>> = { pocket: 5, skarn: 2, vein: 3, lens: 1 };

/** Moves a point onto the fault beside it, or into the middle of its bed, if that is near. */
function settle(strata: Strata, point: { x: number; y: number; z: number }, seeksFault: boolean): void {
  strata.sample(point.x, point.y, point.z);
  for (let step = 0; seeksFault && step < 3 && Math.abs(strata.faultDistance) < CELL / 2; step++) {
    const here = strata.faultDistance;
    strata.sample(point.x + 1, point.y, point.z);
    const dx = strata.faultDistance - here;
    strata.sample(point.x, point.y, point.z + 1);
    const dz = strata.faultDistance - here;
    const steepness = Math.max(dx * dx + dz * dz, 0.2);
    // Just off the fault, so that the core lies on a definite side of it.
    point.x -= ((here - 0.2) * dx) / steepness;
    point.z -= ((here - 0.2) * dz) / steepness;
    strata.sample(point.x, point.y, point.z);
  }
  if (seeksFault || strata.intruded) return;
  const { bedOfRow, tops } = strata.beddings[strata.context];
  const row = columnRow(strata.depth);
  const aboveMiddle = (tops[4 * bedOfRow[row]] + tops[4 * bedOfRow[row] + 4]) / 2 - row;
  if (aboveMiddle > 0) point.y -= Math.min(aboveMiddle, 1.5);
}

/** The ore and shape that a random number from 0 to 1 picks at the strata's last sample, if any. */
function chooseOre({ strata, tables }: LodeSource, rock: string, roll: number): [OreName, DepositShape] | null {
  const context = TECTONIC_CONTEXTS[strata.context];
  const choices: [OreName, DepositShape, number][] = [];
  let total = 0;
  for (const name of tables.rocks[rock].ores) {
    const { contexts, shapes, frequency } = tables.ores[name];
    if (contexts && !contexts.includes(context)) continue;
    for (const shape of shapes) {
      if (!FITS[shape](strata, rock)) continue;
      total += frequency * (SHAPE_WEIGHT[shape] ?? 1);
      choices.push([name, shape, total]);
    }
  }
  const choice = choices.find(([, , upTo]) => roll * Math.max(total, 1) < upTo);
  return choice ? [choice[0], choice[1]] : null;
}

export function overlaps(a: Body, b: Body): boolean {
  const reach = a.radius + b.radius;
  const dx = a.x - b.x;
  const dz = a.z - b.z;
  return Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight && dx * dx + dz * dz < reach * reach;
}

export function sizedBody(core: Pick<Body, "id" | "ore" | "shape" | "x" | "y" | "z" | "key">): Body {
  const sizes = BODY_SIZES[core.shape];
  const within = ([low, high]: readonly [number, number], draw: number): number =>
    lerp(low, high, hashUnit(core.key, draw, 1));
  const { id, ore, shape, x, y, z, key } = core;
  return {
    id,
    ore,
    gem: undefined,
    shape,
    x,
    y,
    z,
    radius: within(sizes.radius, 0),
    halfHeight: within(sizes.halfHeight, 1),
    halfThickness: within(sizes.halfThickness, 2),
    grade: within([0.45, 1], 3),
    context: 0,
    sheet: 0,
    key,
  };
}

/** The bodies in bedrock under one lattice cell. Every core lies below the ground's floor, so no tile is needed. */
export function lodesOfCell(source: LodeSource, worldKey: number, cellX: number, cellZ: number): Body[] {
  const { strata, tables, bounds } = source;
  const bodies: Body[] = [];
  SLABS.forEach(([from, to, share], slab) => {
    const key = hash2(worldKey + slab, cellX, cellZ);
    const x = (cellX + 0.14 + 0.72 * hashUnit(key, 0, 0)) * CELL;
    const z = (cellZ + 0.14 + 0.72 * hashUnit(key, 1, 0)) * CELL;
    const point = { x, y: bounds.floorAt(x, z) - lerp(from, to, hashUnit(key, 2, 0)), z };
    settle(strata, point, hashUnit(key, 3, 0) < 0.5);
    const room =
      CELL / 2 - Math.max(Math.abs(point.x - (cellX + 0.5) * CELL), Math.abs(point.z - (cellZ + 0.5) * CELL));
    if (room < 25 || point.y >= bounds.floorAt(point.x, point.z)) return;
    const rock = tables.rockNames[strata.sample(point.x, point.y, point.z)];
    const choice = hashUnit(key, 6, 0) < share ? chooseOre(source, rock, hashUnit(key, 4, 0)) : null;
    if (!choice) return;
    const [ore, shape] = choice;
    const body = sizedBody({ id: `${cellX},${cellZ},${slab}`, ore, shape, ...point, key });
    const { gems } = tables.rocks[rock];
    if (ore === "gemstone") body.gem = gems[Math.floor(hashUnit(key, 5, 0) * gems.length)];
    body.radius = Math.min(body.radius, room);
    // Under hills the floor lies deep, so a shallow body that can stand on end reaches up to where the ground may be.
    const overburden = 0.8 * (bounds.ceilingAt(point.x, point.z) - point.y);
    if (to < 10 && shape !== "seam" && shape !== "pocket") body.halfHeight = Math.max(body.halfHeight, overburden);
    body.context = strata.context;
    body.sheet = sheetCoordinate(shape, strata);
    if (!bodies.some((other) => overlaps(body, other))) bodies.push(body);
  });
  return bodies;
}
