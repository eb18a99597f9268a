import { ArcRotateCamera } from "@babylonjs/core/Cameras/arcRotateCamera.js";
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { Ray } from "@babylonjs/core/Culling/ray.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Terrain } from "terrane/babylon";
import { expect, test, vi } from "vitest";
import { accessTo } from "../../src/adapter.js";
import { BARE, drawnAt, frames, headlessScene, settle, watchChunks } from "../support/havok.js";
import { meddledWorkers } from "../support/workers.js";
import { code, landPoints, randomFor, sharedWorld, SMALL, SMALL_WITH_WORKER, copyOf } from "../support/worlds.js";

test("with replies delayed and reordered, every point is covered exactly once in every frame", async () => {
  const random = randomFor("replies");
  const { scene, camera } = headlessScene();
  const terrain = await Terrain.CreateAsync(scene, {
    ...SMALL,
    ...BARE,
    workers: 2,
    ...meddledWorkers({ delay: () => random.range(0, 60) }).options,
  });
  const chunks = watchChunks(terrain);
  const [x, y, z] = terrain.world.spawnPoint();
  camera.position.set(x, y, z);
  await settle(scene, terrain);
  const levelsUnderCamera = new Set<number>();
  const check = () => {
    const { x: cameraX, z: cameraZ } = camera.position;
    for (let k = 0; k < 60; k++) {
      const reach = 2 ** random.range(3, 12);
      expect(
        drawnAt(chunks, cameraX + random.range(-reach, reach), cameraZ + random.range(-reach, reach)),
      ).toHaveLength(1);
    }
    levelsUnderCamera.add(drawnAt(chunks, cameraX, cameraZ)[0].level);
  };
  for (const [dx, dy, dz] of [
    [6, 0, 2],
    [0, 30, 0],
    [-9, -30, 5],
  ]) {
    await frames(scene, 70, () => {
      check();
      camera.position.addInPlaceFromFloats(dx, dy, dz);
    });
    await settle(scene, terrain, check);
  }
  expect(levelsUnderCamera.size).toBeGreaterThan(3);
  scene.dispose();
});

test("neighbouring chunks share their edge's heights and normals, in any order of generation", async () => {
  const [one, other] = await Promise.all([copyOf(SMALL, { workers: 1 }), copyOf(SMALL, { workers: 1 })]);
  const [{ x, z }] = landPoints(one, 1);
  const { scene } = headlessScene();
  const terrain = await Terrain.CreateAsync(scene, { world: one, ...BARE });
  const contents = (terrain as unknown as { drawing: { renderer: { contentOptions: never } } }).drawing.renderer
    .contentOptions;
  for (const level of [0, 2, 5, 8]) {
    const at = { level, x: Math.floor(x / (64 << level)), z: Math.floor(z / (64 << level)), contents };
    const here = (await accessTo(one).requestChunk(at, 0).result)!;
    const north = (await accessTo(other).requestChunk({ ...at, z: at.z + 1 }, 0).result)!;
    const east = (await accessTo(other).requestChunk({ ...at, x: at.x + 1 }, 0).result)!;
    const edge = (chunk: typeof here, first: number, step: number) =>
      Array.from({ length: 65 }, (_, k) => first + k * step).map((i) => [
        chunk.heights[i],
        chunk.parentHeights[i],
        ...chunk.normals.subarray(4 * i, 4 * i + 3),
      ]);
    expect(edge(here, 64, 65)).toEqual(edge(east, 0, 65));
    expect(edge(here, 64 * 65, 1)).toEqual(edge(north, 0, 1));
  }
  for (const each of [scene, one, other]) each.dispose();
});

