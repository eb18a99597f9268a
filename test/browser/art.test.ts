import { expect, test } from "vitest";
import { HEIGHT, shareOf, WIDTH } from "../support/pictures.js";
import { usePage } from "../support/test-pages.js";

const { pageOn } = usePage("test/browser/art-page.html");

const isMagenta = (r: number, g: number, b: number): boolean => Math.min(r, b) > 2 * g + 20;
const isCyan = (r: number, g: number, b: number): boolean => Math.min(g, b) > 2 * r + 20;
const isPureGreen = (r: number, g: number, b: number): boolean => g > 4 * Math.max(r, b) + 20;

test.each([false, true])("a game's glTF tree and its ground's maps show, near and far (WebGPU: %s)", async (webgpu) => {
  const page = await pageOn();
  await page.waitForFunction("window.art");
  await page.evaluate((given) => window.art.open(given), webgpu);
  // The least pixels of the crowns' texture, and of the trunks' plain colour.
  for (const [metres, crowns, trunks] of [
    [20, 2000, 300],
    [300, 500, 20],
    [2000, 10, 0],
  ]) {
    const picture = await page.evaluate((given) => window.art.orchardFrom(given), metres);
    const [magenta, cyan, green] = [isMagenta, isCyan, isPureGreen].map((color) =>
      Math.round(shareOf(picture, color) * WIDTH * HEIGHT),
    );
    console.info(`${metres} m: ${magenta} pixels of crown, and ${cyan} of trunk`);
    expect(magenta).toBeGreaterThan(crowns);
    expect(cyan).toBeGreaterThanOrEqual(trunks);
    expect(green).toBe(0);
  }

  const lit = (x: number, y: number, z: number) =>
    page.evaluate((way) => window.art.squaresLitFrom(...way), [x, y, z] as [number, number, number]);
  const northEast = await lit(1, 0.6, 1);
  const southEast = await lit(1, 0.6, -1);
  const overhead = await lit(0, 1, 0);
  console.info({ northEast, southEast, overhead });
  expect(Math.min(northEast.east, northEast.north)).toBeGreaterThan(northEast.plain + 12);
  expect(southEast.east).toBeGreaterThan(southEast.plain + 12);
  expect(southEast.north).toBeLessThan(southEast.plain - 25);
  expect(overhead.glossy).toBeGreaterThan(overhead.plain + 25);
});

test("the sky follows the time of day, water hides what is far under it, and both leave the scene as it was", async () => {
  const page = await pageOn();
  await page.waitForFunction("window.art");
  await page.evaluate(() => window.art.openPond());
  const seen = (...view: Parameters<typeof window.art.colorSeen>) =>
    page.evaluate((given) => window.art.colorSeen(...given), view);
  const sum = (color: number[]) => color[0] + color[1] + color[2];
  const westward = (hour: number) => seen([0, 2, -20], [-100, 4, 0], hour);
  const noon = await westward(12);
  const dusk = await westward(17.8);
  const night = await westward(24);
  expect([noon[2] > noon[0] + 15, dusk[0] > dusk[2] + 15, sum(night) < sum(noon) / 3]).toEqual([true, true, true]);

  const near = await seen([0, -3, -3], [0, -3, 0]);
  const far = await seen([0, -3, -50], [0, -3, 0]);
  const beside = await seen([0, -3, -50], [20, -3, 0]);
  const overhead = await seen([0, -3, -20], [0, 0, -19.9]);
  console.info({ near, far, beside, overhead });
  expect(near[0]).toBeGreaterThan(far[0] + 60);
  expect(Math.abs(sum(far) - sum(beside))).toBeLessThan(12);
  expect(far[1]).toBeGreaterThan(far[0] + 25);
  expect(sum(overhead)).toBeGreaterThan(sum(far) + 120);
  expect(await westward(12)).toEqual(noon);

  const left = await page.evaluate(() => {
    const { scene, terrain } = window.stage;
    terrain.dispose();
    const { lights, meshes, fogMode, environmentTexture, imageProcessingConfiguration } = scene;
    return [
      lights.length,
      meshes.map(({ name }) => name),
      fogMode,
      environmentTexture ?? null,
      imageProcessingConfiguration.toneMappingEnabled,
    ];
  });
  expect(left).toEqual([0, ["ball"], 0, null, false]);
});
