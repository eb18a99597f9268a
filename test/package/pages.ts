import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { json } from "node:stream/consumers";
import { type DecodedPng, decode } from "fast-png";
import type { Browser, Page } from "playwright-core";
import { expect } from "vitest";
import { open } from "../support/browser.js";

const VIEWPORT = { width: 160, height: 96 };
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm" };

/** Serves a folder as any static host would, for as long as `use` takes. `posted` is the first JSON that a page posts. */
export async function hosting(
  folder: string,
  use: (url: string, posted: Promise<unknown>) => Promise<void>,
  headers = {},
): Promise<void> {
  let take: (body: unknown) => void;
  const posted = new Promise((resolve) => (take = resolve));
  const server = createServer(async (request, response) => {
    if (request.method === "POST" && request.url === "/report") {
      take(await json(request));
      return response.end();
    }
    const path = new URL(request.url ?? "", "http://localhost").pathname.replace(/\/$/, "/index.html");
    const body = await readFile(join(folder, path)).catch(() => null);
    response.writeHead(body ? 200 : 404, { "Content-Type": TYPES[extname(path)] ?? "text/plain", ...headers });
    response.end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`, posted);
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

/**
 * Opens a page, and waits until `isDone`. It fails at the first console error, warning or outside request.
 * Only an example of the first release, which could name no generator, may be told of a newer one.
 */
export async function expectPage(
  browser: Browser,
  url: string,
  isDone: (page: Page) => Promise<boolean>,
  { isFirstRelease = false } = {},
): Promise<void> {
  const { page, problems } = await open(browser, url, VIEWPORT);
  const faults = () => problems.filter((text) => !(isFirstRelease && text.includes("no generator was given")));
  try {
    await expect
      .poll(async () => faults().length > 0 || (await isDone(page)), { timeout: 160_000, interval: 500 })
      .toBe(true);
    expect(faults()).toEqual([]);
  } finally {
    await page.close();
  }
}

export const showsTerrain = async (page: Page): Promise<boolean> => isTerrain(decode(await page.screenshot()));

/** True when textured land fills the bottom third. Sea and Babylon's background are blue, and a blank page is grey. */
export function isTerrain({
  data,
  channels,
  width,
  height,
}: Pick<DecodedPng, "data" | "channels" | "width" | "height">): boolean {
  const colours = new Set<string>();
  let land = 0;
  for (let pixel = (2 * width * height) / 3; pixel < width * height; pixel++) {
    const [red, green, blue] = data.subarray(channels * pixel);
    if (Math.max(red, green) <= blue + 4) continue;
    land++;
    colours.add(`${red} ${green} ${blue}`);
  }
  return land > (0.8 * width * height) / 3 && colours.size > 100;
}
