import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { PhysicsShapeBox, PhysicsShapeSphere } from "@babylonjs/core/Physics/v2/physicsShape.js";
import { Scene } from "@babylonjs/core/scene.js";
import { Terrain, type TerrainOptions } from "terrane/babylon";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { groundOf } from "../support/internals.js";
import { colliderHeight, dropBody, enablePhysics, pause } from "../support/havok.js";
import { meddledWorkers } from "../support/workers.js";
import { inWood, landPoints, randomFor, SMALL, SMALL_WITH_WORKER, sharedWorld } from "../support/worlds.js";

let scene: Scene;
afterEach(() => scene.dispose());

/** As a server has it: no camera, and nothing is ever rendered. */
async function server(options: TerrainOptions = {}) {
  scene = new Scene(new NullEngine());
  enablePhysics(scene);
  const terrain = await Terrain.CreateAsync(scene, { ...(options.world ? {} : SMALL), draw: false, ...options });
  const step = () => {
    terrain.update();
    scene.getPhysicsEngine()!._step(1 / 60);
  };
  const steps = async (count: number) => {
    for (let k = 0; k < count; k++) {
      step();
      await pause();
    }
  };
  const settle = async () => {
    do await steps(3);
    while (terrain.stats.pendingJobs > 0);
  };
  const drop = (...args: ["ball" | "crate", number, number, number]) => {
    const body = dropBody(scene, ...args);
    terrain.track(body.transformNode);
    return body;
  };
  const above = ({ transformNode: { position } }) => position.y - terrain.world.heightAt(position.x, position.z);
  return { terrain, world: terrain.world, step, steps, settle, drop, above };
}

test("raising 1 cm beside a slab on a 20° slope lifts it by no more, and a mound under its middle lifts it clear", async () => {
  const { world, steps, drop } = await server({ scatter: false });
  const [x, y, z] = world.spawnPoint().map(Math.round);
  const rise = Math.tan((20 * Math.PI) / 180);
  // A radius under a metre moves one sample.
  for (let i = -7; i <= 7; i++)
    for (let j = -7; j <= 7; j++) world.flatten({ x: x + i, z: z + j, radius: 0.9, height: y + rise * i });
  const slab = drop("crate", x, y + 1.2, z);
  slab.shape = new PhysicsShapeBox(Vector3.Zero(), Quaternion.Identity(), new Vector3(4.5, 0.3, 4.5), scene);
  await steps(300);
  const { position } = slab.transformNode;
  const before = position.y;
  world.raise({ x: position.x + 3, z, radius: 2, height: 0.01 });
  expect(position.y - before).toBeLessThanOrEqual(0.01001);
  world.raise({ x: position.x, z: position.z, radius: 1.6, height: 1 });
  expect(position.y - before).toBeCloseTo(1, 1);
});

test("a resting ball gets no collision event from digs 36 m away, and every collision that starts also ends", async () => {
  const { terrain, world, steps, settle } = await server({ scatter: false });
  const [spawnX, , spawnZ] = world.spawnPoint();
  const x = Math.floor(spawnX / 64) * 64 + 8.3;
  const z = Math.floor(spawnZ / 64) * 64 + 8.4;
  world.flatten({ x, z, radius: 14 });
  const ball = dropBody(scene, "ball", x, world.heightAt(x, z) + 0.51, z);
  const tracking = terrain.track(ball.transformNode);
  await terrain.whenReadyAsync({ x: x + 30, z: z + 10 });
  const events: string[] = [];
  ball.setCollisionCallbackEnabled(true);
  ball.setCollisionEndedCallbackEnabled(true);
  const recordEvent = (event) =>
    event.type !== "COLLISION_CONTINUED" && events.push(`${event.type} ${terrain.identify(event)?.kind}`);
  ball.getCollisionObservable().add(recordEvent);
  ball.getCollisionEndedObservable().add(recordEvent);
  const START = "COLLISION_STARTED ground";
  const END = "COLLISION_FINISHED ground";
  await settle();
  await steps(60);
  for (const angle of [0, 0.4, 0.79]) {
    world.dig({ x: x + 36 * Math.cos(angle), z: z + 36 * Math.sin(angle), radius: 4, depth: 2 });
    await steps(20);
  }
  expect(events).toEqual([START]);
  world.dig({ x: x + 6, z, radius: 2, depth: 1 });
  await steps(20);
  expect(events).toEqual([START, END, START]);
  tracking.dispose();
  while (terrain.stats.colliders > 0) await steps(5);
  await steps(2);
  expect(events).toEqual([START, END, START, END]);
});

