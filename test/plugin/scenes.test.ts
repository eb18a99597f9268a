import { Camera } from "@babylonjs/core/Cameras/camera.js";
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import "@babylonjs/core/Collisions/collisionCoordinator.js";
import { Ray } from "@babylonjs/core/Culling/ray.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateDecal } from "@babylonjs/core/Meshes/Builders/decalBuilder.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import { ScenePerformancePriority } from "@babylonjs/core/scene.js";
import { Terrain } from "terrane/babylon";
import { expect, test } from "vitest";
import { BARE, drawnAt, frames, headlessScene, settle, watchChunks } from "../support/havok.js";
import { code, inWood, landPoints, randomFor, SMALL, SMALL_WITH_WORKER, sharedWorld } from "../support/worlds.js";

const NEAR = { quality: "low", viewDistance: 300 } as const;
const downAt = (x: number, z: number) => new Ray(new Vector3(x, 3000, z), Vector3.Down());

test.each(["BackwardCompatible", "Intermediate", "Aggressive"] as const)(
  "with the priority %s, a pick finds the drawn ground with any predicate or none, and chunks are culled",
  async (priority) => {
    const { scene, camera } = headlessScene();
    scene.performancePriority = ScenePerformancePriority[priority];
    const world = await sharedWorld(SMALL_WITH_WORKER);
    const terrain = await Terrain.CreateAsync(scene, { world, ...NEAR });
    const chunks = watchChunks(terrain);
    const { x, y, z } = world.rivers[0].points[20];
    camera.position.set(x, y + 3, z);
    await settle(scene, terrain);
    const random = randomFor("picks");
    for (let k = 0; k < 30; k++) {
      const atX = x + random.range(-30, 30);
      const atZ = z + random.range(-30, 30);
      for (const predicate of [undefined, (mesh) => mesh.name !== "player"]) {
        const pick = scene.pickWithRay(downAt(atX, atZ), predicate);
        expect(pick?.pickedPoint?.y).toBeCloseTo(world.heightAt(atX, atZ), 2);
        expect(terrain.identify(pick)).toMatchObject({
          kind: "ground",
          surface: { rock: world.surfaceAt(atX, atZ).rock },
        });
      }
    }
    const shown = [...chunks].filter(({ mesh }) => mesh.isEnabled());
    if (priority !== "Aggressive")
      expect(shown.filter(({ mesh }) => scene.isActiveMesh(mesh)).length).toBeLessThan(0.7 * shown.length);
    scene.dispose();
  },
);

test("with pickable scatter, a pick names the tree that it hit", async () => {
  const { scene, camera } = headlessScene();
  const world = await sharedWorld(SMALL_WITH_WORKER);
  const terrain = await Terrain.CreateAsync(scene, { world, ...NEAR, scatter: { pickable: true } });
  const [tree] = world.findScatter({ ...inWood(world), radius: 60 }).filter(({ height }) => height > 8);
  const { x, y, z } = tree.position;
  camera.position.set(x + 5, y + 2, z);
  await settle(scene, terrain);
  const pick = scene.pickWithRay(new Ray(new Vector3(x - 0.9, y + 1, z), Vector3.Right(), 2));
  expect(terrain.identify(pick)).toEqual({ kind: "scatter", object: tree });
  expect(terrain.identify(scene.pickWithRay(new Ray(new Vector3(x, y + 99, z), Vector3.Up())))).toBeNull();
  expect(() => terrain.identify({ x, y, z } as never)).toThrow(/identify: hit is an object, but must be/);
  scene.dispose();
});

test("each of two cameras stands on the finest ground, and one that cannot see the terrain gets none", async () => {
  const { scene, camera } = headlessScene();
  const world = await sharedWorld(SMALL_WITH_WORKER);
  const terrain = await Terrain.CreateAsync(scene, { world, ...BARE, layerMask: 0b11, renderingGroupId: 1 });
  const chunks = watchChunks(terrain);
  const [{ x, z }] = landPoints(world, 1);
  const cameras = [
    camera,
    new FreeCamera("second", Vector3.Zero(), scene),
    new FreeCamera("menu", Vector3.Zero(), scene),
  ];
  cameras.forEach(({ position }, k) => position.set(x + 1200 * k, world.heightAt(x + 1200 * k, z) + 2, z));
  cameras[2].layerMask = 0b100;
  scene.activeCameras = cameras;
  await settle(scene, terrain);
  const levels = cameras.map(({ position }) => drawnAt(chunks, position.x, position.z)[0].level);
  expect([levels[0], levels[1], levels[2] > 2]).toEqual([0, 0, true]);
  expect(new Set(scene.meshes.map((mesh) => `${mesh.layerMask} ${mesh.renderingGroupId}`))).toEqual(new Set(["3 1"]));
  scene.dispose();
});

