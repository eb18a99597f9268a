import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { beforeAll, describe, expect, test } from "vitest";
import { ANDROID, IPHONE, leastLimits, MAC, slowCompiler, unforgiving } from "../support/devices.js";
import { root } from "../support/paths.js";
import { difference, HEIGHT, keepPicture, type Pixels, shareOf, WIDTH } from "../support/pictures.js";
import type { Condition, Part } from "./devices-page.js";
import { type PageOptions, usePage } from "../support/test-pages.js";

const { pageOn } = usePage("test/browser/devices-page.html");
const PARTS: Part[] = ["ground", "water", "trees", "farTrees", "grass", "tunnel", "sky"];
/** The mean difference over the pixels of a part, in steps of 255, under which it looks the same. */
const SAME = 2;

type Row = Condition & PageOptions;

async function sceneOn({ driver, ...row }: Row): Promise<Page> {
  const page = await pageOn({ ...row, driver });
  await page.evaluate((condition) => window.devices.open(condition), row);
  return page;
}

const shoot = (page: Page) => page.evaluate(() => window.devices.shoot());
const isMagenta = (r: number, g: number, b: number): boolean => Math.min(r, b) > 2 * g + 60;
const gapAt = (first: Pixels, second: Pixels, at: number): number =>
  [0, 1, 2].reduce((sum, k) => sum + Math.abs(first[at + k] - second[at + k]), 0) / 3;

/** The picture on the plain device, and which of its pixels each part draws. */
class Reference {
  picture: Pixels = [];
  readonly blanks = {} as Record<Part, Pixels>;
  readonly pixelsOf = {} as Record<Part, number[]>;

  async take(page: Page, name: string): Promise<void> {
    this.picture = keepPicture(name, await shoot(page));
    const all = Array.from({ length: WIDTH * HEIGHT }, (_, pixel) => 4 * pixel);
    for (const part of PARTS) {
      this.blanks[part] = await page.evaluate((given) => window.devices.shootWithout(given), part);
      this.pixelsOf[part] = all.filter((at) => gapAt(this.picture, this.blanks[part], at) > 6);
    }
  }

  /** The parts that look different in a picture, each with its mean difference. */
  wrongParts(picture: Pixels, limit = SAME): Record<string, number> {
    const gaps = PARTS.map((part) => {
      const pixels = this.pixelsOf[part];
      return [part, pixels.reduce((sum, at) => sum + gapAt(this.picture, picture, at), 0) / pixels.length] as const;
    });
    console.info(gaps.map(([part, gap]) => `${part} ${gap.toFixed(2)}`).join(", "));
    return Object.fromEntries(gaps.filter(([, gap]) => !(gap < limit)));
  }
}

const CONDITIONS: Record<"low" | "medium", [string, Row][]> = {
  low: [
    ["Chrome on a Mac, with no uniform buffers", MAC],
    ["Chrome 126 on Android, with no uniform buffers or vertex arrays", { ...ANDROID, noVertexArrays: true }],
    ["Safari on an iPhone, with WebGL2's least limits", { ...IPHONE, driver: leastLimits }],
    ["a driver that forgives nothing", { driver: unforgiving }],
    ["a reversed depth buffer", { reverseDepth: true }],
    ["logarithmic depth", { logarithmicDepth: true }],
    ["large-world rendering on a Mac", { ...MAC, largeWorld: true }],
    ["WebGPU with a reversed depth buffer", { webgpu: true, reverseDepth: true }],
    ["the oldest Babylon", { isOldestBabylon: true }],
    ["the oldest Babylon on WebGPU", { isOldestBabylon: true, webgpu: true }],
  ],
  // Its ground has the longer shader.
  medium: [
    ["the oldest Babylon on a Mac, with the least limits", { ...MAC, isOldestBabylon: true, driver: leastLimits }],
    ["a driver that forgives nothing", { driver: unforgiving }],
  ],
};

