// The time of a frame in Chromium's software renderer. Only ratios within one run mean anything.
import type { Page } from "playwright-core";
import { runnerImport } from "vite";
import type { Quality } from "terrane/babylon";
import type { TOUR } from "../../scripts/shots/places.js";
import type { StageOptions } from "../../scripts/shots/stage.js";
import { median } from "../support/land.js";
import type { Row, Suite } from "./measure.js";
import { buildReleasedPlugin } from "./release.js";

type Stop = keyof typeof TOUR;

const PAGE = "test/bench/frame-page.html";
const VIEWPORT = { width: 960, height: 540 };
const PHONE = { width: 844, height: 390 };
/** The newest generator that 0.2.0 has too. */
const WORLD = { generator: 2, seed: 42 } as const;
const SCENE = { horizon: 30_000, largeWorld: false };
const STOPS: Stop[] = ["spawn", "range", "canyon"];
const MAX_RATIOS: [Quality, number][] = [
  ["medium", 2],
  ["low", 1.5],
  ["lowest", 1.5],
];
const ROUNDS = 9;

/** Runs `measure` with a function that opens the page, built against the sources or against another plugin. */
async function inBrowser(
  measure: (open: (viewport?: typeof VIEWPORT, plugin?: string) => Promise<Page>) => Promise<Row[]>,
): Promise<Row[]> {
  // This is imported in place and not bundled, because it finds the checkout from its own path.
  const { module: browsers } = await runnerImport<typeof import("../support/browser.js")>("./test/support/browser.ts");
  const browser = await browsers.launch();
  const servers = new Map<string | undefined, Awaited<ReturnType<typeof browsers.serve>>>();
  const problems: string[][] = [];
  try {
    const rows = await measure(async (viewport = VIEWPORT, plugin) => {
      if (!servers.has(plugin))
        servers.set(plugin, await browsers.serve([PAGE], plugin ? { "terrane/babylon": plugin } : {}));
      const opened = await browsers.open(browser, `${servers.get(plugin)?.url}/${PAGE}`, viewport);
      problems.push(opened.problems);
      return opened.page;
    });
    if (problems.flat().length > 0) throw new Error(problems.flat().join("\n"));
    return rows;
  } finally {
    await browser.close();
    for (const server of servers.values()) await server.close();
  }
}

const addStage = (page: Page, options: StageOptions, withBabylonsMaterial = false): Promise<void> =>
  page.evaluate(([given, flag]) => window.frameBench.open(given, flag), [options, withBabylonsMaterial] as const);
const showStop = (page: Page, stop: Stop): Promise<void> =>
  page.evaluate((name) => window.frameBench.show(window.frameBench.stages[0].find(name)), stop);

/** Times a frame of each stage in turn, so that a slow spell of the machine hits all of them. */
async function timeByTurns(stages: [Page, number][], count = ROUNDS): Promise<number[][]> {
  const rounds: number[][] = [];
  for (let round = 0; round <= count; round++) {
    rounds.push([]);
    for (const [page, stage] of stages)
      rounds[round].push(await page.evaluate((k) => window.frameBench.time(k), stage));
  }
  // The first round warms the caches.
  return rounds.slice(1);
}

/** The first stage against another, at the stop where the ratio is worst. */
function ratioRow(measure: string, atMost: number, stops: [Stop, number[][]][], other: number): Row {
  const ratioOf = (rounds: number[][]): number => median(rounds.map((times) => times[0] / times[other]));
  const inMs = (rounds: number[][], stage: number): string => median(rounds.map((times) => times[stage])).toFixed(0);
  return {
    measure,
    value: Math.max(...stops.map(([, rounds]) => ratioOf(rounds))),
    unit: "times",
    atMost,
    detail: stops
      .map(([stop, rounds]) => `${stop} ${ratioOf(rounds).toFixed(2)} (${inMs(rounds, 0)} / ${inMs(rounds, other)} ms)`)
      .join(", "),
  };
}

/** The ground alone, under one hemispheric light. */
export const frame: Suite = () =>
  inBrowser(async (open) => {
    const rows: Row[] = [];
    for (const [quality, atMost] of MAX_RATIOS) {
      const page = await open();
      const terrain = { ...WORLD, quality, water: false, scatter: false };
      await addStage(page, { ...SCENE, bare: true, terrain });
      await addStage(page, { ...SCENE, bare: true, terrain: { ...terrain, ground: false } });
      if (quality === "medium") await addStage(page, { ...SCENE, bare: true, terrain }, true);
      const stages = (quality === "medium" ? [0, 1, 2] : [0, 1]).map((stage): [Page, number] => [page, stage]);
      const stops: [Stop, number[][]][] = [];
      for (const stop of STOPS) {
        await showStop(page, stop);
        stops.push([stop, await timeByTurns(stages)]);
      }
      await page.close();
      rows.push(ratioRow(`The ground against ground: false, ${quality} quality`, atMost, stops, 1));
      if (quality === "medium") rows.push(ratioRow("The ground against Babylon's TerrainMaterial", 1, stops, 2));
    }
    return rows;
  });

/** Everything that a terrain draws, with its sky and its shadows, at the tour's forest. */
export const forest: Suite = () =>
  inBrowser(async (open) => {
    const released = await buildReleasedPlugin();
    const overdraws: number[][] = [];
    for (const plugin of [undefined, released]) {
      const page = await open(VIEWPORT, plugin);
      const options = { ...SCENE, terrain: WORLD };
      overdraws.push(
        Object.values(await page.evaluate((given) => window.frameBench.overdrawAt(given, "forest"), options)),
      );
      await page.close();
    }
    const [now, before] = overdraws.map((parts) => parts.map((part) => part.toFixed(1)).join(" + "));
    const pages = [await open(), await open(VIEWPORT, released)];
    for (const page of pages) {
      await addStage(page, { ...SCENE, terrain: WORLD });
      await showStop(page, "forest");
    }
    const rounds = await timeByTurns(
      pages.map((page) => [page, 0]),
      5,
    );
    for (const page of pages) await page.close();
    const phone = await open(PHONE);
    await addStage(phone, { ...SCENE, terrain: { ...WORLD, quality: "lowest" } });
    await showStop(phone, "forest");
    const { triangles, drawCalls } = await phone.evaluate(() => window.frameBench.count(0));
    const bytes = await phone.evaluate(() => window.frameBench.stages[0].terrain.stats.bytes);
    return [
      ratioRow("A whole frame in a forest against that of 0.2.0, medium quality", 0.6, [["forest", rounds]], 1),
      {
        measure: "Fragments of foliage in that frame, hidden ones included",
        value: overdraws[0].reduce((sum, part) => sum + part),
        unit: "a pixel",
        detail: `meshes + impostors + grass: ${now}, and in 0.2.0 ${before}`,
      },
      {
        measure: "Drawn in that forest at lowest quality, 844 × 390",
        value: triangles,
        unit: "triangles",
        atMost: 250_000,
      },
      { measure: "The same view's draw calls", value: drawCalls, unit: "calls", atMost: 80 },
      { measure: "The same view's stats.bytes", value: bytes / 1e6, unit: "MB", atMost: 70 },
    ];
  });
