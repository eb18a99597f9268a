import type { Worker } from "node:worker_threads";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Terrain } from "terrane/babylon";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";
import { spawnWorker } from "../../src/jobs/spawn.js";
import { colliderHeight, drawnAt, enablePhysics, headlessScene, pause, settle, watchChunks } from "../support/havok.js";
import { median } from "../support/land.js";
import { inMs, liveBytes, MAP_SAMPLES, medianOf, type Row, type Suite } from "./measure.js";
import { Stopwatch } from "./stopwatch.js";

const SPEED = 250;
/** In m/s. The worker is busy all the way at this speed too, and 200 km take three minutes. */
const LONG_FLIGHT_SPEED = 1250;
const FRAME_MS = 1000 / 60;
/** The flight is timed in legs of 10 km, and each figure is the median of the legs'. */
const LEGS = 3;
const LEG_FRAMES = (10_000 / SPEED) * 60;
const ALTITUDE = 50;
/** Metres: a circle around the middle of the world, nearly all of it over land. */
const CIRCLE_RADIUS = 13000;

/** Runs the plugin's share of a frame, and none of Babylon's drawing. */
function tick(scene: Scene): void {
  scene.onBeforeAnimationsObservable.notifyObservers(scene);
}

type Leg = Record<"clockMs" | "ownMs", number[]>;

/** Runs a leg's frames at 60 Hz, and sorts the milliseconds that the stopwatch ran in each. */
async function pacedFrames(stopwatch: Stopwatch, run: (frame: number) => void | Promise<void>): Promise<Leg> {
  const laps = [];
  stopwatch.lap();
  for (let frame = 0, begun = performance.now(); frame < LEG_FRAMES; frame++) {
    await run(frame);
    laps.push(stopwatch.lap());
    await pause(Math.max(begun + (frame + 1) * FRAME_MS - performance.now(), 0));
  }
  const sorted = (times: number[]): number[] => times.sort((a, b) => a - b);
  return { clockMs: sorted(laps.map((lap) => lap.clockMs)), ownMs: sorted(laps.map((lap) => lap.ownMs)) };
}

/** Times a reply from before the pool's listener to after the promises that it settles. */
async function timeReply(stopwatch: Stopwatch): Promise<void> {
  stopwatch.start();
  for (let turn = 0; turn < 4; turn++) await Promise.resolve();
  stopwatch.stop();
}

async function takeOff(workers: number, stopwatch?: Stopwatch) {
  const { scene, camera } = headlessScene();
  camera.maxZ = 30000;
  enablePhysics(scene);
  const createWorker = (): Worker => {
    const worker = spawnWorker() as Worker;
    if (stopwatch) worker.prependListener("message", () => void timeReply(stopwatch));
    return worker;
  };
  const terrain = await Terrain.CreateAsync(scene, { generator: NEWEST_GENERATOR, seed: 42, workers, createWorker });
  const chunks = watchChunks(terrain);
  const flyTo = (metres: number): void => {
    const [x, z] = [CIRCLE_RADIUS * Math.cos(metres / CIRCLE_RADIUS), CIRCLE_RADIUS * Math.sin(metres / CIRCLE_RADIUS)];
    camera.position.set(x, Math.max(terrain.world.estimateHeightAt(x, z), 0) + ALTITUDE, z);
    camera.setTarget(camera.position.add(new Vector3(-z, -2000, x)));
    scene.setTransformMatrix(camera.getViewMatrix(), camera.getProjectionMatrix());
  };
  flyTo(0);
  await settle(scene, terrain);
  return { scene, camera, terrain, chunks, flyTo };
}

