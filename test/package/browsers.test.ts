import { build } from "esbuild";
import { afterAll, beforeAll, expect, inject, test } from "vitest";
import { type Device, launch, open } from "../support/browser.js";
import { ANDROID, MAC } from "../support/devices.js";
import { HAS_OTHER_BROWSERS, type OtherBrowser, showIn } from "../support/other-browsers.js";
import { difference, HEIGHT, keepPicture, SAME_VIEW, WIDTH } from "../support/pictures.js";
import { FIRST_EXAMPLE, HTML } from "./examples.js";
import { hosting, isTerrain } from "./pages.js";
import { Project, pinned } from "./project.js";

interface Report {
  userAgent: string;
  problems: string[];
  heights?: number[];
  pixels?: number[];
}

/** Goes first, so that it hears of the example's errors. */
const LISTEN = `<script>
  const problems = [];
  const report = (found) =>
    fetch("/report", { method: "POST", body: JSON.stringify({ userAgent: navigator.userAgent, problems, ...found }) });
  const fail = (problem) => problems.push(String(problem)) === 1 && report();
  addEventListener("error", ({ message }) => fail(message));
  addEventListener("unhandledrejection", ({ reason }) => fail(reason));
  console.error = console.warn = (...parts) => fail(parts.join(" "));
</script>`;

/** Follows the example. It stills the wind and water, and posts the first frame that has all its detail. */
const REPORT = `
scene.animationsEnabled = false;
const pause = () => new Promise((resolve) => setTimeout(resolve, 20));
const nextFrame = () => new Promise((resolve) => scene.onAfterRenderObservable.addOnce(resolve));
await nextFrame();
// Frames are slow in software, so it streams without them.
engine.stopRenderLoop();
for (let quiet = 0; quiet < 3; quiet = terrain.stats.pendingJobs > 0 ? 0 : quiet + 1) await pause(terrain.update());
await scene.whenReadyAsync();
engine.runRenderLoop(() => scene.render());
scene.onAfterRenderObservable.addOnce(() => {
  const pen = Object.assign(document.createElement("canvas"), { width: ${WIDTH}, height: ${HEIGHT} }).getContext("2d");
  pen.drawImage(engine.getRenderingCanvas(), 0, 0);
  engine.stopRenderLoop();
  const heights = [0, 77.7, -1234.5].map((east) => terrain.world.heightAt(camera.position.x + east, camera.position.z));
  report({ heights, pixels: [...pen.getImageData(0, 0, ${WIDTH}, ${HEIGHT}).data] });
});`;

const game = new Project();
let browser;
let expected: Report;

async function reportOf(name: string, show: (url: string, posted: Promise<unknown>) => Promise<unknown>) {
  let report!: Report;
  await hosting(game.path("site"), async (url, posted) => void (report = (await show(url, posted)) as Report));
  expect(report.problems).toEqual([]);
  keepPicture(`readme-${name}`, report.pixels!);
  return report;
}

const inChromium = (name: string, device: Device) =>
  reportOf(name, async (url, posted) => {
    const { page, problems } = await open(browser, url, undefined, device);
    await posted.finally(() => page.close());
    expect(problems).toEqual([]);
    return await posted;
  });

function expectSame(report: Report): void {
  const gap = difference(expected.pixels!, report.pixels!);
  console.info(`${report.userAgent}: differs by ${gap.toFixed(2)} of 255`);
  expect(report.heights).toEqual(expected.heights);
  expect(gap).toBeLessThan(SAME_VIEW);
}

beforeAll(async () => {
  await game.install(inject("tarball"), pinned("@babylonjs/core"));
  game.write("main.js", FIRST_EXAMPLE.replace(/generator: \d+,/, '$& quality: "low",') + REPORT);
  await build({ entryPoints: [game.path("main.js")], outdir: game.path("site"), bundle: true, format: "esm" });
  const size = `width: ${WIDTH}px; height: ${HEIGHT}px`;
  game.write("site/index.html", HTML.replace("width: 100%; height: 100%", size).replace("<script", `${LISTEN}$&`));
  browser = await launch();
  expected = await inChromium("Chromium", {});
}, 360_000);
afterAll(async () => {
  await browser?.close();
  game.remove();
});

test("the README's example, at low quality, shows terrain in Chromium", () => {
  expect(isTerrain({ data: Uint8Array.from(expected.pixels!), channels: 4, width: WIDTH, height: HEIGHT })).toBe(true);
});

test.each([
  ["a Mac", MAC],
  ["an Android phone", ANDROID],
])("it is the same in Chromium as %s", async (name, device) => {
  const report = await inChromium(name, device);
  expect(report.userAgent).toBe(device.userAgent);
  expectSame(report);
});

test.runIf(HAS_OTHER_BROWSERS).each<[OtherBrowser, RegExp]>([
  ["Firefox", /Gecko\/\d+ Firefox/],
  ["WebKit", /AppleWebKit.* Version\/.* Safari/],
])("it is the same in %s", async (name, userAgent) => {
  const report = await reportOf(name, (url, posted) => showIn(name, url, posted));
  expect(report.userAgent).toMatch(userAgent);
  expectSame(report);
});
