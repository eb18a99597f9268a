import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { type Device, launch, open, serve } from "./browser.js";
import { HEIGHT, WIDTH } from "./pictures.js";

export interface PageOptions extends Device {
  isOldestBabylon?: boolean;
  viewport?: { width: number; height: number };
}

interface SharedPage {
  pageOn: (options?: PageOptions) => Promise<Page>;
  excuse: (problem: RegExp) => void;
}

/**
 * Serves a page to the tests of one file. Tests on the same device share one copy of it, since loading and warming it
 * takes seconds. A test fails if any copy logged a problem that `excuse` has not taken back.
 */
export function usePage(path: string): SharedPage {
  const servers = new Map<boolean, Awaited<ReturnType<typeof serve>>>();
  const copies = new Map<string, Awaited<ReturnType<typeof open>>>();
  let browser: Browser;
  beforeAll(async () => void (browser = await launch({ webgpu: true })));
  afterEach(() => expect([...copies.values()].flatMap(({ problems }) => problems.splice(0))).toEqual([]));
  afterAll(() => Promise.all([browser, ...servers.values()].map((each) => each.close())));

  async function openCopy(isOldestBabylon: boolean, device: Device): ReturnType<typeof open> {
    const packages = isOldestBabylon ? { "@babylonjs/core": "babylon-oldest" } : undefined;
    if (!servers.has(isOldestBabylon)) servers.set(isOldestBabylon, await serve([path], packages));
    const copy = await open(browser, `${servers.get(isOldestBabylon)!.url}/${path}`, undefined, device);
    // Babylon would wait for ever for a shader that does not compile.
    const isFatal = (text: string) => /Error: .*SHADER ERROR|Error while parsing WGSL/.test(text);
    copy.page.on("console", (message) => isFatal(message.text()) && copy.page.close());
    return copy;
  }

  return {
    async pageOn({ userAgent, driver, isOldestBabylon = false, viewport = { width: WIDTH, height: HEIGHT } } = {}) {
      const key = JSON.stringify([userAgent, driver?.name, isOldestBabylon]);
      if (copies.get(key)?.page.isClosed() !== false)
        copies.set(key, await openCopy(isOldestBabylon, { userAgent, driver }));
      const { page } = copies.get(key)!;
      await page.setViewportSize(viewport);
      return page;
    },
    excuse(problem) {
      for (const { problems } of copies.values())
        problems.splice(0, problems.length, ...problems.filter((text) => !problem.test(text)));
    },
  };
}
