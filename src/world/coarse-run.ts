import { openSeaDepth, sinkRim } from "../coarse/landforms/coast.js";
import { checkLayers } from "../coarse/map.js";
import { STAGE_COSTS, STAGE_NAMES, type StageName } from "../coarse/stage-names.js";
import { biomeCountOf } from "../ecology/biomes.js";
import { messageOf, TerraneError } from "../errors.js";
import type { WorldData, WorldSettings } from "../generators/settings.js";
import { blankWorld } from "../generators/versions.js";
import type { Pool } from "../jobs/pool.js";
import { PRIORITY } from "../jobs/priorities.js";
import { isRim } from "../math/grid.js";
import { forkRandom } from "../math/random.js";
import type { Progress, Stage } from "../options/stages.js";
import type { StagesJob } from "./jobs.js";

/**
 * Lists the steps in order. Consecutive built-in stages form one job, and the game's own stages run between the jobs.
 */
function plan(custom: readonly Stage[]): (StageName[] | Stage)[] {
  const steps: (StageName[] | Stage)[] = [];
  for (const name of STAGE_NAMES) {
    const placed = (place: "before" | "replace" | "after"): Stage[] => custom.filter((stage) => stage[place] === name);
    steps.push(...placed("before"), ...placed("replace"));
    const last = steps.at(-1);
    if (placed("replace").length === 0 && Array.isArray(last)) last.push(name);
    else if (placed("replace").length === 0) steps.push([name]);
    steps.push(...placed("after"));
  }
  return steps;
}

/**
 * Sinks the map's rim to the floor of the open sea, whatever a stage did to it. The rim's height is repeated beyond the
 * map for ever.
 */
function keepOpenSea({ map, settings }: WorldData): void {
  const { elevation } = map.layers;
  // Before the landform stage there is no ground to sink.
  if (elevation.every((height) => height === 0)) return;
  const floor = -openSeaDepth(settings.size);
  if (elevation.some((height, i) => height !== floor && isRim(i, map.resolution)))
    sinkRim(map, settings.size, Math.max(map.resolution / 40, 2));
}

async function runCustom(stage: Stage, world: WorldData): Promise<void> {
  const random = forkRandom(world.settings.seed, stage.name);
  // A frozen shallow copy, so that the stage can change the layers' values but not the grid.
  const map = Object.freeze({ ...world.map, layers: Object.freeze({ ...world.map.layers }) });
  try {
    await stage.run({ map, size: world.settings.size, random: () => random.float() });
    checkLayers(world.map, world.lakes.length, biomeCountOf(world.settings));
    keepOpenSea(world);
  } catch (cause) {
    throw new TerraneError("stage-failed", `The stage "${stage.name}" failed: ${messageOf(cause)}`, { cause });
  }
}

/** Runs the coarse pass. `report` must not throw. */
export async function runCoarsePass(
  pool: Pool,
  settings: WorldSettings,
  custom: readonly Stage[],
  report: (progress: Progress) => void,
): Promise<WorldData> {
  // The search for the spawn point comes last.
  const total = STAGE_NAMES.reduce((sum, name) => sum + STAGE_COSTS[name], 3);
  let done = 0;
  let world: WorldData | null = null;
  const started = new Set<unknown>();
  const onStage = (stage: unknown): void => {
    // A run that is tried again on a new worker repeats its stages.
    if (started.has(stage)) return;
    started.add(stage);
    report({ stage: String(stage), fraction: done / total });
    done += STAGE_COSTS[stage as StageName];
  };
  for (const step of plan(custom)) {
    if (Array.isArray(step)) {
      const job: StagesJob = { kind: "stages", start: world ?? settings, stages: step };
      world = await pool.submit<WorldData>(job, PRIORITY.gameplay, { onProgress: onStage }).result;
    } else {
      report({ stage: step.name, fraction: done / total });
      pool.throwIfClosed();
      world ??= blankWorld(settings);
      await runCustom(step, world);
    }
  }
  return world ?? blankWorld(settings);
}
