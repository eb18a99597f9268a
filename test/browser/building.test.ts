import { expect, test } from "vitest";
import { difference, keepPicture, SAME_VIEW, shareOf } from "../support/pictures.js";
import { usePage } from "../support/test-pages.js";

/** The page's own object, for functions that run in it. */
declare const building;

const { pageOn } = usePage("test/browser/building-page.html");

async function open(options = {}) {
  const page = await pageOn();
  await page.waitForFunction("window.building");
  const stage = { terrain: { seed: 42, quality: "low" }, bare: true, horizon: 6000, ...options };
  return { page, spawn: await page.evaluate((stage) => building.open(stage), stage) };
}

const kept = (name: string, pictures: number[][]) => pictures.map((picture, k) => keepPicture(`${name} ${k}`, picture));
const isWhite = (r: number, g: number, b: number) => Math.min(r, g, b) > 190;
const brightnessOf = (picture: number[]) => picture.reduce((sum, byte) => sum + byte) / picture.length;

test("paint and planted woods show from near and far, and go when they are undone", async () => {
  const { page, spawn } = await open();
  for (const metres of [30, 400, 3000]) {
    const edited = async (edit: string) =>
      kept(
        `${edit} from ${metres}`,
        await page.evaluate((given) => building.fromAbove(...given), [spawn, metres, edit]),
      );
    const [bare, painted, unpainted] = await edited("paint");
    expect(shareOf(painted, isWhite) - shareOf(bare, isWhite), `paint from ${metres} m`).toBeGreaterThan(0.01);
    const [, planted, cleared] = await edited("plant");
    expect(brightnessOf(bare) - brightnessOf(planted), `trees from ${metres} m`).toBeGreaterThan(0.15);
    for (const undone of [unpainted, cleared]) expect(difference(undone, bare)).toBeLessThan(SAME_VIEW / 10);
  }
});

test("ten thousand trees that are planted in a wood add no draw call", async () => {
  const { page } = await open({ horizon: 1500 });
  const { before, after } = await page.evaluate(() => building.costOfPlanting());
  expect(after.triangles).toBeGreaterThan(before.triangles + 100_000);
  expect(after.drawCalls).toBeLessThanOrEqual(before.drawCalls);
});

test.each([false, true])("an object's mesh looks like the object (WebGPU: %s)", async (webgpu) => {
  const { page, spawn } = await open({ webgpu, horizon: 200 });
  for (const [species, height] of [
    ["oak", 5],
    ["boulder", 1.5],
  ]) {
    const pictures = await page.evaluate((given) => building.meshOf(...given), [spawn, species, height]);
    const [standing, gone, drawn] = kept(`mesh of ${species} ${webgpu}`, pictures);
    expect(difference(standing, gone)).toBeGreaterThan(2 * SAME_VIEW);
    // The ground under an object is shaded, and under its mesh is not.
    expect(difference(standing, drawn)).toBeLessThan(difference(standing, gone) / 3);
  }
});
