import { Terrain } from "terrane/babylon";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Player } from "../../sample-game/player.js";
import { enablePhysics, frames, headlessScene } from "../support/havok.js";
import { SMALL } from "../support/worlds.js";

const { scene, camera } = headlessScene();
let terrain;
let player;

beforeAll(async () => {
  enablePhysics(scene);
  terrain = await Terrain.CreateAsync(scene, {
    ...SMALL,
    quality: "low",
    viewDistance: 200,
    scatter: false,
    water: false,
    ground: false,
  });
  player = new Player(camera, terrain);
});
afterAll(() => scene.dispose());

async function land(x, z) {
  player.pose = [x, 3000, z, 0, 0];
  await player.toggleWalking();
  await play(1);
}

/** Holds keys for some seconds, and gives the eye's height over the ground in each frame. */
async function play(seconds, ...keys) {
  const heights: number[] = [];
  await frames(scene, 60 * seconds, () => {
    player.update(new Set(keys), 1 / 60);
    heights.push(camera.position.y - terrain.world.heightAt(camera.position.x, camera.position.z));
  });
  return heights;
}

test("stands still, jumps about 1.3 m, and walks 5 m a second", async () => {
  const [x, , z] = terrain.world.spawnPoint();
  await land(x, z);
  const standing = camera.position.clone();
  const [eye] = await play(1);
  expect(camera.position.subtract(standing).length()).toBeLessThan(0.02);
  expect(Math.max(...(await play(0.1, "Space")), ...(await play(1.5))) - eye).toBeCloseTo(1.3, 0);
  await play(2, "KeyW");
  expect(camera.position.z - standing.z).toBeCloseTo(10, 0);
});

test("falls into a pit dug underfoot, and rises with the ground that fills it", async () => {
  const [x, , z] = terrain.world.spawnPoint();
  await land(x, z);
  terrain.world.dig({ x, z, radius: 5, depth: 4 });
  expect((await play(2)).at(-1)).toBeCloseTo(1.75, 0);
  for (const height of [0.5, 1.5, 2]) {
    terrain.world.raise({ x, z, radius: 5, height });
    expect((await play(1)).at(-1)).toBeCloseTo(1.75, 0);
  }
});

test("floats with its eyes above the sea", async () => {
  const edge = terrain.world.size / 2;
  expect(terrain.world.heightAt(edge, edge)).toBeLessThan(-5);
  await land(edge, edge);
  await play(3);
  expect(camera.position.y).toBeCloseTo(0.4, 0);
});
