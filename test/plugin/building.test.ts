import { createHash } from "node:crypto";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CharacterSupportedState, PhysicsCharacterController } from "@babylonjs/core/Physics/v2/characterController.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { type Edit, loadWorld, type Point, type Vector, type World } from "terrane";
import { Terrain, type TerrainOptions } from "terrane/babylon";
import { afterEach, expect, test } from "vitest";
import { accessTo } from "../../src/adapter.js";
import { EDIT_TYPES, randomEdit } from "../support/edits.js";
import { dropBody, enablePhysics, headlessScene, settle } from "../support/havok.js";
import { along, inCuboid, randomWay, tileCorner } from "../support/volumes.js";
import { code, copyOf, inWood, randomFor, SMALL, thrown } from "../support/worlds.js";

const opened: { dispose(): void }[] = [];
afterEach(() => opened.splice(0).forEach((each) => each.dispose()));

const vectorOf = ({ x, y, z }: Vector) => new Vector3(x, y, z);

async function open(options: TerrainOptions | ((scene: Scene) => TerrainOptions), generator: 1 | 2 = SMALL.generator) {
  const { scene, camera } = headlessScene();
  const world = await copyOf({ ...SMALL, generator }, { workers: 1 });
  opened.push(scene, world);
  enablePhysics(scene);
  const given = typeof options === "function" ? options(scene) : options;
  const terrain = await Terrain.CreateAsync(scene, { world, quality: "low", viewDistance: 150, ...given });
  return { scene, camera, terrain, world };
}

const digest = (data: string | NodeJS.ArrayBufferView) => createHash("sha1").update(data).digest("hex");

/** All that a game or a renderer can learn about a place. */
async function answersAt(world: World, place: Point) {
  const random = randomFor("answers");
  const points = Array.from({ length: 150 }, () => ({
    x: place.x + random.range(-35, 35),
    z: place.z + random.range(-35, 35),
  }));
  const chunk = (level: number) => {
    const [x, z] = [place.x, place.z].map((metres) => Math.floor(metres / (64 << level)));
    return accessTo(world).requestChunk({ level, x, z, contents: { lastScatterLevel: 4 } }, 0).result;
  };
  return {
    surfaces: points.map(({ x, z }) => world.surfaceAt(x, z)),
    rays: points.map(({ x, z }) =>
      world.raycast([x, world.heightAt(x, z) + 3, z], randomWay(random), 30, { scatter: true }),
    ),
    objects: digest(JSON.stringify(world.findScatter({ ...place, radius: 45 }))),
    mesh: Object.values(await world.sampleMesh({ x: place.x - 30, z: place.z - 30, size: 60, scatter: true })).map(
      digest,
    ),
    chunks: (await Promise.all([0, 2].map(chunk))).map(({ heights, contents: { objects, baked, bitmap } }) =>
      [heights, objects, baked.color.texels, bitmap.texels].map(digest),
    ),
    save: digest(await world.save()),
  };
}

