import "@babylonjs/core/Meshes/instancedMesh.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import { Terrain } from "terrane/babylon";
import { describe, expect, test, vi } from "vitest";
import { enablePhysics, frames, headlessScene, settle } from "../support/havok.js";
import { meddledWorkers } from "../support/workers.js";
import { code, sharedWorld, thrown, TINY } from "../support/worlds.js";

const OPTIONS = {
  ...TINY,
  ecology: { species: { totem: { kind: "conifer", perHectare: 150, height: [5, 6], solidRadius: 0.5, clumping: 0 } } },
} as const;

test("a game's species is drawn with its variants, children and levels of detail, and collides until it is felled", async () => {
  const { scene, camera } = headlessScene();
  enablePhysics(scene);
  const box = (name: string, y: number, parent: TransformNode | null): Mesh => {
    const mesh = Object.assign(CreateBox(name, {}, scene), { parent, material: new StandardMaterial(name, scene) });
    mesh.position.y = y;
    return mesh;
  };
  const [tall, squat] = ["tall", "squat"].map((name) => new TransformNode(name, scene));
  tall.position.set(100, 20, 0);
  tall.scaling.setAll(3);
  const foot = box("foot", 0.5, tall);
  Object.assign(foot.createInstance("head"), { parent: tall }).position.y = 1.5;
  box("fine", 0.5, squat).addLODLevel(25, box("plain", 0, null));
  const terrain = await Terrain.CreateAsync(scene, {
    ...OPTIONS,
    quality: "low",
    viewDistance: 150,
    scatter: { meshes: { totem: [tall, squat] } },
  });
  for (const node of [tall, squat]) node.dispose();
  const { world } = terrain;
  camera.position.copyFromFloats(...world.spawnPoint());
  await settle(scene, terrain);

  const totems = world
    .findScatter({ x: camera.position.x, z: camera.position.z, radius: 45 })
    .filter(({ species }) => species === "totem");
  const awayOf = ({ x, y, z }) => Vector3.Distance(new Vector3(x, y, z), camera.position);
  // For each totem: the name of each mesh that is drawn there, and the share of the totem's height at which it ends.
  const drawn = () =>
    totems.map(({ position, height }) =>
      (scene.meshes as Mesh[])
        .filter((mesh) => mesh.isVisible && mesh.thinInstanceCount > 0 && /foot|fine|plain/.test(mesh.name))
        .flatMap((mesh) => {
          const heights = mesh.getVerticesData("position")!.filter((_, k) => k % 3 === 1);
          const floats = mesh._thinInstanceDataStorage.matrixData!;
          const at = Array.from({ length: mesh.thinInstanceCount }, (_, k) => 16 * k).find(
            (k) =>
              Math.hypot(floats[k + 12] + mesh.position.x - position.x, floats[k + 14] + mesh.position.z - position.z) <
              0.01,
          );
          return at === undefined
            ? []
            : `${mesh.material!.name} ${((Math.max(...heights) * floats[at + 5]) / height).toFixed(2)}`;
        })
        .sort()
        .join(),
    );
  drawn().forEach((parts, k) =>
    expect(["foot 0.50,foot 1.00", awayOf(totems[k].position) < 25 ? "fine 1.00" : "plain 1.00"]).toContain(parts),
  );
  expect(new Set(drawn()).size).toBe(3);

  const nearest = totems.reduce((best, next) => (awayOf(next.position) < awayOf(best.position) ? next : best));
  const { x, y, z } = nearest.position;
  const struck = () =>
    terrain.identify(scene.getPhysicsEngine()!.raycast(new Vector3(x - 0.9, y + 2, z), new Vector3(x, y + 2, z)));
  expect(struck()).toEqual({ kind: "scatter", object: nearest });
  world.removeScatter(nearest.id);
  await settle(scene, terrain);
  expect([struck(), drawn()[totems.indexOf(nearest)]]).toEqual([null, ""]);
  terrain.dispose();
  expect(scene.meshes.filter(({ name }) => name.startsWith("terrane"))).toEqual([]);
  scene.dispose();
});

