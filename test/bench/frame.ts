import { runnerImport } from "vite";
import type { Quality } from "terrane/babylon";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";
import { median } from "../support/land.js";
import type { Row, Suite } from "./measure.js";

const PAGE = "scripts/shots/stage.html";
const STOPS = ["spawn", "range", "canyon"];
const MAX_RATIOS = { medium: 4, low: 2.5 };

/** In the page: the milliseconds of a frame with the ground's material and with that of `ground: false`, by turns. */
async function timeFrames(stop: string): Promise<[number[], number[]]> {
  const stages = [window.stage, window.plainStage];
  const view = stages[0].find(stop as "spawn");
  const times: [number[], number[]] = [[], []];
  for (const stage of stages) await stage.show(view);
  for (let frame = 0; frame < 6; frame++) {
    const { scene } = stages[frame % 2];
    const start = performance.now();
    scene.render();
    await scene.getEngine().readPixels(0, 0, 1, 1);
    times[frame % 2].push(performance.now() - start);
  }
  return times;
}

/** The ground alone, under one hemispheric light, in Chromium's software renderer. */
export const frame: Suite = async () => {
  // This is imported in place and not bundled, because it finds the checkout from its own path.
  const { module: browsers } = await runnerImport<typeof import("../support/browser.js")>("./test/support/browser.ts");
  const server = await browsers.serve([PAGE]);
  const browser = await browsers.launch();
  const rows: Row[] = [];
  for (const [quality, atMost] of Object.entries(MAX_RATIOS)) {
    const { page, problems } = await browsers.open(browser, `${server.url}/${PAGE}`, { width: 960, height: 540 });
    await page.evaluate(
      async ([generator, quality]) => {
        const look = { quality, water: false, scatter: false };
        const scene = { bare: true, horizon: 30_000, largeWorld: false };
        window.stage = await window.Stage.open({ terrain: { ...look, generator, seed: 42 }, ...scene });
        document.body.prepend(document.querySelector("canvas").cloneNode());
        const { world } = window.stage.terrain;
        window.plainStage = await window.Stage.open({ terrain: { ...look, world, ground: false }, ...scene });
      },
      [NEWEST_GENERATOR, quality as Quality] as const,
    );
    const frames: number[][] = [];
    for (const stop of STOPS) frames.push((await page.evaluate(timeFrames, stop)).map(median));
    if (problems.length > 0) throw new Error(problems.join("\n"));
    await page.close();
    rows.push({
      measure: `A frame with the ground's material against ground: false, ${quality} quality`,
      value: median(frames.map(([ours, plain]) => ours / plain)),
      unit: "times",
      atMost,
      detail: frames.map(([ours, plain], k) => `${STOPS[k]} ${ours.toFixed(0)} / ${plain.toFixed(0)} ms`).join(", "),
    });
  }
  await browser.close();
  await server.close();
  return rows;
};