test.each([
  [2, "a"],
  [2, "b"],
  [2, "z9"], // A restore takes the last carving out of a tile.
  [1, "c"],
] as const)(
  "after random edits of every kind, live, replayed and reloaded worlds are the same to the bit, and Havok agrees at once (generator %i, %s)",
  async (generator, label) => {
    const { scene, camera, terrain, world } = await open({ draw: false, colliderRadius: 80 }, generator);
    const replica = await loadWorld(await world.save(), { workers: 0 });
    const random = randomFor(`building ${label}`);
    const place = label === "b" ? tileCorner(world) : inWood(world);
    const about = { x: place.x, z: place.z };
    const types = new Set<Edit["type"]>();
    world.onEdit((edit) => {
      types.add(edit.type);
      replica.applyEdit(JSON.parse(JSON.stringify(edit)));
    });
    camera.position.set(about.x, world.heightAt(about.x, about.z) + 15, about.z);
    await settle(scene, terrain);
    const felled: number[] = [];
    let objectHits = 0;
    for (let round = 0; round < 12; round++) {
      for (let k = 0; k < 14; k++) {
        const { features } = world;
        randomEdit(world, random, about, felled);
        // A feature's colliders wait for a worker.
        if (features !== world.features) await settle(scene, terrain);
      }
      const solids = world.findScatter({ ...about, radius: 30 }).filter(({ solidRadius }) => solidRadius > 0);
      const targets = Array.from({ length: 120 }, (_, k) => {
        const { x, z } = solids[k]?.position ?? along({ ...about, y: 0 }, randomWay(random), 28);
        return { x, y: solids[k] ? solids[k].position.y + 0.3 : world.heightAt(x, z), z };
      });
      for (const target of targets) {
        const way = randomWay(random);
        const origin = along(target, way, -4);
        const hit = world.raycast(origin, way, 8, { scatter: true });
        if (hit && hit.distance < 0.05) continue;
        const cast = scene.getPhysicsEngine()!.raycast(vectorOf(origin), vectorOf(along(origin, way, hit ? 9 : 7.9)));
        expect(cast.hasHit, `round ${round}`).toBe(hit !== null);
        if (!hit) continue;
        const across = Vector3.Dot(vectorOf(way), vectorOf(hit.normal));
        expect(Math.abs((cast.hitDistance - hit.distance) * across), `round ${round}`).toBeLessThan(0.01);
        if (hit.object && ++objectHits) expect(terrain.identify(cast)).toEqual({ kind: "scatter", object: hit.object });
      }
      if (round % 6 < 5) continue;
      const live = await answersAt(world, about);
      expect(await answersAt(replica, about)).toEqual(live);
      expect(await answersAt(await loadWorld(await world.save(), { workers: 0 }), about)).toEqual(live);
    }
    expect(objectHits).toBeGreaterThan(generator === 2 ? 30 : 5);
    expect(EDIT_TYPES.filter((type) => !types.has(type))).toEqual(generator === 2 ? [] : ["add-scatter"]);
  },
);

test.each([
  ["carve", 0, 0.37],
  ["carve", 0.6, 0.81],
  ["carve", 2.2, 0],
  ["fill", 1.1, 0.42],
] as const)(
  "a character walks a row of boxes without a bump, and a ball rolls it (%s, yaw %f)",
  async (method, yaw, lift) => {
    const { scene, camera, terrain, world } = await open({ draw: false });
    const corner = tileCorner(world);
    const floor = Math.round(corner.y) + lift + (method === "carve" ? -30 : 30);
    const first = {
      x: corner.x - 9.3,
      y: floor + (method === "carve" ? 1.3 : -1.3),
      z: corner.z - 7.6,
      size: { x: 2.2, y: 2.6, z: 2.7 },
      yaw,
    };
    for (let k = 0; k < 12; k++) world[method]({ ...first, ...inCuboid(first, 0, 2.7 * k) });
    const way = new Vector3(Math.sin(yaw), 0, Math.cos(yaw));
    const start = new Vector3(first.x, floor + 0.95, first.z);
    camera.position.copyFrom(start.add(way.scale(14)));
    await settle(scene, terrain);
    const body = new PhysicsCharacterController(start, { capsuleHeight: 1.8, capsuleRadius: 0.4 }, scene);
    const heights: number[] = [];
    for (let step = 0; step < 330; step++) {
      terrain.update();
      scene.getPhysicsEngine()!._step(1 / 60);
      const support = body.checkSupport(1 / 60, Vector3.DownReadOnly);
      const isSupported = support.supportedState === CharacterSupportedState.SUPPORTED;
      body.setVelocity(
        way.scale(step < 30 ? 0 : 5).addInPlaceFromFloats(0, isSupported ? 0 : body.getVelocity().y - 9.81 / 60, 0),
      );
      body.integrate(1 / 60, support, new Vector3(0, -9.81, 0));
      if (step >= 30) heights.push(body.getPosition().y);
    }
    expect(Math.max(...heights) - Math.min(...heights)).toBeLessThan(0.01);
    expect(Vector3.Dot(body.getPosition().subtract(start), way)).toBeGreaterThan(24.8);

    const ball = dropBody(scene, "ball", first.x, floor + 0.5, first.z);
    terrain.track(ball.transformNode);
    ball.setLinearVelocity(way.scale(4));
    ball.setAngularVelocity(Vector3.Cross(Vector3.UpReadOnly, way).scale(8));
    for (let step = 0; step < 240; step++) {
      terrain.update();
      scene.getPhysicsEngine()!._step(1 / 60);
      expect(Math.abs(ball.transformNode.position.y - floor - 0.5)).toBeLessThan(0.02);
    }
    expect(Vector3.Dot(ball.transformNode.position.subtract(start), way)).toBeGreaterThan(12);
  },
);

