import { forkRandom, type Random } from "../math/random.js";
import { biomesStage } from "./biomes.js";
import { strataStage } from "./datum.js";
import { erosionStage } from "./erosion/index.js";
import { hydrologyStage } from "./hydrology/index.js";
import { landformStage, tectonicsStage } from "./landforms/index.js";
import type { StageName } from "./stage-names.js";
import { earlyRainStage, weatherStage } from "./weather.js";
import type { CoarseWorld } from "./world.js";

const STAGES: Record<StageName, (world: CoarseWorld, random: Random) => void> = {
  plates: tectonicsStage,
  landform: landformStage,
  strata: strataStage,
  rain: earlyRainStage,
  erosion: erosionStage,
  climate: weatherStage,
  hydrology: hydrologyStage,
  biomes: biomesStage,
};

export function runStage(world: CoarseWorld, name: StageName): void {
  STAGES[name](world, forkRandom(world.settings.seed, name));
}
