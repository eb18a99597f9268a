import { ORES } from "terrane";
import { expect, test } from "vitest";
import type { StageOptions } from "../../scripts/shots/stage.js";
import { HEIGHT, WIDTH } from "../support/pictures.js";
import { usePage } from "../support/test-pages.js";

const { pageOn } = usePage("test/browser/caves-page.html");
const TERRAIN = { seed: 42, size: 8192, resolution: 128, quality: "low", scatter: false } as const;

async function stage(options: StageOptions) {
  const page = await pageOn();
  await page.evaluate((given) => window.caves.open(given), options);
  return page;
}

test("no background shows through carvings or a cave, from inside or from any distance", async () => {
  const page = await stage({ terrain: { ...TERRAIN, water: false }, bare: true, horizon: 1000 });
  const { top, deep } = await page.evaluate(() => window.caves.dig());
  const from = (target, x, y, z) => ({ eye: { x: target.x + x, y: target.y + y, z: target.z + z }, target });
  const towards = (eye, x, y, z) => ({ eye, target: { x: eye.x + x, y: eye.y + y, z: eye.z + z } });
  const mouth = (await page.evaluate(() => window.stage.find("mouth")))!;
  const views = [
    ...[16, 90, 260].map((away) => from(top, away, 0.7 * away, 3)),
    ...[160, 16].map((away) => from(top, -0.5 * away, 0.5 * away, -away)),
    ...[{ ...top, y: top.y - 8 }, deep].flatMap((eye) => [
      towards(eye, 1, 0, 0),
      towards(eye, -1, 0.6, 0.2),
      towards(eye, 0.1, -0.4, 1),
    ]),
    mouth,
    { eye: mouth.target, target: mouth.eye },
  ];
  for (const view of views) {
    const { cracks, ground } = await page.evaluate((given) => window.caves.cracks(given), view);
    expect([cracks, ground > 0.3 * WIDTH * HEIGHT], JSON.stringify(view)).toEqual([0, true]);
  }
});

test.each([false, true])(
  "a cave is dark but for a lamp, in fog too, and its walls show their ore (WebGPU: %s)",
  async (webgpu) => {
    const ores = Object.fromEntries(Object.keys(ORES).map((name) => [name, { color: [0, 255, 255] as const }]));
    const page = await stage({ terrain: { ...TERRAIN, geology: { ores } }, webgpu, horizon: 200 });
    const brightness = (view, isFoggy = false) =>
      page.evaluate(([given, fog]) => window.caves.brightness(given, fog), [view, isFoggy]);
    expect(await brightness(await page.evaluate(() => window.caves.roomInOre()))).toBeGreaterThan(25);
    const { inOre, outside } = await page.evaluate(() => window.caves.cyanShares());
    expect(inOre).toBeGreaterThan(0.2);
    expect(outside).toBe(0);
    const chamber = (await page.evaluate(() => window.stage.find("chamber")))!;
    expect(await brightness(chamber)).toBeGreaterThan(25);
    expect(await brightness({ ...chamber, lamp: undefined }, true)).toBeLessThan(1);
  },
);
