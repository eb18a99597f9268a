import { Ray } from "@babylonjs/core/Culling/ray.js";
import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { PhysicsCharacterController } from "@babylonjs/core/Physics/v2/characterController.js";
import { PhysicsMotionType } from "@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js";
import { PhysicsShapeBox } from "@babylonjs/core/Physics/v2/physicsShape.js";
import { createWorld, type World } from "terrane";
import { Terrain } from "terrane/babylon";
import { describe, expect, test } from "vitest";
import {
  BARE,
  colliderHeight,
  drawnAt,
  dropBody,
  enablePhysics,
  frames,
  havok,
  headlessScene,
  meshHeight,
  pause,
  settle,
  watchChunks,
} from "../support/havok.js";
import { around, randomFeature } from "../support/features.js";
import { meddledWorkers } from "../support/workers.js";
import { landPoints, randomFor, SMALL, SMALL_WITH_WORKER, sharedWorld } from "../support/worlds.js";

const onHighGround = (world: World) =>
  landPoints(world, 1, "steep", (cell) => world.map.layers.elevation[cell] > 250)[0];
const withSlowWorker = () => ({ ...SMALL, ...BARE, workers: 1, ...meddledWorkers({ delay: () => 2500 }).options });
const counts = () => {
  const [, [bodies, shapes]] = havok.HP_GetStatistics();
  return { bodies, shapes };
};

describe.each([false, true])("with a right-handed system: %s", (rightHanded) => {
  test("query, mesh and collider agree within 1 cm at 10,000 points off the grid, before and after edits", async () => {
    const { scene, camera } = headlessScene();
    scene.useRightHandedSystem = rightHanded;
    enablePhysics(scene);
    const terrain = await Terrain.CreateAsync(scene, { ...SMALL, ...BARE });
    const { world } = terrain;
    const chunks = watchChunks(terrain);
    const random = randomFor("agreement");
    const spot = onHighGround(world);
    const x = Math.round(spot.x / 64) * 64;
    const z = Math.round(spot.z / 64) * 64;
    camera.position.set(x, world.heightAt(x, z) + 2, z);
    const near = () => ({ x: x + random.range(-40, 40), z: z + random.range(-40, 40) });
    for (const round of ["generated", "edited"]) {
      await settle(scene, terrain);
      let worst = 0;
      for (let k = 0; k < 10_000; k++) {
        const point = near();
        const height = world.heightAt(point.x, point.z);
        for (const other of [meshHeight(chunks, point.x, point.z), colliderHeight(scene, point.x, point.z, height)])
          worst = Math.max(worst, Math.abs((other ?? Number.NaN) - height));
      }
      expect(worst, round).toBeLessThan(0.01);
      // Picking is Babylon's own reading of the index buffer.
      for (const point of Array.from({ length: 20 }, near)) {
        const pick = scene.pickWithRay(new Ray(new Vector3(point.x, 3000, point.z), Vector3.Down()));
        expect(pick?.pickedPoint?.y).toBeCloseTo(world.heightAt(point.x, point.z), 2);
        expect(pick?.pickedMesh).toBe(drawnAt(chunks, point.x, point.z)[0].mesh);
      }
      for (let k = 0; k < 6; k++) {
        world.dig({ ...near(), radius: random.range(2, 20), depth: random.range(1, 15) });
        world.raise({ ...near(), radius: random.range(2, 20), height: random.range(1, 15) });
        // Some edits fall while the chunks of earlier ones are still being made.
        await frames(scene, 1);
      }
    }
    scene.dispose();
  });
});

test("a Havok ray hits as soon as whenReadyAsync resolves, also when physics is enabled late or twice", async () => {
  const { scene } = headlessScene();
  const world = await sharedWorld(SMALL_WITH_WORKER);
  const terrain = await Terrain.CreateAsync(scene, { world, ...BARE });
  await terrain.whenReadyAsync({ x: 0, z: 0 });
  expect(terrain.stats.colliders).toBe(0);
  for (const { x, z } of landPoints(world, 2)) {
    enablePhysics(scene);
    await terrain.whenReadyAsync({ x, z });
    expect(colliderHeight(scene, x, z, world.heightAt(x, z))).toBeCloseTo(world.heightAt(x, z), 2);
    scene.disablePhysicsEngine();
    await frames(scene, 2);
    expect(scene.transformNodes).toEqual([]);
  }
  scene.dispose();
});

