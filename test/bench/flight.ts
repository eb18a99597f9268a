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
/** Metres: a circle that lies wholly over the land of seed 42. The sea would be far cheaper. */
const CIRCLE = { x: 13_000, z: -10_000, radius: 10_000 };

/** Runs the plugin's share of a frame, and none of Babylon's drawing. */
function tick(scene: Scene): void {
  scene.onBeforeAnimationsObservable.notifyObservers(scene);
}

type Leg = Record<"clockMs" | "ownMs", number[]>;

/** Runs a leg's frames at 60 Hz, and sorts the milliseconds that the stopwatch ran in each. */
async function pacedFrames(
  stopwatch: Stopwatch,
  run: (frame: number) => void | Promise<void>,
  count = LEG_FRAMES,
): Promise<Leg> {
  const laps = [];
  stopwatch.lap();
  for (let frame = 0, begun = performance.now(); frame < count; frame++) {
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
    const [east, north] = [Math.cos, Math.sin].map((wave) => wave(metres / CIRCLE.radius));
    const x = CIRCLE.x + CIRCLE.radius * east;
    const z = CIRCLE.z + CIRCLE.radius * north;
    camera.position.set(x, Math.max(terrain.world.estimateHeightAt(x, z), 0) + ALTITUDE, z);
    camera.setTarget(camera.position.add(new Vector3(-north, -0.15, east)));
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
      atMost: 25,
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

/** Metres between the samples of the coarsest ground that counts as a horizon; beyond 10 km, twice that. */
const HORIZON_SPACING = 256;
/** Radians from the middle of the view. */
const HORIZON_RAYS = [-0.6, -0.3, 0, 0.3, 0.6];

/** From `CreateAsync` on, at the spawn point, with frames at 60 Hz. */
async function firstView(seed: number) {
  const { scene, camera } = headlessScene();
  camera.maxZ = 30000;
  enablePhysics(scene);
  const begun = performance.now();
  const terrain = await Terrain.CreateAsync(scene, { generator: NEWEST_GENERATOR, seed, workers: 1 });
  const chunks = watchChunks(terrain);
  camera.position.fromArray(terrain.world.spawnPoint());
  camera.setTarget(Vector3.FromArray(terrain.world.spawnTarget()));
  const hasHorizon = (): boolean =>
    HORIZON_RAYS.every((turn) =>
      [100, 3000, 10_000, 20_000].every((metres) => {
        const { x, z } = camera.position;
        const heading = camera.rotation.y + turn;
        const [chunk] = drawnAt(chunks, x + metres * Math.sin(heading), z + metres * Math.cos(heading));
        return chunk && 2 ** chunk.level <= HORIZON_SPACING * (metres > 10_000 ? 2 : 1);
      }),
    );
  let horizonMs: number | undefined;
  do {
    tick(scene);
    if (!horizonMs && hasHorizon()) horizonMs = performance.now() - begun;
    await pause(FRAME_MS);
  } while (terrain.stats.pendingJobs > 0);
  const completeMs = performance.now() - begun;
  return { scene, horizonMs: horizonMs ?? completeMs, completeMs, bytes: terrain.stats.bytes };
}

export const view: Suite = async (mapMs) => {
  const views = [];
  for (const seed of [1, 2, 3, 7, 42]) {
    views.at(-1)?.scene.dispose();
    views.push(await firstView(seed));
  }
  const { scene } = views.at(-1);
  const stopwatch = new Stopwatch();
  const { ownMs } = await pacedFrames(
    stopwatch,
    () => {
      stopwatch.start();
      tick(scene);
      stopwatch.stop();
    },
    900,
  );
  const empty = await pacedFrames(
    stopwatch,
    () => {
      stopwatch.start();
      stopwatch.stop();
    },
    120,
  );
  scene.dispose();
  const timeRow = (measure: string, name: string, atMost: number): Row => {
    const ms = median(views.map((one) => one[name]));
    return { measure, value: ms / mapMs, unit: "noise maps", atMost, detail: inMs(ms) };
  };
  const megabytes = views.map(({ bytes }) => bytes / 1e6);
  const stillMs = median(ownMs) - median(empty.ownMs);
  return [
    timeRow("From CreateAsync to the whole horizon, drawn coarsely", "horizonMs", 28),
    timeRow("From CreateAsync to a complete view", "completeMs", 75),
    {
      measure: "stats.bytes with that view complete",
      value: median(megabytes),
      unit: "MB",
      atMost: 160,
      detail: `by seed ${megabytes.map(Math.round).join(", ")}`,
    },
    {
      measure: "Main thread per frame with the camera still: median",
      value: (stillMs / mapMs) * MAP_SAMPLES,
      unit: "noise samples",
      atMost: 200,
      detail: `${inMs(stillMs)}; mean ${inMs(ownMs.reduce((sum, ms) => sum + ms) / ownMs.length)}; the stopwatch alone ${inMs(median(empty.ownMs))}`,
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
    row("median", "ownMs", 0.5),
    row("p99", "ownMs", 0.99, 5000),
    row("worst", "ownMs", 1, 25_000),
    row("p99, with waits for a core", "clockMs", 0.99),
    row("worst, with waits for a core", "clockMs", 1),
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
    rows.push({
      measure: `Memory after a ${km} km flight with ${workers} worker(s): caches, meshes and textures`,
      value: terrain.stats.bytes / 1e6,
      unit: "MB",
      atMost: 300,
    });
    const growth = (resident() - before) / 1e6;
    rows.push({ measure: "Growth of the process by then", value: growth, unit: "MB", atMost: 250 });
  }
  scene.dispose();
  return rows;
}

export const memory: Suite = () => memoryInFlight(1, [20, 200]);
export const memory2: Suite = () => memoryInFlight(2, [20, 60]);