test("the friction and filter options apply, also after a dig", async () => {
  const GROUND = 0b10;
  const { world, steps, settle, drop, above } = await server({ physics: { friction: 5, membership: GROUND } });
  const [x, , z] = world.spawnPoint();
  world.flatten({ x, z, radius: 60 });
  const y = world.heightAt(x, z);
  const crates = [0.3, 0.8, 0.95].map((friction, k) => {
    const crate = drop("crate", x, y + 0.2, z + 4 * k);
    crate.shape = new PhysicsShapeBox(Vector3.Zero(), Quaternion.Identity(), new Vector3(2, 0.3, 2), scene);
    crate.shape.material = { friction };
    return crate;
  });
  const ghost = drop("ball", x - 5, y + 1, z);
  ghost.shape!.filterCollideMask = ~GROUND >>> 0;
  await settle();
  world.dig({ x, z, radius: 60, depth: 0.05 });
  await steps(90);
  for (const crate of crates) crate.setLinearVelocity(new Vector3(8, 0, 0));
  await steps(200);
  const [far, middle, near] = crates.map(({ transformNode }) => transformNode.position.x - x);
  expect([far > 2 * middle, middle > 1.1 * near]).toEqual([true, true]);
  expect(above(ghost)).toBeLessThan(-20);
  const hits = (collideWith: number) =>
    scene.getPhysicsEngine()!.raycast(new Vector3(x - 3, y + 9, z), new Vector3(x - 3, y - 9, z), { collideWith })
      .hasHit;
  expect([hits(GROUND), hits(0b01)]).toEqual([true, false]);
});

test("no tracked ball stays under the ground, however small and fast", async () => {
  const { world, steps, settle, drop, above } = await server({
    world: await sharedWorld(SMALL_WITH_WORKER),
    scatter: false,
  });
  const [x, , z] = world.spawnPoint();
  const balls = Array.from({ length: 36 }, (_, k) => {
    const atX = x + 1.37 * (k % 6);
    const atZ = z + 1.91 * Math.floor(k / 6);
    const ball = drop("ball", atX, world.heightAt(atX, atZ) + 6 + 0.03 * k, atZ);
    ball.shape = new PhysicsShapeSphere(Vector3.Zero(), 0.05, scene);
    return ball;
  });
  await settle();
  for (const ball of balls) ball.setLinearVelocity(new Vector3(48, -64, 0));
  const framesUnder = balls.map(() => 0);
  let rescues = 0;
  for (let frame = 0; frame < 120; frame++) {
    await steps(1);
    balls.forEach((ball, k) => (framesUnder[k] = above(ball) < 0 ? framesUnder[k] + 1 : 0));
    rescues += framesUnder.filter(Boolean).length;
    expect(Math.max(...framesUnder)).toBeLessThan(4);
  }
  expect(rescues).toBeGreaterThan(0);
});

test("a crowd waits for its ground, none of which is made on this thread, and then keeps its motion", async () => {
  const reference = await sharedWorld(SMALL_WITH_WORKER);
  const { terrain, world, steps, drop, above } = await server({
    scatter: false,
    workers: 1,
    ...meddledWorkers({ delay: () => 5 }).options,
  });
  const { tiles } = groundOf(world);
  const makeTile = tiles.make.bind(tiles);
  let madeHere = 0;
  tiles.make = (...tile) => (madeHere++, makeTile(...tile));
  // On steep ground they would slide on and on, and ever need more of it.
  const crates = landPoints(reference, 90, "crowd")
    .filter(({ x, z }) => reference.surfaceAt(x, z).normal.y > 0.95)
    .map(({ x, z }) => drop("crate", x, reference.heightAt(x, z) + 1.5, z));
  expect(crates.length).toBeGreaterThan(20);
  crates[0].setLinearVelocity(new Vector3(0, 12, 0));
  const startY = crates[0].transformNode.position.y;
  let highest = startY;
  for (let after = 0; after < 120; after += terrain.stats.pendingJobs > 0 && madeHere === 0 && after === 0 ? 0 : 1) {
    await steps(1);
    await pause(after === 0 ? 15 : 0);
    highest = Math.max(highest, crates[0].transformNode.position.y);
  }
  expect(madeHere).toBe(0);
  expect(highest - startY).toBeCloseTo((12 * 12) / (2 * 9.81), -0.3);
  expect(crates.slice(1).filter((crate) => !(above(crate) > 0.3 && above(crate) < 1.3))).toEqual([]);
  expect([scene.meshes, scene.cameras, scene.materials, scene.textures]).toEqual([[], [], [], []]);
});

