import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Terrain } from "terrane/babylon";
import { expect, test } from "vitest";
import { BARE, drawnAt, headlessScene, meshHeight, settle, watchChunks } from "../support/havok.js";
import { code, copyOf, randomFor, sharedWorld, SMALL, SMALL_WITH_WORKER } from "../support/worlds.js";

async function atSpawn(options, world?) {
  const { scene, camera } = headlessScene();
  const terrain = await Terrain.CreateAsync(scene, {
    world: world ?? (await sharedWorld(SMALL_WITH_WORKER)),
    ...options,
  });
  const chunks = watchChunks(terrain);
  camera.position.set(...terrain.world.spawnPoint());
  camera.setTarget(new Vector3(...terrain.world.spawnTarget()));
  await settle(scene, terrain);
  return { scene, camera, terrain, chunks };
}

test("the quality and the view distance change while playing, and every point stays covered exactly once", async () => {
  const random = randomFor("quality");
  const { scene, camera, terrain, chunks } = await atSpawn({ ...BARE, quality: "lowest" });
  const { x, z } = camera.position;
  let covered = BARE.viewDistance / 2;
  const check = () => {
    for (let k = 0; k < 40; k++) {
      const reach = Math.min(2 ** random.range(3, 12), covered);
      expect(drawnAt(chunks, x + random.range(-reach, reach), z + random.range(-reach, reach))).toHaveLength(1);
    }
  };
  const change = async (changes) => {
    Object.assign(terrain, changes);
    await settle(scene, terrain, check);
    expect(terrain).toMatchObject(changes);
    // The finest mesh is the ground of queries at every quality.
    expect(meshHeight(chunks, x + 1.3, z + 0.4)).toBeCloseTo(terrain.world.heightAt(x + 1.3, z + 0.4), 3);
    return terrain.stats;
  };
  const lowest = terrain.stats;
  const medium = await change({ quality: "medium" });
  expect(medium.quality).toBe("medium");
  expect(medium.triangles).toBeGreaterThan(3 * lowest.triangles);
  covered = 50;
  const near = await change({ viewDistance: 100 });
  expect(near.chunks).toBeLessThan(0.85 * medium.chunks);
  // Which chunks are split at the margin depends on what was split before.
  expect((await change({ viewDistance: 4000 })).chunks / medium.chunks).toBeCloseTo(1, 1);
  const back = await change({ quality: "lowest" });
  expect(back.triangles).toBeLessThan(1.2 * lowest.triangles);
  expect(back.bytes).toBeLessThan(medium.bytes);
  scene.dispose();
});

test("trees and grass follow the quality as they would in a new terrain", async () => {
  const look = { ground: false, water: false, viewDistance: 1500 };
  const scatterOf = ({ scene }) => {
    const drawn = scene.meshes.filter((mesh) => mesh.isEnabled() && mesh.isVisible);
    const sum = (name, count) =>
      drawn.filter((mesh) => name.test(mesh.name)).reduce((all, mesh) => all + count(mesh), 0);
    const quads = (mesh) => mesh.subMeshes[0].indexCount / 6;
    return {
      meshes: sum(/near$|middle$/, (mesh) => mesh.thinInstanceCount),
      grass: sum(/Grass/, quads),
      far: sum(/FarTree/, quads),
    };
  };
  const fresh = await atSpawn({ ...look, quality: "medium" });
  const expected = scatterOf(fresh);
  fresh.scene.dispose();
  const changed = await atSpawn({ ...look, quality: "lowest" });
  const before = scatterOf(changed);
  changed.terrain.quality = "medium";
  await settle(changed.scene, changed.terrain);
  expect(scatterOf(changed)).toEqual(expected);
  for (const part of ["meshes", "grass", "far"]) expect(before[part], part).toBeLessThan(0.7 * expected[part]);
  changed.scene.dispose();
});

test("bad values are refused by name, and change nothing", async () => {
  const { scene } = headlessScene();
  const terrain = await Terrain.CreateAsync(scene, { world: await sharedWorld(SMALL), ...BARE });
  const setting = (changes) => () => Object.assign(terrain, changes);
  expect(setting({ quality: "ultra" })).toThrow(
    expect.objectContaining(code("invalid-argument", /terrain\.quality.*"lowest"/)),
  );
  for (const viewDistance of [0, Number.NaN, 1e9, "far"])
    expect(setting({ viewDistance })).toThrow(
      expect.objectContaining(code("invalid-argument", /terrain\.viewDistance/)),
    );
  expect([terrain.quality, terrain.viewDistance]).toEqual([BARE.quality, BARE.viewDistance]);
  terrain.viewDistance = undefined;
  terrain.quality = "auto";
  expect([terrain.quality, terrain.stats.quality, terrain.viewDistance]).toEqual(["auto", "low", undefined]);
  scene.dispose();
  expect(setting({ quality: "low" })).toThrow(expect.objectContaining(code("disposed", /disposed/)));
});

test("a chunk's maps stay the same objects through finer detail and edits, which rebake only the chunks they touch", async () => {
  const world = await copyOf(SMALL, { workers: 1 });
  const { scene, camera, terrain, chunks } = await atSpawn({ ...BARE, quality: "medium", viewDistance: 1000 }, world);
  const maps = new Map([...chunks].map((chunk) => [chunk, { ...chunk.maps }]));
  const sides = () =>
    new Set([...maps.values()].flatMap((each) => Object.values(each).map((map) => map.getSize().width)));
  expect(sides()).toEqual(new Set([65, 129]));
  camera.rotation.y += 0.01;
  await settle(scene, terrain);
  expect(sides()).toEqual(new Set([65, 129, 257]));

  const [x, z] = [camera.position.x, camera.position.z].map((metres) => 64 * Math.floor(metres / 64) + 32);
  const uploads = new Set();
  const engine = scene.getEngine();
  const { updateTextureData } = engine;
  engine.updateTextureData = (texture, ...rest) =>
    uploads.add(texture) && updateTextureData.call(engine, texture, ...rest);
  world.addFeature({ area: { x, z, radius: 3 }, paint: "sand" });
  await settle(scene, terrain);
  const rebaked = [...chunks].filter((chunk) => uploads.has(chunk.maps.color.getInternalTexture()));
  const isTouched = (chunk) => chunk.x < x && x < chunk.x + chunk.size && chunk.z < z && z < chunk.z + chunk.size;
  const [finest] = drawnAt(chunks, x, z);
  expect(rebaked).toContain(finest);
  expect(rebaked.filter((chunk) => chunk.level < 3 && !isTouched(chunk))).toEqual([]);
  expect(finest.maps.color).toBe(maps.get(finest).color);
  expect(finest.maps.color.getSize().width).toBe(257);
  expect([terrain.chunkOf(finest.mesh), terrain.chunkOf(camera as never)]).toEqual([finest, null]);

  terrain.dispose();
  expect(scene.textures.filter(({ name }) => name.startsWith("terrane"))).toEqual([]);
  for (const each of [scene, world]) each.dispose();
});
