import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Scene } from "@babylonjs/core/scene.js";
import { loadWorld } from "terrane";
import { Terrain } from "terrane/babylon";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";
import { forkRandom } from "../../src/math/random.js";
import { dropBody, enablePhysics, pause } from "../support/havok.js";
import { median } from "../support/land.js";
import { inMs, MAP_SAMPLES, type Suite } from "./measure.js";
import { Stopwatch } from "./stopwatch.js";

const BODIES = 200;
/** The side of the square that the bodies are spread over, in metres. */
const SPREAD = 8000;
const FRAME_MS = 1000 / 60;
const RESTING_FRAMES = 600;

/** A server tracks crates that all appear in one frame, 2 m over ground that nothing has made yet. */
export const crowd: Suite = async (mapMs) => {
  const scene = new Scene(new NullEngine());
  enablePhysics(scene);
  const terrain = await Terrain.CreateAsync(scene, { generator: NEWEST_GENERATOR, seed: 42, workers: 1, draw: false });
  const reference = await loadWorld(await terrain.world.save(), { workers: 0 });
  const random = forkRandom("bench", "crowd");
  const [middleX, , middleZ] = reference.spawnPoint();
  const nodes = [];
  while (nodes.length < BODIES) {
    const [x, z] = [middleX, middleZ].map((middle) => middle + random.range(-SPREAD / 2, SPREAD / 2));
    const { height, normal } = reference.surfaceAt(x, z);
    if (normal.y > 0.95) nodes.push(dropBody(scene, "crate", x, height + 2, z).transformNode);
  }
  for (const node of nodes) terrain.track(node);
  globalThis.gc?.();

  const stopwatch = new Stopwatch();
  const laps: ReturnType<Stopwatch["lap"]>[] = [];
  const begun = performance.now();
  let completeMs = 0;
  for (let resting = 0; resting < 2 * RESTING_FRAMES; resting++) {
    stopwatch.start();
    terrain.update();
    await Promise.resolve();
    stopwatch.stop();
    laps.push(stopwatch.lap());
    scene.getPhysicsEngine()?._step(FRAME_MS / 1000);
    if (!completeMs && terrain.stats.pendingJobs > 0) resting = 0;
    else completeMs ||= performance.now() - begun;
    await pause(Math.max(begun + laps.length * FRAME_MS - performance.now(), 0));
  }
  const fallen = nodes.filter(({ position: { x, y, z } }) => y < reference.heightAt(x, z)).length;
  scene.dispose();
  const row = (name: string, ms: number, atMost?: number) => ({
    measure: `${BODIES} bodies tracked over ${SPREAD / 1000} km: ${name}`,
    value: (ms / mapMs) * MAP_SAMPLES,
    unit: "noise samples",
    atMost,
    detail: inMs(ms),
  });
  return [
    row("worst update", Math.max(...laps.map(({ clockMs }) => clockMs))),
    row("worst update, less waits for a core", Math.max(...laps.map(({ ownMs }) => ownMs)), 100_000),
    row("median update once they rest", median(laps.slice(-RESTING_FRAMES).map(({ clockMs }) => clockMs)), 10_000),
    { ...row("until all their colliders are made", completeMs), value: completeMs / mapMs, unit: "noise maps" },
    { measure: "Of those, under the ground at the end", value: fallen, unit: "bodies", atMost: 0 },
  ];
};
