import type { Page } from "playwright-core";
import { ROCKS } from "terrane";
import { beforeAll, describe, expect, it } from "vitest";
import type { View } from "../../scripts/shots/places.js";
import type { StageOptions } from "../../scripts/shots/stage.js";
import { difference, SAME_VIEW, shareOf } from "../support/pictures.js";
import { type PageOptions, usePage } from "../support/test-pages.js";

const { pageOn, excuse } = usePage("test/browser/look-page.html");
const SMALL: StageOptions = { terrain: { seed: 42, size: 16384, quality: "low" }, horizon: 4000 };

async function stage(
  options: StageOptions,
  own?: "texturesAndMeshes" | "material",
  viewport?: PageOptions["viewport"],
): Promise<Page> {
  const page = await pageOn({ viewport });
  await page.evaluate(([given, name]) => window.look.open(given, name), [options, own] as const);
  return page;
}

const shoot = (page: Page, view: View) => page.evaluate((given) => window.look.shoot(given), view);
const movedEast = ({ eye, target }: View, metres: number): View => ({
  eye: { ...eye, x: eye.x + metres },
  target: { ...target, x: target.x + metres },
});

const isMagenta = (r: number, g: number, b: number): boolean => Math.min(r, b) > 2 * g + 20;
const isCyan = (r: number, g: number, b: number): boolean => r < 10 && g > 240 && b > 240;

describe("bare rock", () => {
  const colors = {
    sandstone: ROCKS.sandstone.color,
    serpentinite: ROCKS.serpentinite.color,
    runestone: ROCKS.runestone.color,
    porphyry: [150, 60, 150],
  } as const;
  const names = Object.keys(colors) as (keyof typeof colors)[];
  const beds = Array.from({ length: 400 }, (_, k) => ({ rock: names[k % 4], thickness: 6 + (k % 5) }));
  const hueOf = (color: readonly number[]): number[] => color.map((byte) => byte / (color[0] + color[1] + color[2]));
  const nearestRock = (color: number[]): string => {
    const gap = (name: keyof typeof colors): number =>
      Math.hypot(...hueOf(colors[name]).map((share, k) => share - hueOf(color)[k]));
    return names.reduce((nearest, name) => (gap(name) < gap(nearest) ? name : nearest));
  };

  it("has the colour of the rock that rockAt names, on a cliff and on the wall of a pit", async () => {
    const context = "continental-rift";
    const geology = {
      context,
      columns: { [context]: beds },
      rocks: { porphyry: { hardness: 0.8, color: colors.porphyry } },
    } as const;
    const page = await stage({ ...SMALL, bare: true, terrain: { ...SMALL.terrain, geology, scatter: false } });
    for (const place of ["cliff", "pit"] as const) {
      await shoot(page, await page.evaluate((name) => window.look[name](), place));
      const samples = await page.evaluate(() => window.look.rockSamples());
      const right = samples.filter(({ rock, color }) => nearestRock(color) === rock);
      console.info(`${place}: ${right.length} of ${samples.length} pixels have the colour of their rock`);
      expect(samples.length).toBeGreaterThan(100);
      expect(new Set(right.map(({ rock }) => rock)).size).toBeGreaterThanOrEqual(3);
      expect(right.length / samples.length).toBeGreaterThan(0.95);
    }
  });
});

