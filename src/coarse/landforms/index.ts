import { forkRandom, type Random } from "../../math/random.js";
import { platesStage } from "../plates.js";
import type { CoarseWorld } from "../world.js";
import { layCrust, shapeCrust } from "./crust.js";
import { shapeHeightmap } from "./heightmap.js";
import { raiseHotSpots } from "./hot-spots.js";
import { shapeIsland } from "./island/shape.js";
import { shapeLayered } from "./layered.js";
import { applyChosenContext, fitProvinces } from "./provinces.js";
import type { TectonicSettings } from "./settings.js";

/** A recipe's step for the tectonic landform. All recipes share the other landforms. */
type TectonicStep = (world: CoarseWorld, landform: TectonicSettings, random: Random) => void;

/** Fills the layers plate, context, crust, stress, uplift and boundaryDistance. */
export function tectonicsStage(world: CoarseWorld, random: Random, layPlates: TectonicStep): void {
  const { landform } = world.settings;
  if (landform.type === "crust") layCrust(world, landform, random);
  else if (landform.type === "tectonic") layPlates(world, landform, random);
  else platesStage(world, random);
  applyChosenContext(world);
}

/** Fills the layers elevation and maturity. */
export function landformStage(world: CoarseWorld, random: Random, shapeTectonic: TectonicStep): void {
  const { landform, seed } = world.settings;
  if (landform.type === "tectonic") shapeTectonic(world, landform, random);
  else if (landform.type === "crust") shapeCrust(world, landform, random);
  else if (landform.type === "layered") shapeLayered(world, landform, random);
  else if (landform.type === "island") shapeIsland(world, landform, random);
  else shapeHeightmap(world, landform, random);
  if (landform.type !== "tectonic") fitProvinces(world, landform.type === "layered");
  if ("hotSpots" in landform) raiseHotSpots(world, landform.hotSpots, forkRandom(seed, "hot-spots"));
  applyChosenContext(world);
}