describe.each(["low", "medium"] as const)("the scene at %s quality", (quality) => {
  const terrain = { quality };
  const reference = new Reference();
  let sun: number[];
  beforeAll(async () => {
    const page = await sceneOn({ terrain });
    await reference.take(page, `${quality}-reference`);
    sun = await page.evaluate(() => window.devices.sun());
  });

  test("shows every part, and is not the same with any of them blank", () => {
    for (const part of PARTS) {
      expect(reference.pixelsOf[part].length, part).toBeGreaterThan(100);
      expect(reference.wrongParts(reference.blanks[part])).toHaveProperty(part);
    }
  });

  test("has a white sun", () => expect(Math.min(...sun)).toBeGreaterThan(245));

  test.each(CONDITIONS[quality])("is the same on %s", async (name, row) => {
    const picture = keepPicture(`${quality}-${name}`, await shoot(await sceneOn({ ...row, terrain })));
    expect(shareOf(picture, isMagenta)).toBe(0);
    expect(reference.wrongParts(picture)).toEqual({});
  });
});

test("the oldest Babylon that is tested is the oldest that the package allows", () => {
  const read = (path: string) => JSON.parse(readFileSync(join(root, path, "package.json"), "utf8"));
  const [lowest] = read(".").peerDependencies["@babylonjs/core"].match(/[\d.]+/);
  expect(read("node_modules/babylon-oldest").version).toBe(lowest);
});

test("nothing is undefined with antialiasing, nor with no light", async () => {
  const page = await sceneOn({ driver: unforgiving, antialias: true });
  expect(shareOf(keepPicture("antialiased", await shoot(page)), isMagenta)).toBe(0);
  const unlit = keepPicture("unlit", await page.evaluate(() => window.devices.shootWithoutLights()));
  expect(shareOf(unlit, isMagenta)).toBe(0);
});

test("leaves 30 km from the origin look as they do with large-world rendering", async () => {
  const crown = async (largeWorld: boolean) =>
    (await pageOn(largeWorld ? {} : { driver: unforgiving })).evaluate(
      (given) => window.devices.farCrown(given),
      largeWorld,
    );
  const exact = keepPicture("crown-exact", await crown(true));
  const rounded = keepPicture("crown-rounded", await crown(false));
  const isLeaf = (r: number, g: number, b: number): boolean => g > r && g > b + 10;
  expect(shareOf(exact, isLeaf)).toBeGreaterThan(0.3);
  expect(shareOf(rounded, isMagenta)).toBe(0);
  expect(shareOf(rounded, isLeaf)).toBeCloseTo(shareOf(exact, isLeaf), 1.7);
});

test("a lake does not show through a ridge where the depth buffer is coarse", async () => {
  const { fromAbove, withLake, without } = await (await pageOn()).evaluate(() => window.devices.lakeBehindRidge());
  keepPicture("lake-from-above", fromAbove);
  keepPicture("lake-behind-ridge", withLake);
  // Nor does its bed show through it: the middle of the picture is all water.
  const middle = fromAbove.filter(
    (_, at) => Math.hypot(((at >> 2) % WIDTH) - WIDTH / 2, (at >> 2) / WIDTH - HEIGHT / 2) < 30,
  );
  expect(shareOf(middle, (r, g) => g > r + 10) * WIDTH * HEIGHT * 4).toBeGreaterThan(0.98 * middle.length);
  expect(difference(withLake, without)).toBe(0);
});

test("nothing is swapped in before its shader has compiled", async () => {
  const page = await pageOn({ driver: slowCompiler, viewport: { width: 64, height: 36 } });
  const holes = await page.evaluate(() => window.devices.holesWhileCompiling());
  expect(holes).toEqual({ fromAfar: 0, descending: 0, newLight: 0, carving: 0, raising: 0, lowering: 0, hasWalls: 1 });
  expect(await page.evaluate(() => window.devices.holesWhileShadowsChange())).toEqual({
    "0 medium": [0, true],
    "1 low": [0, false],
    "2 medium": [0, true],
  });
});

test("WebGL 1 is refused by name", async () => {
  expect(await (await pageOn()).evaluate(() => window.devices.onWebGl1())).toEqual({
    code: "unsupported-platform",
    message: expect.stringMatching(/WebGL2 or WebGPU.*WebGL 1/),
  });
});