test("an orthographic camera gets detail by its extent, wherever it stands", async () => {
  const { scene, camera } = headlessScene();
  const world = await sharedWorld(SMALL_WITH_WORKER);
  const terrain = await Terrain.CreateAsync(scene, { world, ...BARE });
  const chunks = watchChunks(terrain);
  const [x, y, z] = world.spawnPoint();
  camera.mode = Camera.ORTHOGRAPHIC_CAMERA;
  const levelFrom = async (away: number, half: number) => {
    camera.position.set(x + away, y + 1.5 * away, z);
    camera.setTarget(new Vector3(x, y, z));
    Object.assign(camera, { orthoLeft: -half, orthoRight: half, orthoTop: half, orthoBottom: -half });
    await settle(scene, terrain);
    return drawnAt(chunks, x, z)[0].level;
  };
  expect(await levelFrom(2000, 25)).toBe(0);
  expect(await levelFrom(20, 1500)).toBeGreaterThan(3);
  scene.dispose();
});

test.each([false, true])(
  "a camera with Babylon's own collisions stands on the ground, and then in a pit (right-handed: %s)",
  async (rightHanded) => {
    const { scene, camera } = headlessScene();
    scene.useRightHandedSystem = rightHanded;
    const terrain = await Terrain.CreateAsync(scene, { ...SMALL, ...BARE, viewDistance: 200, checkCollisions: true });
    const { world } = terrain;
    const [x, y, z] = world.spawnPoint();
    world.flatten({ x, z, radius: 30 });
    camera.position.set(x, y + 1, z);
    camera.checkCollisions = true;
    for (const depth of [0, 5]) {
      world.dig({ x, z, radius: 12, depth });
      await settle(scene, terrain);
      await frames(scene, 40, () => camera.cameraDirection.set(0, -0.3, 0));
      camera.cameraDirection.setAll(0);
      expect(camera.position.y - 2 * camera.ellipsoid.y).toBeCloseTo(world.heightAt(x, z), 1);
    }
    scene.dispose();
  },
);

test("a decal made on sampleMesh is whole across a chunk's border", async () => {
  const { scene } = headlessScene();
  const world = await sharedWorld(SMALL_WITH_WORKER);
  const [spawnX, , z] = world.spawnPoint();
  const x = Math.round(spawnX / 64) * 64 + 0.2;
  const ground = new Mesh("under the decal", scene);
  const data = Object.assign(new VertexData(), await world.sampleMesh({ x: x - 4, z: z - 4, size: 8 }), {
    normals: [],
  });
  VertexData.ComputeNormals(data.positions, data.indices.reverse(), data.normals);
  data.applyToMesh(ground);
  const position = new Vector3(x, world.heightAt(x, z), z);
  const decal = CreateDecal("decal", ground, { position, normal: Vector3.Up(), size: new Vector3(4, 4, 4) });
  decal.computeWorldMatrix(true);
  const { extendSizeWorld } = decal.getBoundingInfo().boundingBox;
  expect([2 * extendSizeWorld.x, 2 * extendSizeWorld.z]).toEqual([expect.closeTo(4, 1), expect.closeTo(4, 1)]);
  scene.dispose();
});

test.each([
  { maxLights: 17 },
  { layerMask: 0.5 },
  { draw: "no" },
  { physics: { friction: -1 } },
  { physics: { mask: 1 } },
])("%j is refused", async (options) => {
  await expect(Terrain.CreateAsync(headlessScene().scene, options as never)).rejects.toMatchObject(
    code("invalid-option", new RegExp(`options.${Object.keys(options)[0]}`)),
  );
});
