import { encode } from "fast-png";
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { paintedHills } from "./heightmaps.js";

/** The game's own objects, for functions that run in its page. */
declare const sample;

/** Resolves when the game has its world, which is long before its picture is ready. */
export async function whenStarted(page: Page, { isDrawn = true } = {}): Promise<void> {
  const hasStarted = (isDrawn: boolean): boolean => {
    if (!("sample" in globalThis)) return document.querySelector("#loading.failed") !== null;
    // The HUD needs its room, but the picture is drawn in software, so it is made small and near.
    sample.scene.getEngine().setHardwareScalingLevel(innerWidth / 133);
    sample.scene.activeCamera.maxZ = isDrawn ? 400 : 10;
    if (!isDrawn) sample.scene.activeCamera.layerMask = 0;
    return true;
  };
  await page.waitForFunction(hasStarted, isDrawn, { polling: 20 });
  expect(await page.isVisible("#loading.failed"), String(await page.textContent("#stage"))).toBe(false);
}

export async function whenPlaying(page: Page, { isDrawn = true } = {}): Promise<void> {
  await whenStarted(page, { isDrawn });
  await page.waitForSelector("#hud:not([hidden]), #loading.failed");
  expect(await page.isVisible("#hud"), String(await page.textContent("#stage"))).toBe(true);
}

/** For tests of the HUD and the saves, which need no more frames. */
export async function whenPaused(page: Page): Promise<void> {
  await whenPlaying(page, { isDrawn: false });
  await page.evaluate(() => sample.scene.getEngine().stopRenderLoop());
}

/** Clicks the middle of the view, and waits until the game has the pointer. */
export async function lockPointer(page: Page): Promise<void> {
  await act(page, "click");
  await page.waitForSelector("body.playing", { state: "attached" });
}

function act(page: Page, key: string): Promise<void> {
  const { width, height } = page.viewportSize();
  return key === "click" ? page.mouse.click(width / 2, height / 2) : page.keyboard.press(key);
}

/** Presses a key, or clicks for `"click"`, and returns the game's answer once it is final. */
export async function press(page: Page, key: string): Promise<string> {
  await page.evaluate(() => document.getElementById("notice").replaceChildren());
  await act(page, key);
  const answer = await page.waitForFunction(() => /^.+[^…]$/.exec(document.getElementById("notice").textContent)?.[0]);
  return await answer.jsonValue();
}

/** Has the player look straight down at the ground. */
export function hoverOver(page: Page, place: { x: number; z: number }): Promise<void> {
  return page.evaluate(({ x, z }) => {
    sample.player.pose = [x, sample.world.heightAt(x, z) + 30, z, 0, 89];
    sample.scene.activeCamera.getViewMatrix(true);
  }, place);
}

export async function whenSaved(page: Page): Promise<void> {
  await page.waitForSelector("body[data-saved=true]", { state: "attached" });
}

/** A saved game in the layout of 0.1.0 and 0.2.0. */
export const releasedGame = (state: object, world: Uint8Array): Uint8Array =>
  Buffer.concat([Buffer.from(`${JSON.stringify(state)}\n`), world]);

/** Stores bytes as 0.1.0 and 0.2.0 did, with none of today's code. */
export function storeAsReleased(page: Page, key: string, bytes: Uint8Array): Promise<void> {
  return page.evaluate(
    ([key, base64]) =>
      new Promise<void>((resolve) => {
        const opening = indexedDB.open("terrane-sample");
        opening.onupgradeneeded = () => opening.result.createObjectStore("bytes");
        opening.onsuccess = () => {
          const transaction = opening.result.transaction("bytes", "readwrite");
          const value = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
          transaction.objectStore("bytes").put(value, key);
          transaction.oncomplete = () => resolve();
          opening.result.close();
        };
      }),
    [key, Buffer.from(bytes).toString("base64")],
  );
}

export function storedGames(page: Page): Promise<number> {
  return page.evaluate(
    () =>
      new Promise<number>((resolve) => {
        indexedDB.open("terrane-sample").onsuccess = function () {
          const games = IDBKeyRange.bound("game ", "game!");
          const counting = this.result.transaction("bytes").objectStore("bytes").count(games);
          counting.onsuccess = () => resolve(counting.result);
        };
      }),
  );
}

/** Puts an empty page at the game's address, for tests that need only the address. */
export async function leaveOutGame(page: Page): Promise<void> {
  const body = '<link rel="icon" href="data:,">';
  await page.route("**/index.html*", (route) => route.fulfill({ contentType: "text/html", body }));
}

/** A heightmap for the designer's file input. With white at 510 m, it is `paintedHills(65, 65, phase)`. */
export function hillsFile(name: string, phase = 0): { name: string; mimeType: string; buffer: Buffer } {
  const data = Uint8Array.from(paintedHills(65, 65, phase).heights, (height) => height / 2);
  return { name, mimeType: "image/png", buffer: Buffer.from(encode({ width: 65, height: 65, channels: 1, data })) };
}

/** What the designer's fields and code show. */
export function designerState(page: Page): Promise<Record<string, string>> {
  return page.evaluate(() => {
    const fields = document.querySelectorAll<HTMLInputElement>("#seed, input[name], select[name]");
    return {
      ...Object.fromEntries([...fields].map(({ id, name, value }) => [name || id, value])),
      landform: document.querySelector("#landforms [aria-pressed=true]")?.textContent,
      file: document.getElementById("file-name").textContent,
      code: document.getElementById("code").textContent,
    };
  });
}

export async function whenPreviewed(page: Page): Promise<void> {
  const status = await page.waitForSelector("#status:not([data-state=working])[data-state]");
  expect(await status.getAttribute("data-state"), String(await status.textContent())).not.toBe("error");
}
