import { createWorld, type World, type WorldMap, type WorldOptions } from "terrane";
import { STAGE_NAMES, type StageName } from "../../src/coarse/stage-names.js";
import { runStage } from "../../src/generators/coarse-pass.js";
import type { WorldData } from "../../src/generators/settings.js";
import { blankWorld, NEWEST_GENERATOR } from "../../src/generators/versions.js";
import { resolveSettings } from "../../src/options/world-options.js";

/** The coarse pass alone, at a preview's resolution, up to and including one stage. */
export function coarse(options: WorldOptions, last: StageName = "biomes"): WorldData {
  const world = blankWorld(resolveSettings({ generator: NEWEST_GENERATOR, seed: 7, resolution: 128, ...options }));
  for (const name of STAGE_NAMES.slice(0, STAGE_NAMES.indexOf(last) + 1)) runStage(world, name);
  return world;
}

/** Needs no disposing, as it has no workers. */
export function quickWorld(options: WorldOptions = {}): Promise<World> {
  return createWorld({ generator: NEWEST_GENERATOR, seed: 7, resolution: 128, workers: 0, ...options });
}

export const sum = (values: ArrayLike<number>): number => Array.from(values).reduce((total, value) => total + value, 0);
export const mean = (values: ArrayLike<number>): number => sum(values) / values.length;
export const landOf = ({ layers }: WorldMap): Float32Array => layers.elevation.filter((height) => height > 0);
export const seaShare = (map: WorldMap): number => 1 - landOf(map).length / map.layers.elevation.length;

export function correlation(a: ArrayLike<number>, b: ArrayLike<number>): number {
  const [first, second] = [a, b].map((values) => {
    const middle = mean(values);
    return Array.from(values, (value) => value - middle);
  });
  const dot = (p: number[], q: number[]): number => sum(p.map((value, i) => value * q[i]));
  return dot(first, second) / Math.sqrt(dot(first, first) * dot(second, second));
}
