import { expect, test } from "vitest";
import { fingerprints } from "../support/fingerprint.js";
import { usePage } from "../support/test-pages.js";

const { pageOn } = usePage("test/browser/ground-page.html");
async function inPage<Result>(call: string): Promise<Result> {
  const page = await pageOn();
  await page.waitForFunction("window.countCracks");
  return await page.evaluate<Result>(call);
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