test("a chunk in view grows out of its parent's shape, and ends in its own", async () => {
  const { scene, camera } = headlessScene();
  const world = await sharedWorld(SMALL_WITH_WORKER);
  const terrain = await Terrain.CreateAsync(scene, { world, ...BARE });
  const chunks = watchChunks(terrain);
  const [{ x, z }] = landPoints(world, 1, "morph", (cell) => world.map.layers.elevation[cell] > 200);
  camera.position.set(x, world.heightAt(x, z) + 900, z);
  camera.setTarget(new Vector3(x + 1, 0, z));
  await settle(scene, terrain);
  const drawnHeight = () =>
    scene.pickWithRay(
      new Ray(new Vector3(x, 5000, z), Vector3.Down()),
      (mesh) => mesh === drawnAt(chunks, x, z)[0].mesh,
    )!.pickedPoint!.y;
  const jumps: number[] = [];
  for (let last = { level: drawnAt(chunks, x, z)[0].level, height: drawnHeight() }; last.level > 0; ) {
    camera.position.y -= 0.25 * (camera.position.y - last.height);
    await settle(scene, terrain, () => {
      const now = { level: drawnAt(chunks, x, z)[0].level, height: drawnHeight() };
      if (now.level !== last.level) jumps.push(Math.abs(now.height - last.height));
      last = now;
    });
  }
  expect(jumps.length).toBeGreaterThan(1);
  expect(Math.max(...jumps)).toBeLessThan(0.002);
  expect(drawnHeight()).toBeCloseTo(world.heightAt(x, z), 2);
  scene.dispose();
});

test("it follows a camera that is absent, swapped, parented or orbiting, and needs no frames to become ready", async () => {
  const { scene, camera } = headlessScene();
  const world = await sharedWorld(SMALL_WITH_WORKER);
  camera.dispose();
  const terrain = await Terrain.CreateAsync(scene, { world, ...BARE });
  const chunks = watchChunks(terrain);
  const [spawnX, , spawnZ] = world.spawnPoint();
  await terrain.whenReadyAsync();
  expect(drawnAt(chunks, spawnX, spawnZ)).toMatchObject([{ level: 0 }]);
  await terrain.whenReadyAsync([spawnX + 900, 0, spawnZ]);
  expect(drawnAt(chunks, spawnX + 900, spawnZ)).toMatchObject([{ level: 0 }]);
  await terrain.whenReadyAsync([spawnX, spawnZ + 900]);
  expect(drawnAt(chunks, spawnX, spawnZ + 900)).toMatchObject([{ level: 0 }]);
  await terrain.whenReadyAsync([spawnX, Number.NaN, spawnZ]);
  await expect(terrain.whenReadyAsync([spawnX] as never)).rejects.toMatchObject(
    code("invalid-argument", /whenReadyAsync/),
  );

  const [first, second] = landPoints(world, 2).map(({ x, z }) => new Vector3(x, world.heightAt(x, z) + 5, z));
  const carried = new FreeCamera("carried", Vector3.Zero(), scene);
  const vehicle = new TransformNode("vehicle", scene);
  carried.parent = vehicle;
  vehicle.position.copyFrom(first);
  for (const [next, place] of [
    [carried, first],
    [new ArcRotateCamera("orbit", 1, 1, 12, second, scene), second],
  ] as const) {
    scene.activeCamera = next;
    await settle(scene, terrain);
    expect(drawnAt(chunks, place.x, place.z)).toMatchObject([{ level: 0 }]);
  }
  scene.dispose();
});

test("a teleport every frame piles up no work, and streaming catches up afterwards", async () => {
  const { scene, camera } = headlessScene();
  const world = await sharedWorld(SMALL_WITH_WORKER);
  const terrain = await Terrain.CreateAsync(scene, { world, ...BARE });
  const chunks = watchChunks(terrain);
  const places = landPoints(world, 150, "teleports");
  await frames(scene, places.length, (frame) => {
    expect(terrain.stats.pendingJobs).toBeLessThan(400);
    camera.position.set(
      places[frame].x,
      world.estimateHeightAt(places[frame].x, places[frame].z) + 20,
      places[frame].z,
    );
  });
  await settle(scene, terrain);
  expect(drawnAt(chunks, camera.position.x, camera.position.z)).toMatchObject([{ level: 0 }]);
  expect(chunks.size).toBeLessThan(400);
  scene.dispose();
});

test("workers that keep dying are reported, nothing hangs, and streaming resumes when they recover", async () => {
  let deadly = true;
  const { scene, camera } = headlessScene();
  const terrain = await Terrain.CreateAsync(scene, {
    ...SMALL,
    ...BARE,
    workers: 1,
    ...meddledWorkers({ kills: ({ input }) => deadly && input?.kind === "chunk" }).options,
  });
  const errors: unknown[] = [];
  terrain.onErrorObservable.add((error) => errors.push(error));
  camera.position.copyFromFloats(...terrain.world.spawnPoint());
  await expect(terrain.whenReadyAsync()).rejects.toMatchObject(code("worker-failed"));
  expect(errors).toMatchObject([code("worker-failed")]);
  deadly = false;
  await terrain.whenReadyAsync();
  scene.dispose();
});