export const start: Suite = async (mapMs) => {
  const readyMs: number[] = [];
  const standingMs = await medianOf(5, async (seed) => {
    const { scene, camera } = headlessScene();
    enablePhysics(scene);
    const begun = performance.now();
    const terrain = await Terrain.CreateAsync(scene, { generator: NEWEST_GENERATOR, seed });
    const [x, y, z] = terrain.world.spawnPoint();
    camera.position.set(x, y, z);
    const ready = terrain.whenReadyAsync();
    while (colliderHeight(scene, x, z, y) === null) await pause(1);
    const standing = performance.now() - begun;
    await ready;
    readyMs.push(performance.now() - begun);
    scene.dispose();
    return standing;
  });
  const ready = await medianOf(5, (k) => readyMs[k]);
  return [
    {
      measure: "From CreateAsync to standing on the finest collider",
      value: standingMs / mapMs,
      unit: "noise maps",
      atMost: 30,
      detail: inMs(standingMs),
    },
    {
      measure: "From CreateAsync to whenReadyAsync, with the finest mesh",
      value: ready / mapMs,
      unit: "noise maps",
      detail: inMs(ready),
    },
  ];
};

export const flight: Suite = async (mapMs) => {
  const stopwatch = new Stopwatch();
  const { scene, camera, chunks, flyTo } = await takeOff(1, stopwatch);
  let finest = 0;
  const legs: Leg[] = [];
  for (let leg = 0; leg < LEGS; leg++) {
    const times = await pacedFrames(stopwatch, async (frame) => {
      flyTo(((leg * LEG_FRAMES + frame) * SPEED) / 60);
      stopwatch.start();
      tick(scene);
      // The pool sends the frame's jobs just after it.
      await Promise.resolve();
      stopwatch.stop();
      if (drawnAt(chunks, camera.position.x, camera.position.z)[0]?.level === 0) finest++;
    });
    legs.push(times);
  }
  scene.dispose();
  const idle = await pacedFrames(stopwatch, () => {
    stopwatch.start();
    for (const end = performance.now() + 1; performance.now() < end; );
    stopwatch.stop();
  });
  const row = (name: string, kind: keyof Leg, share: number, atMost?: number) => {
    const at = (leg: Leg): number => leg[kind][Math.floor(share * (LEG_FRAMES - 1))];
    return {
      measure: `Main thread per frame in flight: ${name}`,
      value: (median(legs.map(at)) / mapMs) * MAP_SAMPLES,
      unit: "noise samples",
      atMost,
      detail: `by leg ${legs.map((leg) => at(leg).toFixed(2)).join(", ")} ms; a 1 ms loop ${inMs(at(idle))}`,
    };
  };
  return [
    row("median", "clockMs", 0.5),
    row("p99", "clockMs", 0.99, 10_000),
    row("worst", "clockMs", 1, 25_000),
    row("p99, less waits for a core", "ownMs", 0.99),
    row("worst, less waits for a core", "ownMs", 1),
    {
      measure: "Frames of that flight with the finest level under the camera, one worker",
      value: (100 * finest) / (LEGS * LEG_FRAMES),
      unit: "%",
      atLeast: 95,
    },
  ];
};

async function memoryInFlight(workers: number, kilometres: number[]): Promise<Row[]> {
  const resident = (): number => {
    liveBytes();
    return process.memoryUsage.rss();
  };
  // Babylon and Havok are loaded by now, and are the game's to count.
  const before = resident();
  const { scene, terrain, flyTo } = await takeOff(workers);
  const rows = [];
  let metres = 0;
  for (const km of kilometres) {
    for (; metres < km * 1000; metres += LONG_FLIGHT_SPEED / 60) {
      flyTo(metres);
      tick(scene);
      await pause(FRAME_MS);
    }
    await settle(scene, terrain);
    const detail = `the process grew by ${((resident() - before) / 1e6).toFixed(0)} MB`;
    rows.push({
      measure: `Memory after a ${km} km flight with ${workers} worker(s): caches, meshes and textures`,
      value: terrain.stats.bytes / 1e6,
      unit: "MB",
      atMost: 300,
      detail,
    });
  }
  scene.dispose();
  return rows;
}

export const memory: Suite = () => memoryInFlight(1, [20, 200]);
export const memory2: Suite = () => memoryInFlight(2, [20, 60]);
