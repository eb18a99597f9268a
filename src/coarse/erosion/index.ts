import { Strata } from "../../geology/strata.js";
import type { GeologyTables } from "../../geology/tables.js";
import type { Random } from "../../math/random.js";
import { roundLowlands } from "../landforms/island/lowlands.js";
import type { CoarseWorld } from "../world.js";
import { amplifyHeightmap } from "./amplify.js";
import { sinkBasins } from "./basins.js";
import { depositSediment } from "./deposition.js";
import { erodeByStreamPower, STEEP_STREAMS } from "./stream-power.js";
import { erodeByDroplets } from "./droplet-stage.js";

/** Reworks the layer elevation, and fills sediment. */
export function erosionStage(world: CoarseWorld, random: Random, { geology }: { geology: GeologyTables }): void {
  const { erosion, landform, seed } = world.settings;
  if (erosion.type === "none") return;
  const strata = new Strata(seed, world, geology);
  if (erosion.type === "droplets") erodeByDroplets(world, strata, erosion, random);
  else if (landform.type === "heightmap") amplifyHeightmap(world, landform, erosion.strength, random);
  else {
    const drainage = erodeByStreamPower(world, strata, erosion.strength, random, STEEP_STREAMS);
    depositSediment(world, drainage);
    thinSediment(world, erosion.sedimentation);
    if (landform.type === "island") roundLowlands(world.map, random.int32());
    else sinkBasins(world, drainage, random);
  }
}

/** The ground drains the same way with and without its sediment, and so with any share of it. */
export function thinSediment({ map }: CoarseWorld, share: number): void {
  const { elevation, sediment } = map.layers;
  for (let i = 0; i < sediment.length && share < 1; i++) {
    elevation[i] -= sediment[i] * (1 - share);
    sediment[i] *= share;
  }
}
