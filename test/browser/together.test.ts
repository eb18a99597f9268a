// The multiplayer sample, as `npm run start:together` serves it.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { launch, open } from "../support/browser.js";
import { hoverOver, lockPointer, press, whenPlaying } from "../support/sample.js";
import { freePort, startTogether } from "../support/together.js";

/** The game's own objects, for functions that run in its page. */
declare const sample;

const PATIENCE = { timeout: 120_000, interval: 250 };

const digestIn = (page: Page): Promise<string> =>
  page.evaluate(async () => {
    await sample.game.guest.whenSettled();
    return new Uint8Array(await crypto.subtle.digest("SHA-256", await sample.world.save())).join();
  });

test("two windows dig in one world, see each other, and keep it all through a crash of the server", async () => {
  const folder = mkdtempSync(join(tmpdir(), "terrane-together-"));
  const settings = {
    PORT: String(await freePort()),
    SEEDS: "7",
    OPTIONS: JSON.stringify({ size: 4096, resolution: 64 }),
    DATABASE: join(folder, "worlds.sqlite"),
  };
  let server = await startTogether(settings);
  const browser = await launch();
  onTestFinished(async () => {
    await Promise.all([browser.close(), server.kill()]);
    rmSync(folder, { recursive: true });
  });
  const windows = await Promise.all(
    [1, 2].map(() => open(browser, `${server.url}&quality=lowest`, { width: 640, height: 360 })),
  );
  const pages = windows.map(({ page }) => page);
  const [first, second] = pages;
  await Promise.all(pages.map((page) => whenPlaying(page, { isDrawn: false })));
  const [x, , z] = await first.evaluate(() => sample.world.spawnPoint());
  const places = [
    { x, z },
    { x: x + 9, z },
  ];
  const heightsIn = (page: Page): Promise<number[]> =>
    page.evaluate((places) => places.map(({ x, z }) => sample.world.heightAt(x, z)), places);
  const bare = await heightsIn(first);
  const dig = async (page: Page, place: { x: number; z: number }) => {
    await hoverOver(page, place);
    await page.mouse.click(320, 180);
  };
  for (const [k, page] of pages.entries()) {
    await lockPointer(page);
    await dig(page, places[k]);
  }
  const depthsIn = async (page: Page) => (await heightsIn(page)).map((height, k) => bare[k] - height > 1);
  for (const page of pages) await expect.poll(() => depthsIn(page), PATIENCE).toEqual([true, true]);
  expect(await digestIn(second)).toBe(await digestIn(first));

  // Each sees the other's figure where the other's camera is.
  const figuresIn = (page: Page): Promise<number[][]> =>
    page.evaluate(() =>
      sample.scene.transformNodes
        .filter(({ name }) => name.startsWith("Player"))
        .map(({ position }) => position.asArray()),
    );
  for (const [k, page] of pages.entries()) {
    const pose: number[] = await pages[1 - k].evaluate(() => sample.player.pose);
    await expect
      .poll(() => figuresIn(page), PATIENCE)
      .toEqual([pose.slice(0, 3).map((part) => expect.closeTo(part, 1))]);
    expect(await page.locator(".marker.player").count()).toBe(1);
  }

  // A page that ignores the sample's rules is put right.
  const digest = await digestIn(first);
  await first.evaluate(({ x, z }) => sample.world.restore({ x, z, radius: 30 }), places[0]);
  expect(await digestIn(first)).toBe(digest);
  expect(await first.textContent("#notice")).toBe("This server does not allow that tool.");
  await first.keyboard.press("t");
  expect(await press(first, "click")).toContain("In a shared world");
  await first.keyboard.press("t");
  expect(windows.flatMap(({ problems }) => problems)).toEqual([]);

  await server.kill();
  await first.waitForSelector('#warnings:has-text("The connection is lost")');
  expect(await figuresIn(first)).toEqual([]);
  await dig(first, places[0]);
  const offline = await heightsIn(first);
  expect(offline[0]).toBeLessThan((await heightsIn(second))[0] - 1);
  server = await startTogether(settings);
  await expect.poll(() => heightsIn(second), PATIENCE).toEqual(offline);
  await first.waitForSelector("#warning-connection", { state: "detached" });
  await second.reload();
  await whenPlaying(second, { isDrawn: false });
  expect(await heightsIn(second)).toEqual(offline);
  expect(await digestIn(second)).toBe(await digestIn(first));

  await second.goto(server.url.replace("seed=7", "seed=<b>8"));
  expect(await second.textContent("#loading.failed #stage")).toBe('This server has no world with the seed "<b>8".');
  await expect.poll(() => figuresIn(first), PATIENCE).toEqual([]);
}, 600_000);
