import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launch, open, serve } from "../support/browser.js";
import { SMALL } from "../support/worlds.js";

const PAGE = "test/browser/cache-page.html";
let browser: Browser;
let server: Awaited<ReturnType<typeof serve>>;
beforeAll(async () => {
  [browser, server] = await Promise.all([launch(), serve([PAGE])]);
});
afterAll(() => Promise.all([browser.close(), server.close()]));

test("a world comes from IndexedDB after a reload", async () => {
  const { page, problems } = await open(browser, `${server.url}/${PAGE}`);
  const visit = () =>
    page.evaluate(async (options) => {
      const { createWorld, indexedDbStore } = window["terrane"];
      const cache = indexedDbStore("game");
      const stages = [];
      const world = await createWorld({ ...options, cache, onProgress: ({ stage }) => stages.push(stage) });
      while (!(await cache.get("terrane cache"))) await new Promise((resolve) => setTimeout(resolve, 20));
      return { stages, answers: [world.spawnPoint(), world.spawnTarget(), world.surfaceAt(900, -700)] };
    }, SMALL);
  const first = await visit();
  expect(first.stages).toContain("erosion");
  await page.reload();
  expect(await visit()).toEqual({ ...first, stages: ["done"] });
  expect(problems).toEqual([]);
});

test("the store writes all of its entries or none, and deletes", async () => {
  const { page } = await open(browser, `${server.url}/${PAGE}`);
  const seen = await page.evaluate(async () => {
    const store = window["terrane"].indexedDbStore("other");
    const read = () => Promise.all(["a", "b"].map(async (key) => (await store.get(key))?.join() ?? null));
    await store.write([
      ["a", Uint8Array.of(1, 2)],
      ["b", Uint8Array.of(3)],
    ]);
    const both = await read();
    const unstorable = [
      ["a", Uint8Array.of(9)],
      ["b", () => {}],
    ];
    const error = await store.write(unstorable).catch(({ name }) => name);
    const afterError = await read();
    await store.write([["a", null]]);
    return [both, error, afterError, await read()];
  });
  expect(seen).toEqual([["1,2", "3"], "DataCloneError", ["1,2", "3"], [null, "3"]]);
});
