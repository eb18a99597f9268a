import { afterAll, beforeAll, expect, test } from "vitest";
import { launch, open, serve } from "../support/browser.js";
import { fingerprints } from "../support/fingerprint.js";

const PAGE = "test/browser/pages/ground.html";
let browser: Awaited<ReturnType<typeof launch>>;
let server: Awaited<ReturnType<typeof serve>>;

beforeAll(async () => {
  [browser, server] = await Promise.all([launch(), serve([PAGE])]);
});
afterAll(() => Promise.all([browser.close(), server.close()]));

async function inPage<Result>(call: string): Promise<Result> {
  const { page, problems } = await open(browser, `${server.url}/${PAGE}`);
  await page.waitForFunction("window.countCracks");
  const result = await page.evaluate<Result>(call);
  await page.close();
  expect(problems).toEqual([]);
  return result;
}

test.each([false, true])(
  "in motion over the steepest land no sky shows through the ground (right-handed: %s)",
  async (rightHanded) => {
    const { counts, loaded, sky } = await inPage<{ counts: number[]; loaded: number; sky: number }>(
      `countCracks(${rightHanded})`,
    );
    expect(counts.filter((count) => count > 0)).toEqual([]);
    expect(loaded).toBeGreaterThan(50);
    expect(sky).toBeGreaterThan(10_000);
  },
);

test("Chromium, with workers, gives the same worlds as Node, to the bit", async () => {
  expect(await inPage("fingerprints(2)")).toBe(await fingerprints(0));
});