test("with slow workers, a character that spawns, teleports and sprints stays above the ground", async () => {
  const { scene, camera } = headlessScene();
  enablePhysics(scene);
  const terrain = await Terrain.CreateAsync(scene, withSlowWorker());
  const reference = await sharedWorld(SMALL_WITH_WORKER);
  const [spawnX, , spawnZ] = terrain.world.spawnPoint();
  const character = new PhysicsCharacterController(Vector3.Zero(), { capsuleHeight: 1.8, capsuleRadius: 0.4 }, scene);
  const gravity = new Vector3(0, -9.81, 0);
  for (const { x, z } of [{ x: spawnX, z: spawnZ }, ...landPoints(reference, 3), onHighGround(reference)]) {
    character.setPosition(new Vector3(x, reference.heightAt(x, z) + 1.5, z));
    camera.position.copyFrom(character.getPosition());
    await frames(scene, 150, () => {
      character.setVelocity(new Vector3(45, -12, 20));
      character.integrate(1 / 60, character.checkSupport(1 / 60, Vector3.Down()), gravity);
      const position = character.getPosition();
      camera.position.copyFrom(position);
      expect(position.y).toBeGreaterThan(reference.heightAt(position.x, position.z));
    });
    expect(Math.hypot(camera.position.x - x, camera.position.z - z)).toBeGreaterThan(20);
  }
  scene.dispose();
});

test("with slow workers, a tracked body 2 km from the camera lands and rests on the ground", async () => {
  const { scene, camera } = headlessScene();
  enablePhysics(scene);
  const terrain = await Terrain.CreateAsync(scene, withSlowWorker());
  const [x, y, z] = terrain.world.spawnPoint();
  camera.position.set(x + 2000, 3000, z);
  const crate = dropBody(scene, "crate", x, y + 20, z);
  terrain.track(crate.transformNode);
  await frames(scene, 300);
  const { position } = crate.transformNode;
  expect(position.y - terrain.world.heightAt(position.x, position.z)).toBeCloseTo(0.5, 1);
  scene.dispose();
});

test("a sleeping body falls into a pit dug under it, and rises with ground raised under it", async () => {
  const { scene, camera } = headlessScene();
  enablePhysics(scene);
  const terrain = await Terrain.CreateAsync(scene, { ...SMALL, ...BARE });
  const { world } = terrain;
  const [x, y, z] = world.spawnPoint();
  camera.position.set(x, y, z);
  world.flatten({ x, z, radius: 20 });
  const { position } = dropBody(scene, "crate", x, y, z).transformNode;
  for (const edit of [
    () => {},
    () => world.dig({ x, z, radius: 8, depth: 3 }),
    () => world.raise({ x, z, radius: 8, height: 9 }),
  ]) {
    edit();
    await frames(scene, 300);
    expect(position.y - world.heightAt(x, z)).toBeCloseTo(0.5, 1);
  }
  scene.dispose();
});

test("a trunk stops a ray until the game takes the tree away", async () => {
  const { scene, camera } = headlessScene();
  enablePhysics(scene);
  const terrain = await Terrain.CreateAsync(scene, { ...SMALL, ...BARE, scatter: true });
  const [spawnX, , spawnZ] = terrain.world.spawnPoint();
  const tree = terrain.world
    .findScatter({ x: spawnX, z: spawnZ, radius: 600 })
    .find(({ kind, solidRadius }) => kind !== "rock" && solidRadius > 0)!;
  const { x, y, z } = tree.position;
  camera.position.set(x + 5, y + 2, z);
  await settle(scene, terrain);
  const hits = () =>
    scene.getPhysicsEngine()!.raycast(new Vector3(x - tree.solidRadius - 0.4, y + 1.5, z), new Vector3(x, y + 1.5, z))
      .hasHit;
  expect(hits()).toBe(true);
  terrain.world.removeScatter(tree.id);
  expect(hits()).toBe(false);
  scene.dispose();
});

test("at the corner of the largest world, with a floating origin, rays hit and a ball rolls on the ground", async () => {
  const { scene, camera } = headlessScene({ useFloatingOrigin: true });
  enablePhysics(scene);
  const world = await createWorld({ ...SMALL, seed: 3, size: 262144 });
  const terrain = await Terrain.CreateAsync(scene, { world, ...BARE });
  const x = 131000.3;
  const z = -131000.6;
  world.raise({ x, z, radius: 60, height: 10 });
  camera.position.set(x, world.heightAt(x, z) + 2, z);
  await terrain.whenReadyAsync();
  expect(colliderHeight(scene, x, z, camera.position.y)).toBeCloseTo(world.heightAt(x, z), 1);
  const { position } = dropBody(scene, "ball", x + 42, world.heightAt(x + 42, z) + 0.6, z).transformNode;
  await frames(scene, 240, () =>
    expect(Math.abs(position.y - world.heightAt(position.x, position.z) - 0.55)).toBeLessThan(0.2),
  );
  expect(position.x - x).toBeGreaterThan(50);
  for (const each of [scene, world]) each.dispose();
});