describe("one view", () => {
  // Cascaded shadows use up most of what WebGPU lets one shader pass to the next.
  const SHADOWED: StageOptions = { ...SMALL, shadows: "medium" };
  let view: View;
  let expected: Uint8Array;
  beforeAll(async () => {
    const page = await stage(SHADOWED);
    view = await page.evaluate(() => window.look.riverside());
    expected = await shoot(page, view);
    expect(difference(expected, await shoot(page, movedEast(view, 3)))).toBeGreaterThan(6 * SAME_VIEW);
  });

  it("has the same shadows whatever the camera's maxZ was before", async () => {
    const page = await stage({ ...SHADOWED, horizon: 10 * SMALL.horizon! });
    await page.evaluate((view) => window.stage.aim(view), view);
    await page.evaluate(() => window.stage.scene.render());
    await page.evaluate((metres) => void (window.stage.camera.maxZ = metres), SMALL.horizon!);
    expect(difference(expected, await shoot(page, view))).toBeLessThan(SAME_VIEW);
  });

  it.each([
    { webgpu: true, rightHanded: false, largeWorld: false },
    { webgpu: false, rightHanded: true, largeWorld: false },
    { webgpu: true, rightHanded: true, largeWorld: true },
  ])("is the same with %o", async (engine) => {
    const gap = difference(expected, await shoot(await stage({ ...SHADOWED, ...engine }), view), engine.rightHanded);
    console.info(`${JSON.stringify(engine)}: differs by ${gap.toFixed(2)} of 255`);
    expect(gap).toBeLessThan(SAME_VIEW);
  });

  it("comes back after the context is lost in mid-stream", async () => {
    const page = await stage(SHADOWED);
    await shoot(page, view);
    await page.evaluate((elsewhere) => window.look.loseContext(elsewhere), movedEast(view, 60));
    expect(difference(expected, await shoot(page, view))).toBeLessThan(SAME_VIEW);
    // Babylon and the browser announce the loss and the return.
    excuse(/context (lost|successfully restored)|CONTEXT_LOST_WEBGL/);
  });

  it.each([false, true])("takes a game's own textures, meshes and environment (WebGPU: %s)", async (webgpu) => {
    const picture = await shoot(await stage({ ...SMALL, webgpu, bare: true }, "texturesAndMeshes"), view);
    expect([shareOf(expected, isMagenta), shareOf(expected, isCyan)]).toEqual([0, 0]);
    expect(shareOf(picture, isMagenta)).toBeGreaterThan(0.15);
    expect(shareOf(picture, isCyan)).toBeGreaterThan(0.001);
    // The ground has no green in it, so this is the water, mirroring the red sky.
    expect(shareOf(picture, (r, g, b) => g > 25 && r > g + 40 && r > b + 40)).toBeGreaterThan(0.01);
  });

  it("is only the game's own material against the background, with water and scatter off", async () => {
    const page = await stage({ ...SMALL, bare: true }, "material");
    const picture = await shoot(page, view);
    const isBackground = (r: number, g: number): boolean => r === 51 && g === 51;
    expect(shareOf(picture, isMagenta)).toBeGreaterThan(0.4);
    expect(shareOf(picture, (r, g, b) => !isMagenta(r, g, b) && !isBackground(r, g))).toBe(0);
    const left = await page.evaluate(() => {
      window.stage.terrain.dispose();
      return window.stage.scene.materials.map(({ name }) => name);
    });
    expect(left.filter((name) => name !== "default material")).toEqual(["own"]);
  });
});

it("is steady on the farthest land of the largest world, and shows the sea at its corner", async () => {
  const size = 262144;
  const page = await stage({ ...SMALL, terrain: { seed: 42, size, quality: "low" } });
  const view = await page.evaluate(() => window.look.farthestLand());
  expect(Math.hypot(view.eye.x, view.eye.z)).toBeGreaterThan(size / 3);
  // A 32-bit float there has steps of 8 mm: a picture that used them would jump or stand still, and not creep.
  const frames: Uint8Array[] = [];
  for (let step = 0; step < 4; step++) frames.push(await shoot(page, movedEast(view, 0.002 * step)));
  const steps = frames.slice(1).map((frame, k) => difference(frames[k], frame));
  expect(Math.min(...steps)).toBeGreaterThan(Math.max(...steps) / 1.5);
  expect(Math.max(...steps)).toBeLessThan(SAME_VIEW);

  const corner = size / 2 - 1;
  const sea = await shoot(page, {
    eye: { x: corner, y: 20, z: corner },
    target: { x: corner + 20, y: 0, z: corner + 20 },
  });
  expect(shareOf(sea, (r, g, b) => b > g && g > r + 10 && b < 200)).toBeGreaterThan(0.95);
});

it("draws at most 1.5 million triangles in 250 calls at medium quality, at 1080p and with the horizon at 30 km", async () => {
  const page = await stage({ terrain: { seed: 42 }, horizon: 30_000 }, undefined, {
    width: 1920,
    height: 1080,
  });
  // The dearest stop of the tour.
  const { triangles, drawCalls } = await page.evaluate(() => window.look.cost(window.stage.find("forest") as View));
  console.info(`${triangles} triangles in ${drawCalls} draw calls`);
  expect(triangles).toBeGreaterThan(300_000);
  expect(triangles).toBeLessThanOrEqual(1_500_000);
  expect(drawCalls).toBeLessThanOrEqual(250);
});

it("draws at most 250,000 triangles in 80 calls at the lowest quality, in a forest on a phone", async () => {
  const options: StageOptions = { terrain: { seed: 42, quality: "lowest" }, horizon: 30_000 };
  const page = await stage(options, undefined, { width: 844, height: 390 });
  const { triangles, drawCalls } = await page.evaluate(() => window.look.cost(window.stage.find("forest") as View));
  expect(triangles).toBeGreaterThan(50_000);
  expect(triangles).toBeLessThanOrEqual(250_000);
  expect(drawCalls).toBeLessThanOrEqual(80);
});

it("leaves out meshes that hills hide, and not one pixel changes", async () => {
  const terrain = { seed: 42, quality: "lowest", ground: false, scatter: false } as const;
  const page = await stage({ terrain, bare: true, horizon: 30_000 });
  const meshes = [0, 0];
  for (let place = 1; place <= 8; place++) {
    const found = await page.evaluate((k) => window.look.withAndWithoutHidden(window.stage.findRandom(k)), place);
    expect(difference(found.pictures[0], found.pictures[1]), `place ${place}`).toBe(0);
    found.meshes.forEach((count, k) => (meshes[k] += count));
  }
  expect(meshes[0]).toBeLessThan(0.8 * meshes[1]);
});
