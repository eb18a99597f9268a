import { forkRandom, type Random } from "../math/random.js";
import { biomesStage } from "./biomes.js";
import { strataStage } from "./datum.js";
import { erosionStage } from "./erosion/index.js";
import { hydrologyStage } from "./hydrology/index.js";
import { landformStage, tectonicsStage } from "./landforms/index.js";
import { blankMap } from "./map.js";
import { coarseGrid, type WorldSettings } from "./settings.js";
import { earlyRainStage, weatherStage } from "./weather.js";
import type { CoarseWorld } from "./world.js";

interface BuiltInStage {
  run(world: CoarseWorld, random: Random): void;
  /** Its rough share of the time, for progress. */
  cost: number;
}

/** In the order in which they run. */
export const STAGES = {
  plates: { run: tectonicsStage, cost: 2 },
  landform: { run: landformStage, cost: 2 },
  strata: { run: strataStage, cost: 0.3 },
  rain: { run: earlyRainStage, cost: 0.5 },
  erosion: { run: erosionStage, cost: 8 },
  climate: { run: weatherStage, cost: 1 },
  hydrology: { run: hydrologyStage, cost: 4 },
  biomes: { run: biomesStage, cost: 0.7 },
} as const satisfies Record<string, BuiltInStage>;

/** A built-in stage of the coarse pass. */
export type StageName = keyof typeof STAGES;
export const STAGE_NAMES = Object.keys(STAGES) as StageName[];

export function blankWorld(settings: WorldSettings): CoarseWorld {
  const rivers = { points: new Float32Array(0), courses: [] };
  return { settings, map: blankMap(coarseGrid(settings)), datumLevel: 0, lakes: [], rivers, extras: {} };
}

export function runStage(world: CoarseWorld, name: StageName): void {
  const stage: BuiltInStage = STAGES[name];
  stage.run(world, forkRandom(world.settings.seed, name));
}
