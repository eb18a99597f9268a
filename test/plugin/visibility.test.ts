import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Terrain } from "terrane/babylon";
import { expect, test, vi } from "vitest";
import { BARE, drawnAt, frames, headlessScene, meshHeight, pause, settle, watchChunks } from "../support/havok.js";
import { SMALL } from "../support/worlds.js";

async function hovering(metres: number) {
  const { scene, camera } = headlessScene();
  const terrain = await Terrain.CreateAsync(scene, { ...SMALL, ...BARE, quality: "medium" });
  const chunks = watchChunks(terrain);
  const [x, y, z] = terrain.world.spawnPoint();
  camera.position.set(x, y + metres, z);
  camera.setTarget(new Vector3(x, y + metres - 20, z + 100));
  await settle(scene, terrain);
  return { scene, camera, terrain, chunks, x, y, z };
}

test("ground behind the camera splits once it is seen, and then stays so", async () => {
  const { scene, camera, terrain, chunks, x, y, z } = await hovering(60);
  const levelsBehind = () => Array.from({ length: 40 }, (_, k) => drawnAt(chunks, x, z - 30 * 1.1 ** k)[0].level);
  const turnTo = async (north: number) => {
    camera.setTarget(new Vector3(x, y + 40, z + north));
    await settle(scene, terrain);
  };
  const unseen = levelsBehind();
  await turnTo(-100);
  const seen = levelsBehind();
  const gains = seen.map((level, k) => unseen[k] - level);
  expect([Math.min(...gains), Math.max(...gains)]).toEqual([0, 1]);
  await turnTo(100);
  expect(levelsBehind()).toEqual(seen);
  scene.dispose();
});

test("with a short view, the ground is drawn finely on a peak that the coarsest chunks miss", async () => {
  const { scene, camera } = headlessScene();
  const peak = { x: 500, z: -300 };
  const features = [{ area: { ...peak, radius: 200 }, level: 4000, falloff: 4 }];
  const terrain = await Terrain.CreateAsync(scene, { ...SMALL, ...BARE, features, viewDistance: 200 });
  const chunks = watchChunks(terrain);
  camera.position.set(peak.x, 4002, peak.z);
  await settle(scene, terrain);
  expect(drawnAt(chunks, peak.x, peak.z)[0].level).toBe(0);
  scene.dispose();
});

test("ground behind a wall gets no finer maps until the camera rises", async () => {
  const { scene, camera } = headlessScene();
  const terrain = await Terrain.CreateAsync(scene, { ...SMALL, water: false, scatter: false, viewDistance: 2500 });
  const chunks = watchChunks(terrain);
  const sidesFrom = async (metres: number) => {
    const [x, y, z] = terrain.world.spawnPoint();
    camera.position.set(x, y + metres, z);
    camera.setTarget(new Vector3(x, y + 0.6 * metres, z + 100));
    await settle(scene, terrain);
    const ahead = Array.from({ length: 25 }, (_, k) => drawnAt(chunks, x + 0.5, z + 300 + 80 * k)[0]);
    return [...new Set(ahead)].map(({ maps }) => maps.color.getSize().width);
  };
  const [x, y, z] = terrain.world.spawnPoint();
  const wall = [-60, 60].map((east) => ({ x: x + east, z: z + 25 }));
  terrain.world.addFeature({ area: { path: wall, width: 20 }, level: y + 12, falloff: 2 });
  expect(Math.max(...(await sidesFrom(0)))).toBeLessThan(257);
  expect(new Set(await sidesFrom(60))).toContain(257);
  scene.dispose();
});

test("a still view is drawn nearest first, stops updating, and resumes for an edit", async () => {
  const { scene, terrain, chunks, x, z } = await hovering(0);
  const selecting = vi.spyOn(terrain["drawing"].streamer, "update");
  const isResting = async () => {
    selecting.mockClear();
    await frames(scene, 5);
    return selecting.mock.calls.length === 0;
  };
  while (!(await isResting())) await pause(100);
  const gap = (at: number, from: number, size: number) => Math.max(from - at, at - from - size, 0);
  const distances = scene.meshes.flatMap((mesh) =>
    [...chunks]
      .filter((chunk) => chunk.mesh === mesh && mesh.isEnabled())
      .map((chunk) => Math.round(Math.hypot(gap(x, chunk.x, chunk.size), gap(z, chunk.z, chunk.size)))),
  );
  expect(distances.length).toBeGreaterThan(50);
  expect(distances).toEqual(distances.toSorted((a, b) => a - b));

  const before = meshHeight(chunks, x, z);
  terrain.world.dig({ x, z, radius: 4, depth: 2 });
  await settle(scene, terrain);
  expect(meshHeight(chunks, x, z)).toBeLessThan(before - 1);
  scene.dispose();
});