test.each(["in mid-load", "twice", "after the scene", "by its world"])(
  "disposed %s, it leaves no error, worker, mesh or observer",
  async (how) => {
    const { scene, camera } = headlessScene();
    const observers = () =>
      Object.values(scene).reduce(
        (sum, value) =>
          sum +
          (value?.observers?.filter((each: { _willBeUnregistered: boolean }) => !each._willBeUnregistered).length ?? 0),
        0,
      );
    (await Terrain.CreateAsync(scene, { world: await sharedWorld(SMALL_WITH_WORKER) })).dispose();
    const before = [observers(), scene.meshes.length, scene.materials.length, scene.textures.length];
    const { options, alive } = meddledWorkers();
    const terrain = await Terrain.CreateAsync(scene, { ...SMALL, quality: "low", ...options });
    camera.position.copyFromFloats(...terrain.world.spawnPoint());
    while (terrain.stats.chunks < 8) await frames(scene, 1);
    const waiting = terrain.whenReadyAsync({ x: 3000, z: 3000 });
    if (how === "after the scene") scene.dispose();
    if (how === "by its world") terrain.world.dispose();
    else terrain.dispose();
    if (how === "twice") terrain.dispose();
    await expect(waiting).rejects.toMatchObject(code("disposed"));
    await vi.waitFor(() => expect(alive.size).toBe(0), 30_000);
    expect(terrain.stats.chunks).toBe(0);
    for (const use of [() => terrain.track(camera as never), () => terrain.castShadows({} as never)])
      expect(use).toThrow("The terrain was disposed.");
    if (scene.isDisposed) return;
    await frames(scene, 2);
    expect([observers(), scene.meshes.length, scene.materials.length, scene.textures.length]).toEqual(before);
    scene.dispose();
  },
);

test("disposing the scene gives up on a world that is still being made", async () => {
  const { scene } = headlessScene();
  await expect(
    Terrain.CreateAsync(scene, { ...SMALL, onProgress: () => scene.isDisposed || scene.dispose() }),
  ).rejects.toMatchObject(code("aborted"));
});

test("two scenes can show one world, and either can go without the other noticing", async () => {
  const world = await sharedWorld(SMALL_WITH_WORKER);
  const first = headlessScene();
  const second = headlessScene();
  const terrains = await Promise.all(
    [first, second].map(({ scene }) => Terrain.CreateAsync(scene, { world, ...BARE })),
  );
  const chunks = watchChunks(terrains[1]);
  const [here, there] = landPoints(world, 2);
  await Promise.all(terrains.map((terrain) => terrain.whenReadyAsync(here)));
  first.scene.dispose();
  await terrains[1].whenReadyAsync(there);
  expect(drawnAt(chunks, there.x, there.z)).toMatchObject([{ level: 0 }]);
  expect([second.camera.maxZ, second.scene.fogMode, second.scene.lights.length]).toEqual([10000, 0, 0]);
  second.scene.dispose();
});

test("errors name the option or argument that is wrong", async () => {
  const { scene } = headlessScene();
  const world = await sharedWorld(SMALL_WITH_WORKER);
  await expect(Terrain.CreateAsync(scene, { qualty: "low" } as never)).rejects.toMatchObject(
    code("invalid-option", /qualty is not known. Did you mean quality\?/),
  );
  await expect(Terrain.CreateAsync(scene, { size: 1 })).rejects.toMatchObject(
    code("invalid-option", /options\.size is 1/),
  );
  await expect(Terrain.CreateAsync(scene, { world, seed: 1 })).rejects.toMatchObject(
    code("invalid-option", /options\.seed is for a new world/),
  );
  await expect(Terrain.CreateAsync(scene, { world: sharedWorld(SMALL_WITH_WORKER) as never })).rejects.toMatchObject(
    code("invalid-option", /options\.world is a Promise that was not awaited/),
  );
  expect(() => world.dig(Object.assign({}, Vector3.One(), { radius: 1, depth: 1 }))).toThrow(
    /Spreading a Babylon vector/,
  );
  expect(() => world.dig(1 as never)).toThrow(/with the keys x, y, z, radius, depth/);
  await expect(Terrain.CreateAsync({ seed: 1 } as never)).rejects.toMatchObject(
    code("invalid-argument", /must be a Babylon Scene/),
  );
  scene.dispose();
});