test("a server that never yields to its workers still gets ground under every body", async () => {
  const world = await sharedWorld(SMALL_WITH_WORKER);
  const { step, drop, above } = await server({ world, scatter: false });
  const crates = landPoints(world, 12, "unyielding", (cell) => world.map.layers.elevation[cell] < 20).map(({ x, z }) =>
    drop("crate", x, world.estimateHeightAt(x, z) + 12, z),
  );
  for (let k = 0; k < 500; k++) step();
  expect(crates.map(above).filter((metres) => !(metres > 0.3 && metres < 1.3))).toEqual([]);
});

test("Havok's rays and the world's stop at the same trunks and boulders, and identify names them", async () => {
  const { terrain, world, settle } = await server();
  const { x, z } = inWood(world);
  await terrain.whenReadyAsync({ x, z });
  terrain.track(
    Object.assign(dropBody(scene, "ball", x, world.heightAt(x, z) + 20, z), { disableSync: true }).transformNode,
  );
  scene.getPhysicsEngine()!.setGravity(Vector3.Zero());
  await terrain.whenReadyAsync({ x, z });
  await settle();
  expect(colliderHeight(scene, x + 3, z, world.heightAt(x, z) - 90)).not.toBeNull();
  const random = randomFor("trunks");
  const origin = new Vector3(x, world.heightAt(x, z) + 1.6, z);
  const solids = world.findScatter({ x, z, radius: 18 }).filter(({ solidRadius }) => solidRadius > 0);
  const named = new Set<string>();
  for (let k = 0; k < 400; k++) {
    const { position } = solids[k % solids.length];
    const aim = new Vector3(position.x + random.range(-0.4, 0.4), position.y + random.range(-1, 2), position.z);
    const direction = aim.subtract(origin).normalize();
    const ours = world.raycast(origin, direction, 20, { scatter: true });
    const havok = scene.getPhysicsEngine()!.raycast(origin, origin.add(direction.scale(20)));
    expect(havok.hasHit).toBe(ours !== null);
    if (!ours) expect(terrain.identify(havok)).toBeNull();
    else {
      expect(havok.hitDistance).toBeCloseTo(ours.distance, 1);
      expect(Vector3.Dot(havok.hitNormal, new Vector3(ours.normal.x, ours.normal.y, ours.normal.z))).toBeGreaterThan(
        0.95,
      );
      expect(terrain.identify(havok)).toMatchObject(
        ours.object ? { kind: "scatter", object: ours.object } : { kind: "ground" },
      );
      named.add(ours.object ? "scatter" : "ground");
    }
  }
  expect(named.size).toBe(2);
});

test.each([0.1, 50])(
  "a tick that stalls, in the terrain's update or outside it, costs no collider (budget %d)",
  async (frameBudget) => {
    const { terrain, world, steps, settle, drop } = await server({
      world: await sharedWorld(SMALL_WITH_WORKER),
      frameBudget,
      scatter: false,
    });
    const [x, , z] = world.spawnPoint();
    const crates = Array.from({ length: 16 }, (_, k) => {
      const crate = drop("crate", x + 40 * k, world.heightAt(x + 40 * k, z) + 0.6, z);
      crate.setGravityFactor(0);
      return crate;
    });
    await settle();
    await steps(60);
    await settle();
    const before = terrain.stats.colliders;
    const clock = performance.now.bind(performance);
    let stalled = 0;
    const spy = vi.spyOn(performance, "now").mockImplementation(() => clock() + stalled);
    onTestFinished(() => spy.mockRestore());
    const counts = new Set<number>();
    for (const isWithin of [true, false, true]) {
      if (isWithin) crates[3].transformNode.onAfterWorldMatrixUpdateObservable.addOnce(() => (stalled += 4000));
      else stalled += 4000;
      for (let tick = 0; tick < 40; tick++) {
        await steps(1);
        counts.add(terrain.stats.colliders);
      }
    }
    expect([before > 20, [...counts]]).toEqual([true, [before]]);
  },
);