test.each([1, 2] as const)(
  "createMesh gives the model, place and size of an object's instance (generator %i)",
  async (generator) => {
    const { scene, camera, terrain, world } = await open({}, generator);
    const place = inWood(world);
    const objects = world.findScatter({ ...place, radius: 12 }).filter(({ height }) => height > 4);
    const early = terrain.createMesh(objects[0]);
    expect(early.getTotalVertices()).toBe(0);
    camera.position.set(place.x, world.heightAt(place.x, place.z) + 2, place.z);
    await settle(scene, terrain);
    expect(early.getTotalVertices()).toBeGreaterThan(100);
    expect(objects.length).toBeGreaterThan(2);
    for (const object of objects) {
      const mesh = terrain.createMesh(object);
      const instances = scene.meshes
        .filter((batch) => batch.isVisible && batch.name.endsWith(" near") && batch.hasThinInstances)
        .flatMap((batch) =>
          batch
            .thinInstanceGetWorldMatrices()
            .slice(0, batch.thinInstanceCount)
            .map((matrix) => ({ batch, matrix: matrix.multiply(batch.getWorldMatrix()) })),
        );
      const { batch, matrix } = instances.find(
        (each) => Vector3.Distance(each.matrix.getTranslation(), mesh.position) < 0.01,
      )!;
      expect(mesh.getVerticesData("position")).toEqual(batch.getVerticesData("position"));
      expect(mesh.material).toBe(batch.material);
      expect(mesh.computeWorldMatrix(true).equalsWithEpsilon(matrix, 0.01)).toBe(true);
    }
    terrain.dispose();
    expect(scene.meshes).toEqual([]);
  },
);

test("createMesh previews a planting with a game's own model, and refuses what it cannot draw", async () => {
  const { terrain, world } = await open((scene) => {
    const [trunk, crown] = ["trunk", "crown"].map((name) =>
      Object.assign(CreateBox(name, {}, scene), { material: new StandardMaterial(name, scene) }),
    );
    trunk.position.y = 0.5;
    crown.parent = trunk;
    crown.position.y = 1;
    return { scatter: { meshes: { oak: trunk } } };
  });
  const [x, , z] = world.spawnPoint();
  const preview = terrain.createMesh({ species: "oak", x, z });
  const tree = world.addScatter({ species: "oak", x, z });
  expect([preview, ...preview.getChildMeshes()].map(({ material }) => material!.name).sort()).toEqual([
    "crown",
    "trunk",
  ]);
  expect(preview.getHierarchyBoundingVectors().max.y).toBeCloseTo(tree.position.y + tree.height, 2);
  expect(preview.computeWorldMatrix(true).equals(terrain.createMesh(tree).computeWorldMatrix(true))).toBe(true);
  const bare = await open({ scatter: false });
  for (const [action, message] of [
    [() => terrain.createMesh({ ...tree, species: "ent" }), /createMesh\.species is "ent"/],
    [() => terrain.createMesh(null), /createMesh is null/],
    [() => terrain.createMesh({ ...tree, position: { x, z } }), /createMesh\.position\.y is missing/],
    [() => bare.terrain.createMesh(tree), /scatter: false/],
  ])
    expect(thrown(action)).toMatchObject(code("invalid-argument", message));
});
