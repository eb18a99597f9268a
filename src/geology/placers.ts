import { hash2, hashUnit } from "../math/hash.js";
import type { Body } from "./bodies.js";
import { sizedBody } from "./lodes.js";
import type { GeologyTables } from "./tables.js";

/** A place on a river where it may drop ore. */
export interface GravelBar {
  /** Its index among the points of all rivers. */
  point: number;
  x: number;
  z: number;
  /** The height of the bed in midstream. */
  bed: number;
  width: number;
  /** Whether the river is slow enough here to leave gravel. */
  slack: boolean;
  upstream: GravelBar | null;
}

/** How many bars down a river its ore travels. */
const CARRY_BARS = 6;
/** Metres from a river within which a lode sheds ore into it. */
export const SHED_REACH = 320;
/** Metres below the river's bed within which a lode counts as cut by its valley. */
const SHED_DEPTH = 40;
const PLACER_CHANCE = 0.6;

/** The placer in a bar, if a lode upstream feeds one. */
export function placerOfBar(
  bar: GravelBar,
  worldKey: number,
  tables: GeologyTables,
  lodesNear: (x: number, z: number, radius: number) => Body[],
): Body | null {
  const key = hash2(worldKey - 1, bar.point, 0);
  if (!bar.slack || hashUnit(key, 0, 0) > PLACER_CHANCE) return null;
  for (let source = bar.upstream, steps = 0; source && steps < CARRY_BARS; source = source.upstream, steps++) {
    const { bed } = source;
    const lode = lodesNear(source.x, source.z, SHED_REACH).find(
      (body) => tables.ores[body.ore].shapes.includes("placer") && body.y + body.halfHeight > bed - SHED_DEPTH,
    );
    if (!lode) continue;
    const body = sizedBody({
      id: `river,${bar.point}`,
      ore: lode.ore,
      shape: "placer",
      x: bar.x,
      y: bar.bed - 1.5,
      z: bar.z,
      key,
    });
    body.gem = lode.gem;
    body.grade *= 0.6 * (1 - steps / (CARRY_BARS + 2));
    return body;
  }
  return null;
}
