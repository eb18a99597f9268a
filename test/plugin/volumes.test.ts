import { Ray } from "@babylonjs/core/Culling/ray.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CharacterSupportedState, PhysicsCharacterController } from "@babylonjs/core/Physics/v2/characterController.js";
import { PhysicsShapeSphere } from "@babylonjs/core/Physics/v2/physicsShape.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Cave, Vector } from "terrane";
import { Terrain, type TerrainOptions } from "terrane/babylon";
import { afterEach, expect, test } from "vitest";
import { BARE, dropBody, enablePhysics, frames, havok, headlessScene, settle } from "../support/havok.js";
import { along, honeycomb, randomWay, tileCorner } from "../support/volumes.js";
import { randomFor, SMALL } from "../support/worlds.js";

const scenes: Scene[] = [];
afterEach(() => scenes.splice(0).forEach((scene) => scene.dispose()));

const vectorOf = ({ x, y, z }: Vector) => new Vector3(x, y, z);

async function open(options: TerrainOptions, isRightHanded = false) {
  const { scene, camera } = headlessScene();
  scenes.push(scene);
  scene.useRightHandedSystem = isRightHanded;
  enablePhysics(scene);
  const terrain = await Terrain.CreateAsync(scene, { ...SMALL, ...BARE, viewDistance: 200, workers: 1, ...options });
  return { scene, camera, terrain, world: terrain.world };
}

test.each([false, true])(
  "the mesh, the collider and raycast agree within 1 cm, before and after more edits (right-handed: %s)",
  async (isRightHanded) => {
    const { scene, camera, terrain, world } = await open({}, isRightHanded);
    const corner = tileCorner(world);
    const random = randomFor(`agree ${isRightHanded}`);
    camera.position.set(corner.x, corner.y + 2, corner.z);
    for (const round of [0, 1]) {
      honeycomb(world, random, corner, 15);
      if (round === 1) world.dig({ x: corner.x, z: corner.z, radius: 8, depth: 2 });
      if (round === 0) await settle(scene, terrain);
      const rays = Array.from({ length: 900 }, () => [
        along(corner, randomWay(random), random.range(0, 15)),
        randomWay(random),
      ])
        .map(([origin, way]) => ({ origin, way, hit: world.raycast(origin, way, 20)! }))
        .filter(({ hit }) => hit?.distance > 0.05);
      // Across the surface, since along a ray that grazes it any rounding is large.
      const gapTo = ({ way, hit: { normal, distance } }, other: number) =>
        Math.abs((other - distance) * Vector3.Dot(vectorOf(way), vectorOf(normal)));
      expect(rays.length).toBeGreaterThan(200);
      // No frame has passed since the second round's edits.
      for (const ray of rays) {
        const cast = scene.getPhysicsEngine()!.raycast(vectorOf(ray.origin), vectorOf(along(ray.origin, ray.way, 21)));
        expect(gapTo(ray, cast.hitDistance)).toBeLessThan(0.01);
        if (ray.hit.point.y < world.heightAt(ray.hit.point.x, ray.hit.point.z) - 1)
          expect(terrain.identify(cast)).toMatchObject({
            kind: "ground",
            surface: { height: expect.closeTo(ray.hit.point.y, 0.3) },
          });
      }
      await settle(scene, terrain);
      for (const ray of rays.slice(0, 150)) {
        const pick = scene.pickWithRay(new Ray(vectorOf(ray.origin), vectorOf(ray.way), 21))!;
        expect(gapTo(ray, pick.distance), pick.pickedMesh?.name).toBeLessThan(0.01);
        expect(terrain.identify(pick)?.kind).toBe("ground");
      }
    }
  },
);

/**
 * Steers a character to each point in turn, without jumping. Returns the metres walked, or fails where it gets stuck.
 */
function walk(scene: Scene, terrain: Terrain, { passages: [passage], chambers: [room] }: Cave): number {
  const distanceBetween = (a: Vector, b: Vector) => Math.hypot(a.x - b.x, a.z - b.z);
  const outside = along(passage[0], vectorOf(passage[0]).subtract(vectorOf(passage[4])).normalize(), 16);
  const start = new Vector3(outside.x, terrain.world.heightAt(outside.x, outside.z) + 1.2, outside.z);
  expect(terrain.world.columnAt(start.x, start.z).voids).toEqual([]);
  const body = new PhysicsCharacterController(start, { capsuleHeight: 1.8, capsuleRadius: 0.4 }, scene);
  const gravity = new Vector3(0, -9.81, 0);
  const last = passage.findIndex((point) => distanceBetween(point, room) < 0.1);
  for (let next = 0, steps = 0; next <= last; steps++) {
    const position = body.getPosition();
    expect(steps, `stuck at ${position.toString()}, before point ${next}`).toBeLessThan(300 + 60 * next);
    if (distanceBetween(position, passage[next]) < 1) next++;
    scene.activeCamera!.position.copyFrom(position);
    terrain.update();
    scene.getPhysicsEngine()!._step(1 / 30);
    const support = body.checkSupport(1 / 30, Vector3.DownReadOnly);
    const velocity = vectorOf(passage[next]).subtract(position).multiplyByFloats(1, 0, 1).normalize().scale(5);
    const normal = support.averageSurfaceNormal;
    const isSupported = support.supportedState === CharacterSupportedState.SUPPORTED;
    velocity.y = isSupported
      ? -(normal.x * velocity.x + normal.z * velocity.z) / normal.y
      : body.getVelocity().y - 9.81 / 30;
    body.setVelocity(velocity);
    body.integrate(1 / 30, support, gravity);
  }
  expect(Vector3.Distance(body.getPosition(), vectorOf(room))).toBeLessThan(2);
  return passage.slice(1, last + 1).reduce((sum, point, k) => sum + distanceBetween(point, passage[k]), 0);
}

