import { scatterCell } from "../ecology/scatter-id.js";
import type { OreName } from "../geology/ores.js";
import type { RockName } from "../geology/rocks.js";
import { length2, smoothstep } from "../math/portable.js";
import type { Ground } from "./ground.js";

/** A disc of ground, in metres. */
export interface Disc {
  x: number;
  z: number;
  radius: number;
}

/** A change to the world, as plain data. The same edits in the same order give the same world anywhere. */
export type Edit =
  | ({ type: "dig"; depth: number } & Disc)
  | ({ type: "raise"; height: number } & Disc)
  | ({ type: "flatten"; height: number } & Disc)
  | { type: "remove-scatter"; id: number };

/** What an edit moved, in cubic metres. */
export interface EditResult {
  /** All ground removed. */
  volume: number;
  /** All ground added. */
  added: number;
  /** `volume`, by the rock that `rockAt` named there. */
  rocks: Partial<Record<RockName, number>>;
  /** The part of `volume` that was ore. Ground that was put back holds none. */
  ores: Partial<Record<OreName, number>>;
}

/** The box of ground that an edit may have changed, in whole metres. */
export interface EditBox {
  minX: number;
  minZ: number;
  maxX: number;
  maxZ: number;
}

/** An edit has its full effect out to this share of its radius, and fades to none at the rim. */
const FULL_EFFECT = 0.5;
const FINEST_STEP = 0.2;
/** Large digs are sampled more coarsely, so that none takes long. */
const MOST_SAMPLES = 400_000;

export function editBox(edit: Edit): EditBox {
  const { x, z, radius } = edit.type === "remove-scatter" ? { ...scatterCell(edit.id), radius: 1 } : edit;
  return {
    minX: Math.floor(x - radius),
    minZ: Math.floor(z - radius),
    maxX: Math.ceil(x + radius),
    maxZ: Math.ceil(z + radius),
  };
}

interface Cut {
  x: number;
  z: number;
  top: number;
  bottom: number;
  /** Above this the ground had been dug or piled before. */
  untouched: number;
}

export function applyEdit(ground: Ground, edit: Edit): EditResult {
  const result: EditResult = { volume: 0, added: 0, rocks: {}, ores: {} };
  const { edits } = ground;
  if (edit.type === "remove-scatter") {
    edits.remove(edit.id);
    return result;
  }
  const { minX, minZ, maxX, maxZ } = editBox(edit);
  const cuts: Cut[] = [];
  for (let z = minZ; z <= maxZ; z++) {
    for (let x = minX; x <= maxX; x++) {
      const effect = smoothstep(1, FULL_EFFECT, length2(x - edit.x, z - edit.z) / edit.radius);
      if (effect === 0) continue;
      const generated = ground.uneditedHeightAt(x, z);
      const offset = edits.valueAt("offset", x, z);
      const top = Math.fround(generated + offset);
      const untouched = Math.fround(generated + edits.valueAt("deepest", x, z));
      const change = edit.type === "dig" ? -edit.depth : edit.type === "raise" ? edit.height : edit.height - top;
      edits.setOffset(x, z, offset + change * effect);
      const bottom = Math.fround(generated + edits.valueAt("offset", x, z));
      // On triangles, each sample stands for exactly one square metre.
      if (bottom < top) cuts.push({ x, z, top, bottom, untouched });
      result.volume += Math.max(top - bottom, 0);
      result.added += Math.max(bottom - top, 0);
    }
  }
  ground.markEdited(minX, minZ, maxX, maxZ);
  tally(ground, cuts, result);
  return result;
}

function tally({ generator: { strata, deposits, tables } }: Ground, cuts: Cut[], result: EditResult): void {
  const step = Math.max(FINEST_STEP, result.volume / MOST_SAMPLES);
  const rocks = new Map<RockName, number>();
  const ores = new Map<OreName, number>();
  const count = (x: number, z: number, from: number, to: number, mayHoldOre: boolean): void => {
    const steps = Math.ceil((to - from) / step);
    const volume = (to - from) / steps;
    for (let k = 0; k < steps; k++) {
      const y = from + (k + 0.5) * volume;
      const rock = tables.rockNames[strata.sample(x, y, z)];
      const ore = mayHoldOre ? deposits.bodyAt(x, y, z)?.ore : undefined;
      rocks.set(rock, (rocks.get(rock) ?? 0) + volume);
      if (ore) ores.set(ore, (ores.get(ore) ?? 0) + volume);
    }
  };
  for (const { x, z, top, bottom, untouched } of cuts) {
    count(x, z, bottom, Math.min(top, untouched), true);
    count(x, z, Math.max(bottom, untouched), top, false);
  }
  result.rocks = Object.fromEntries(rocks);
  result.ores = Object.fromEntries(ores);
}