test("custom art with an unknown name or an invalid value is refused, and leaves nothing behind", async () => {
  const { scene } = headlessScene();
  const world = await sharedWorld(OPTIONS);
  const box = CreateBox("box", {}, scene);
  const empty = new TransformNode("empty", scene);
  const refused: [object, RegExp][] = [
    [{ scatter: { meshes: { totm: box } } }, /meshes\.totm is not known. Did you mean totem/],
    [{ scatter: { meshes: { totem: empty } } }, /meshes\.totem .*with vertices/],
    [{ scatter: { meshes: { totem: [] } } }, /meshes\.totem .*1 to 16/],
    [{ scatter: { meshes: { totem: "tree.glb" } } }, /meshes\.totem is "tree.glb"/],
    [{ ground: { layers: { cobbles: {} } } }, /layers\.cobbles is not known/],
    [{ ground: { layers: { grass: { albedo: "grass.jpg" } } } }, /grass\.albedo is "grass.jpg"/],
    [{ ground: { layers: { grass: { size: 0 } } } }, /grass\.size is 0/],
    [{ sky: { timeOfDay: 25 } }, /sky\.timeOfDay is 25/],
  ];
  for (const [options, message] of refused)
    await expect(Terrain.CreateAsync(scene, { world, ...options })).rejects.toMatchObject(
      code("invalid-option", message),
    );
  expect([scene.meshes.length, scene.materials.length, scene.lights.length]).toEqual([1, 0, 0]);
  scene.dispose();
});

describe("a start that fails half way leaves nothing in the scene, and no worker", () => {
  const boxes = (scene, count) => Array.from({ length: count }, () => CreateBox("box", {}, scene));
  const names = Array.from({ length: 17 }, (_, k) => `tree${k}`);
  const FAILURES = {
    "over 256 shapes of tree": (scene) => ({
      ecology: { species: Object.fromEntries(names.map((name) => [name, OPTIONS.ecology.species.totem])) },
      scatter: { meshes: Object.fromEntries(names.map((name) => [name, boxes(scene, 16)])) },
    }),
    "a model that cannot be copied": (scene) => {
      const [whole, broken] = boxes(scene, 2);
      whole.material = new StandardMaterial("bark", scene);
      broken.getLODLevels = () => JSON.parse("{");
      return { scatter: { meshes: { totem: [whole, broken] }, wind: true } };
    },
    "a sky whose second light fails": (scene) => {
      const addLight = scene.addLight.bind(scene);
      scene.addLight = (light) => (scene.lights.length > 0 ? JSON.parse("{") : addLight(light));
      return { sky: true };
    },
  };

  test.each(Object.entries(FAILURES))("%s", async (_, optionsFor) => {
    const { scene } = headlessScene();
    const { createWorker, alive } = meddledWorkers();
    const options = optionsFor(scene);
    // The scene keeps the lookup texture of its first PBR material.
    new PBRMaterial("first", scene).dispose();
    const engine = scene.getEngine();
    const contents = () => [
      ...[scene.meshes, scene.materials, scene.textures, scene.lights, scene.geometries].map(({ length }) => length),
      engine.getLoadedTexturesCache().length,
      ...[scene, engine].flatMap((owner) =>
        Object.entries(owner).flatMap(([name, value]) =>
          value instanceof Observable && value.hasObservers() ? [name] : [],
        ),
      ),
    ];
    const before = contents();
    await expect(Terrain.CreateAsync(scene, { ...OPTIONS, createWorker, ...options })).rejects.toThrow(/256|JSON/);
    // A worker takes a moment to exit.
    await vi.waitFor(() => expect([contents(), alive.size]).toEqual([before, 0]), 30_000);
    scene.dispose();
  });
});

test("there is no sky unless it is asked for, and its sun goes from east to west", async () => {
  const { scene } = headlessScene();
  const world = await sharedWorld(OPTIONS);
  expect([(await Terrain.CreateAsync(scene, { world, viewDistance: 100 })).sky, scene.lights, scene.fogMode]).toEqual([
    null,
    [],
    0,
  ]);
  const sky = (await Terrain.CreateAsync(scene, { world, viewDistance: 100, sky: { timeOfDay: 8 } })).sky!;
  await frames(scene, 1);
  const morning = sky.sun.direction.clone();
  sky.timeOfDay += 32;
  expect([sky.timeOfDay, morning.x < -0.5, morning.y < 0]).toEqual([16, true, true]);
  expect(sky.sun.direction.x).toBeCloseTo(-morning.x);
  expect(thrown(() => (sky.timeOfDay = Number.NaN))).toMatchObject(code("invalid-argument", /sky\.timeOfDay is NaN/));
  scene.dispose();
});