test.each([1, 2, 3, 4, 5])(
  "Havok's character walks from outside to a chamber 100 m into a cave, on seed %i",
  async (seed) => {
    const { scene, terrain, world } = await open({ seed, draw: false, workers: 0 });
    const [x, , z] = world.spawnPoint();
    const nearest = world.findCaves({ x, z, radius: 3000 })[0] ?? world.findCaves({ x, z, radius: 12000 })[0];
    expect(walk(scene, terrain, nearest)).toBeGreaterThan(100);
  },
);

test("tracked bodies are left in a tunnel, put back if they pass through its wall, and lifted by a fill", async () => {
  const { scene, camera, terrain, world } = await open({ draw: false });
  const { x, y: land, z } = tileCorner(world);
  const y = land - 40;
  world.carve({ x: x - 15, y, z, radius: 3, to: { x: x + 15, y, z } });
  camera.position.set(x + 3000, 3000, z);
  const crate = dropBody(scene, "crate", x + 8, y, z);
  const random = randomFor("shots");
  const shots = Array.from({ length: 7 }, (_, k) => {
    const shot = dropBody(scene, "ball", x - 2 * k, y, z);
    shot.shape = new PhysicsShapeSphere(Vector3.Zero(), 0.05, scene);
    shot.setLinearVelocity(vectorOf(randomWay(random)).scale(150));
    return shot;
  });
  for (const body of [crate, ...shots]) terrain.track(body.transformNode);
  await frames(scene, 150);
  for (const {
    transformNode: { position },
  } of [crate, ...shots])
    expect([Math.abs(position.y - y) < 3.1, world.rockAt(position.x, position.y, position.z)]).toEqual([true, null]);
  const resting = crate.transformNode.position.clone();
  world.raise({ x: resting.x, z, radius: 10, height: 5 });
  await frames(scene, 5);
  expect(Vector3.Distance(crate.transformNode.position, resting)).toBeLessThan(0.02);
  world.fill({ x: resting.x - 3, y: y - 5, z, radius: 4, to: { x: resting.x + 3, y: y - 5, z } });
  await frames(scene, 30);
  expect(crate.transformNode.position.y).toBeCloseTo(y - 0.5, 0);
});

test("a carve replaces the colliders of the walls that it changes, and keeps those beside them", async () => {
  const { scene, camera, terrain, world } = await open({});
  const corner = tileCorner(world);
  const start = { x: corner.x + 2, y: 8 * Math.floor(corner.y / 8) - 36, z: corner.z + 4 };
  camera.position.set(start.x, start.y, start.z);
  world.carve({ ...start, to: { ...start, x: start.x + 20 }, radius: 2 });
  await settle(scene, terrain);
  const floorAt = (metres: number) => {
    const from = vectorOf({ ...start, x: start.x + metres });
    return scene.getPhysicsEngine()!.raycast(from, from.add(new Vector3(0, -3.9, 0)));
  };
  const beside = floorAt(4).body;
  const changed = floorAt(9).body;
  expect([beside, changed].map((body) => body?.transformNode.name)).toEqual(["terrane walls", "terrane walls"]);
  // A cavity under the floor. Its samples reach over the blocks' border at 6 m, but the rock that it takes does not.
  world.carve({ ...start, x: start.x + 8.4, y: start.y - 4.5, radius: 1.5 });
  expect([floorAt(4).body === beside, floorAt(9).body === changed]).toEqual([true, false]);
});