test("after round trips, shapes, bodies, meshes, textures and bytes level off, and disposing frees them", async () => {
  const { scene, camera } = headlessScene();
  enablePhysics(scene);
  const empty = counts();
  const terrain = await Terrain.CreateAsync(scene, {
    ...SMALL,
    size: 4096,
    quality: "low",
    viewDistance: 200,
    cacheBytes: 14e6,
  });
  const stops = landPoints(terrain.world, 3, "round trip");
  const laps: Record<string, number>[] = [];
  for (let lap = 0; lap < 3; lap++) {
    for (const { x, z } of stops) {
      camera.position.set(x, terrain.world.heightAt(x, z) + 2, z);
      await settle(scene, terrain);
    }
    await pause(1600);
    await frames(scene, 1);
    laps.push({
      ...counts(),
      meshes: scene.meshes.length,
      textures: scene.textures.length,
      bytes: terrain.stats.bytes,
    });
  }
  expect(laps[1].shapes).toBeGreaterThan(empty.shapes);
  for (const [name, value] of Object.entries(laps[2])) expect(value, name).toBeLessThanOrEqual(1.05 * laps[1][name]);
  terrain.dispose();
  await frames(scene, 1);
  expect(counts()).toEqual(empty);
  scene.dispose();
});

test("mesh, collider and query agree over features as they come and go, and a hole lets a ball into a cellar", async () => {
  const { scene, camera } = headlessScene();
  enablePhysics(scene);
  const terrain = await Terrain.CreateAsync(scene, { ...SMALL, ...BARE, viewDistance: 200 });
  const { world } = terrain;
  const chunks = watchChunks(terrain);
  const random = randomFor("features");
  const [x, z] = Object.values(onHighGround(world)).map((metres) => Math.round(metres / 64) * 64);
  camera.position.set(x, world.heightAt(x, z) + 2, z);
  await settle(scene, terrain);
  for (let round = 0; round < 2; round++) {
    for (const place of around(random, { x, z }, 30, 6)) {
      world.addFeature(randomFeature(random, world, place));
      await frames(scene, 1);
    }
    world.removeFeature(world.features[1].id);
    await settle(scene, terrain);
    for (const point of around(random, { x, z }, 40, 3000)) {
      const height = world.heightAt(point.x, point.z);
      for (const other of [meshHeight(chunks, point.x, point.z), colliderHeight(scene, point.x, point.z, height)])
        expect(Math.abs((other ?? Number.NaN) - height)).toBeLessThan(0.01);
    }
  }
  const y = Math.round(world.heightAt(x, z));
  world.addFeature({ area: { x, z, radius: 22 }, level: y });
  await settle(scene, terrain);
  const crate = dropBody(scene, "crate", x + 12, y + 0.6, z).transformNode;
  await frames(scene, 30);
  world.addFeature({ area: { x, z, radius: 22 }, lift: 3 });
  const hole = world.addFeature({ area: { x, z, radius: 4 }, hole: true });
  await settle(scene, terrain);
  const floor = dropBody(scene, "crate", x, y - 3, z);
  floor.shape = new PhysicsShapeBox(Vector3.Zero(), Quaternion.Identity(), new Vector3(30, 1, 30), scene);
  floor.setMotionType(PhysicsMotionType.STATIC);
  const ball = dropBody(scene, "ball", x - 1, y + 4, z);
  ball.setLinearVelocity(new Vector3(4, 0, 0));
  terrain.track(ball.transformNode);
  await frames(scene, 130);
  expect([crate.position.y - y, ball.transformNode.position.y - y]).toEqual([
    expect.closeTo(3.5, 1),
    expect.closeTo(-2, 0),
  ]);
  expect(ball.transformNode.position.x - x).toBeGreaterThan(5);
  const isPicked = () => scene.pickWithRay(new Ray(new Vector3(x + 0.3, 3000, z + 0.4), Vector3.Down()))?.hit;
  expect(isPicked()).toBe(false);
  world.removeFeature(hole);
  await settle(scene, terrain);
  expect([isPicked(), colliderHeight(scene, x + 0.3, z + 0.4, y)]).toEqual([true, expect.closeTo(y + 3, 2)]);
  scene.dispose();
});
