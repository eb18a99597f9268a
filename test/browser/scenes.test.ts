import { beforeAll, describe, expect, test } from "vitest";
import type { View } from "../../scripts/shots/places.js";
import type { StageOptions } from "../../scripts/shots/stage.js";
import { difference, HEIGHT, SAME_VIEW, WIDTH } from "../support/pictures.js";
import { usePage } from "../support/test-pages.js";

const { pageOn } = usePage("test/browser/scenes-page.html");
const STAGE: StageOptions = {
  terrain: { seed: 42, size: 16384, resolution: 128, quality: "low", maxLights: 9 },
  horizon: 700,
  bare: true,
};

/** Calls a function of scenes-page.ts. */
const inPage = async (name: keyof Window["scenes"], ...args: unknown[]) =>
  (await pageOn()).evaluate(([name, args]) => window.scenes[name](...args), [name, args] as const);
const shoot = (view: View, frames = 1): Promise<Uint8Array> => inPage("shootAfter", view, frames);
const rightHalf = (picture: Uint8Array) => picture.map((byte, at) => ((at >> 2) % WIDTH < WIDTH / 2 ? 0 : byte));

let elsewhere: View;
let view: View;
let expected: Uint8Array;
let withoutQuads: Uint8Array;

async function start(options: Partial<StageOptions> = {}, priority = 0): Promise<void> {
  await inPage("openWithPriority", { ...STAGE, ...options }, priority);
  [elsewhere, view] = await inPage("meadows");
}

async function expectQuadsInPasses(): Promise<void> {
  const shown = Array.from({ length: WIDTH * HEIGHT }, (_, pixel) =>
    [0, 1, 2].some((k) => expected[4 * pixel + k] !== withoutQuads[4 * pixel + k]),
  );
  for (const pass of ["depth", "geometry"]) {
    const inPass: boolean[] = await inPage("quadsIn", pass, view);
    const flipped = (pixel: number) => (HEIGHT - 1 - Math.floor(pixel / WIDTH)) * WIDTH + (pixel % WIDTH);
    const wrong = shown.filter((isShown, pixel) => isShown !== inPass[flipped(pixel)]);
    expect(wrong.length / shown.filter(Boolean).length, pass).toBeLessThan(0.02);
  }
}

// In order: each leaves the scene as the next can use it.
describe("on WebGL2", () => {
  beforeAll(async () => {
    await start();
    expected = await shoot(view);
    withoutQuads = await inPage("shootWithoutQuads", view);
    expect(difference(expected, withoutQuads)).toBeGreaterThan(2 * SAME_VIEW);
  });

  test(
    "grass and far trees are in the depth and geometry passes, at the pixels where they are seen",
    expectQuadsInPasses,
  );

  test("each of eight lamps lights the ground", async () => {
    const sums: number[] = await inPage("lamps", view, 8);
    for (let lamp = 1; lamp <= 8; lamp++) expect(sums[lamp]).toBeGreaterThan(sums[lamp - 1] + 2000);
  });

  test("an orthographic camera shows the same detail from 600 m as from 30 m", async () => {
    const near = await inPage("fromAbove", view, 30);
    const far = await inPage("fromAbove", view, 600);
    expect(difference(near, far)).toBeLessThan(SAME_VIEW);
  });

  test("the second camera of a split screen sees what it would alone", async () => {
    const alone = await inPage("splitScreen", view);
    await shoot(elsewhere);
    expect(difference(rightHalf(alone), rightHalf(await inPage("splitScreen", view, elsewhere)))).toBeLessThan(
      SAME_VIEW / 2,
    );
  });

  test("with the active meshes frozen far away, the picture is the same", async () => {
    await shoot(elsewhere);
    await inPage("freeze");
    expect(difference(expected, await shoot(view))).toBeLessThan(SAME_VIEW);
    expect(await (await pageOn()).evaluate(() => window.stage.scene._activeMeshesFrozen)).toBe(true);
    await (await pageOn()).evaluate(() => void window.stage.scene.unfreezeActiveMeshes());
  });

  test("grass and far trees stay when TAA starts to reproject", async () => {
    await inPage("switchOnTaa");
    const picture = await shoot(view, 4);
    expect(difference(picture, expected)).toBeLessThan(0.6 * difference(picture, withoutQuads));
  });

  test("with the priority Aggressive the picture is the same, and so it is through a frame graph", async () => {
    await start({}, 2);
    await shoot(elsewhere);
    expect(difference(expected, await shoot(view))).toBeLessThan(SAME_VIEW);
    await (await pageOn()).evaluate(() => void (window.stage.scene.performancePriority = 0));
    await shoot(elsewhere);
    await inPage("useFrameGraph");
    await shoot(elsewhere);
    expect(difference(expected, await shoot(view, 2))).toBeLessThan(SAME_VIEW);
  });
});

describe("on WebGPU", () => {
  beforeAll(() => start({ webgpu: true }, 1));

  test("with the priority Intermediate the picture is the same", async () => {
    expect(difference(expected, await shoot(view))).toBeLessThan(SAME_VIEW);
  });

  test("grass and far trees are in the depth and geometry passes", expectQuadsInPasses);

  test.each([0, 1])("snapshot rendering in mode %i follows the camera", async (mode) => {
    await inPage("useSnapshots", mode);
    await shoot(elsewhere, 2);
    expect(difference(expected, await shoot(view, 3))).toBeLessThan(SAME_VIEW);
  });
});

test.each([false, true])(
  "the Atmosphere add-on lights the ground, and hills still shade it (WebGPU: %s)",
  async (webgpu) => {
    const terrain = { ...STAGE.terrain, scatter: false, maxLights: 4 };
    // With large-world rendering, the add-on would take the origin for the planet's centre.
    const options = { ...STAGE, terrain, webgpu, largeWorld: false };
    const [hidden, lit]: number[][] = await inPage("underAtmosphere", options);
    expect(hidden[1]).toBeGreaterThan(5);
    expect(hidden[1]).toBeLessThan(0.75 * lit[1]);
  },
);
