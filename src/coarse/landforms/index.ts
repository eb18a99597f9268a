import type { Random } from "../../math/random.js";
import type { CoarseWorld } from "../world.js";
import { shapeTectonic } from "./tectonic.js";

/** Fills the layers elevation and maturity. */
export function landformStage(world: CoarseWorld, random: Random): void {
  shapeTectonic(world, world.settings.landform, random);
}