test("rays that go down a hole meet the same ground as Havok's, from below too", async () => {
  const { scene, terrain, world } = await open({ draw: false, workers: 0 });
  const corner = tileCorner(world);
  const { x, y, z } = corner;
  const random = randomFor("cellar rays");
  world.addFeature({ area: { x, z, radius: 5 }, hole: true });
  world.addFeature({ area: { x: x + 12, z, radius: 3 }, hole: true });
  world.dig({ x: x - 11, z, radius: 5, depth: 6 });
  world.raise({ x, z: z + 11, radius: 5, height: 6 });
  world.carve({ x, y: y - 6, z: z - 9, radius: 3 });
  world.carve({ x: x + 5, y: y - 1, z: z + 4, radius: 2 });
  await terrain.whenReadyAsync(corner);
  let fromBelow = 0;
  let differing = 0;
  for (let k = 0; k < 1500; k++) {
    const origin = { x: x + random.range(-3, 3), y: y + random.range(-5, 3), z: z + random.range(-3, 3) };
    const way = randomWay(random);
    const ours = world.raycast(origin, way, 20);
    const cast = scene.getPhysicsEngine()!.raycast(vectorOf(origin), vectorOf(along(origin, way, 20)));
    const agree =
      ours && cast.hasHit
        ? Math.abs((cast.hitDistance - ours.distance) * Vector3.Dot(vectorOf(way), vectorOf(ours.normal))) < 0.01 &&
          Vector3.Dot(cast.hitNormal, vectorOf(ours.normal)) > 0.9
        : !ours && !cast.hasHit;
    if (!agree) differing++;
    if (ours && ours.normal.y < 0) fromBelow++;
  }
  // Havok rounds heights, so a ray that passes within millimetres of a crest may go either way.
  expect(differing).toBeLessThanOrEqual(2);
  expect(fromBelow).toBeGreaterThan(100);
});

test("an edit moves the bodies that it buries, and no others", async () => {
  const { scene, terrain, world } = await open({ draw: false, workers: 0 });
  const corner = tileCorner(world);
  const { x, y, z } = corner;
  world.addFeature({ area: { x, z, radius: 30 }, level: y });
  const hole = world.addFeature({ area: { x, z, radius: 3 }, hole: true });
  world.carve({ x: x + 14, y, z, radius: 2 });
  world.carve({ x: x - 14, y: y - 10, z, radius: 3 });
  await terrain.whenReadyAsync(corner);
  scene.getPhysicsEngine()!.setGravity(Vector3.Zero());
  const crates = {
    inHole: dropBody(scene, "crate", x, y - 2, z),
    inCellarBesideHole: dropBody(scene, "crate", x, y - 2, z + 5),
    besidePit: dropBody(scene, "crate", x + 17.2, y + 0.5, z),
    inPit: dropBody(scene, "crate", x + 14, y - 1.2, z),
    inTunnel: dropBody(scene, "crate", x - 14, y - 10, z),
  };
  const liftsBy = async (edit: () => unknown) => {
    const heights = Object.values(crates).map(({ transformNode }) => transformNode.position.y);
    await edit();
    const lifts = Object.entries(crates).map(([name, { transformNode }], k) => [
      name,
      transformNode.position.y - heights[k],
    ]);
    return Object.fromEntries(lifts.filter(([, metres]) => metres !== 0));
  };
  expect(await liftsBy(() => world.carve({ x: x + 4, y: y - 3, z: z + 2, radius: 1.5 }))).toEqual({});
  expect(await liftsBy(() => world.fill({ x: x - 3, y, z: z + 3, radius: 1.5 }))).toEqual({});
  expect(await liftsBy(() => world.raise({ x, z, radius: 40, height: 0.2 }))).toEqual({
    besidePit: expect.closeTo(0.2, 1),
  });
  expect(await liftsBy(() => world.restore({ x: x - 14, z, radius: 6 }))).toEqual({
    inTunnel: expect.closeTo(10.5, 1),
  });
  const closeHole = async () => {
    world.removeFeature(hole);
    await terrain.whenReadyAsync(corner);
  };
  expect(await liftsBy(closeHole)).toEqual({ inHole: expect.closeTo(2.7, 1) });
});

test("only passages near the camera are meshed, however deep it is, and they leave nothing behind", async () => {
  const { scene, camera, terrain, world } = await open({ viewDistance: 1500 });
  const { x, y: land, z } = tileCorner(world);
  const y = land - 700;
  const walls = () => scene.meshes.filter((mesh) => mesh.name === "terrane walls");
  const shapes = () => havok.HP_GetStatistics()[1][1];
  const before = shapes();
  for (let k = 0; k < 10; k++)
    world.carve({ x: x + 100 * k, y, z: z + 20, radius: 2, to: { x: x + 100 * k + 100, y, z: z + 20 } });
  camera.position.set(x + 10, y, z + 20);
  await settle(scene, terrain);
  const ends = walls()
    .filter((mesh) => mesh.isEnabled())
    .map(({ position }) => position.x - x);
  expect([ends.includes(0), Math.max(...ends) < 300]).toEqual([true, true]);
  const shutters = scene.meshes.filter((mesh) => mesh.name === "terrane shutter" && mesh.isEnabled());
  expect(shutters.map(({ position }) => position.x - x)).toEqual([Math.max(...ends)]);
  terrain.dispose();
  expect([walls(), shapes()]).toEqual([[], before]);
});
