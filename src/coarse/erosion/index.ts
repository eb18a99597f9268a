import { Strata } from "../../geology/strata.js";
import { geologyTables } from "../../geology/tables.js";
import type { Random } from "../../math/random.js";
import type { CoarseWorld } from "../world.js";
import { sinkBasins } from "./basins.js";
import { depositSediment } from "./deposition.js";
import { erodeByStreamPower } from "./stream-power.js";

/** Reworks the layer elevation, and fills sediment. */
export function erosionStage(world: CoarseWorld, random: Random): void {
  const { erosion, seed, geology } = world.settings;
  if (erosion.type === "none") return;
  const drainage = erodeByStreamPower(world, new Strata(seed, world, geologyTables(geology)), erosion.strength, random);
  depositSediment(world, drainage);
  sinkBasins(world, drainage, random);
}
