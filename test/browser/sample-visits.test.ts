// The sample over more than one page: its HUD apart from the picture, the way to and from the designer, and its saves.
import type { Browser, Page } from "playwright-core";
import { createWorld } from "terrane";
import { readHeightmap } from "terrane/maps";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launch, open, serve } from "../support/browser.js";
import {
  designerState,
  hillsFile,
  hoverOver,
  leaveOutGame,
  lockPointer,
  press,
  releasedGame,
  storeAsReleased,
  storedGames,
  whenPaused,
  whenSaved,
  whenStarted,
} from "../support/sample.js";

/** The game's own objects, for functions that run in its page. */
declare const sample;

const VIEWPORT = { width: 800, height: 450 };
const SMALL = { size: 2048, resolution: 64 };
let server: Awaited<ReturnType<typeof serve>>;
let browser: Browser;

beforeAll(async () => {
  [server, browser] = await Promise.all([serve(["sample-game/index.html", "sample-game/designer.html"]), launch()]);
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

const addressOf = (page: string, query = {}): string =>
  `${server.url}/sample-game/${page}.html?${new URLSearchParams({ quality: "low", ...query })}`;

/** Each has storage of its own, as another browser would. */
async function visit(url: string): Promise<Page> {
  const { page, problems } = await open(browser, url, VIEWPORT);
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  return page;
}

async function secondTab(first: Page, url: string): Promise<Page> {
  const opening = first.context().waitForEvent("page");
  await first.evaluate((url) => void window.open(url, "_blank", "noopener"), url);
  const page = await opening;
  page.setDefaultTimeout(170_000);
  await page.waitForLoadState();
  return page;
}

/** The seed and the land of a game. It stops the frames, which nothing here needs. */
async function worldIn(page: Page): Promise<{ seed: string; size: number; height: number }> {
  await whenStarted(page, { isDrawn: false });
  return await page.evaluate(() => {
    sample.scene.getEngine().stopRenderLoop();
    const { seed, size, map } = sample.world;
    return { seed, size, height: map.layers.elevation.reduce((sum, height) => sum + height) };
  });
}

async function worldOf(options): ReturnType<typeof worldIn> {
  const world = await createWorld({ generator: 2, ...options, workers: 0 });
  const height = world.map.layers.elevation.reduce((sum, height) => sum + height);
  world.dispose();
  return { seed: world.seed, size: world.size, height };
}

async function fly(page: Page): Promise<void> {
  await page.click("#fly");
  await page.waitForURL("**/index.html*");
}

/** A heightmap is read long before its map is drawn. */
async function designIn(page: Page): ReturnType<typeof designerState> {
  await page.waitForSelector('#file-name:has-text("65 by 65")');
  return await designerState(page);
}

const paintsIn = (page: Page): Promise<string[]> =>
  page.evaluate(() => sample.world.features.map(({ paint }) => paint));

test("a design outlasts the flight into it, Back, a reload and a copied address", async () => {
  const page = await visit(addressOf("designer", { generator: 2, options: '{"resolution":64}' }));
  await page.click('#landforms button:text("crust")');
  await page.selectOption("select[name=size]", "2048");
  await page.fill("#seed", "a&b=c, 山");
  await page.fill("input[name=seaRatio]", "0.3");
  await page.fill("input[name=wetness]", "2");
  const design = await designerState(page);
  await fly(page);
  const options = { ...SMALL, landform: { type: "crust", seaRatio: 0.3 }, climate: { wetness: 2 } };
  const world = await worldIn(page);
  const gameAddress = page.url();
  const wayBack = await page.$eval("#settings a", (link: HTMLAnchorElement) => link.href);

  await page.goBack();
  expect(await designerState(page)).toEqual(design);
  await page.reload();
  expect(await designerState(page)).toEqual(design);
  const elsewhere = await visit(page.url());
  expect(await designerState(elsewhere)).toEqual(design);
  await elsewhere.close();

  // The same address is the same saved game.
  await page.goto(wayBack);
  expect(await designerState(page)).toEqual(design);
  await leaveOutGame(page);
  await fly(page);
  expect(page.url()).toBe(gameAddress.replace(/&camera=[^&]*/, ""));
  expect(world).toEqual(await worldOf({ ...options, seed: "a&b=c, 山" }));
});

test("a design with a heightmap outlasts them too, and a new seed in the game, and another tab's heightmap", async () => {
  const file = hillsFile("<b>hills.png");
  const { landform } = readHeightmap(file.buffer, { range: [0, 510] });
  const options = { ...SMALL, landform: { ...landform, seaLevel: 150 } };
  const start = addressOf("designer", { generator: 2, options: '{"resolution":64}' });
  const page = await visit(start);
  await page.setInputFiles("#file", file);
  await page.fill("input[name=high]", "510");
  await page.fill("input[name=seaLevel]", "150");
  await page.selectOption("select[name=size]", "2048");
  await page.fill("#seed", "5");
  const design = await designIn(page);

  const other = await secondTab(page, start);
  await other.setInputFiles("#file", hillsFile(file.name, 2));
  await other.waitForSelector("input[name=high]");
  await leaveOutGame(other);
  await fly(other);
  await other.close();

  await fly(page);
  const first = await worldIn(page);
  const gameAddress = page.url();
  await page.$eval("#seed", (field: HTMLInputElement) => {
    field.value = "6";
    field.form.requestSubmit();
  });
  await page.waitForURL(/seed=6/);
  const second = await worldIn(page);
  await page.goBack();
  expect([await worldIn(page), await page.inputValue("#seed")]).toEqual([first, "5"]);
  await page.goBack();
  expect(await designIn(page)).toEqual(design);
  await page.reload();
  expect(await designIn(page)).toEqual(design);

  const elsewhere = await visit(gameAddress);
  expect(await elsewhere.textContent("#loading.failed #stage")).toContain(`"${file.name}"`);
  await elsewhere.click("#repair");
  expect(await elsewhere.textContent("#drop + #error")).toContain(`"${file.name}"`);
  expect(await elsewhere.isDisabled("#fly")).toBe(true);
  await elsewhere.setInputFiles("#file", file);
  await elsewhere.waitForSelector("#fly:enabled");
  expect(await designIn(elsewhere)).toEqual(design);

  expect(first).toEqual(await worldOf({ ...options, seed: 5 }));
  expect(second).toEqual(await worldOf({ ...options, seed: 6 }));
});

test("two tabs of a game that 0.2.0 saved both keep what they build, and say so", async () => {
  const address = addressOf("index", { generator: 2, seed: 7, options: JSON.stringify(SMALL) });
  const world = await createWorld({ ...SMALL, generator: 2, seed: 7, workers: 0 });
  const [x, y, z] = world.spawnPoint();
  // The first stands for the road to the cave, and the second is the player's.
  for (const paint of ["gravel", "snow"] as const) world.addFeature({ area: { x, z, radius: 3 }, paint });
  const state = { hasScanned: false, hasStruckOre: false, haul: {}, cave: { mouth: { x, y, z }, isVisited: false } };
  const first = await visit(addressOf("index", { options: "cut short" }));
  const key = 'game {"size":2048,"resolution":64,"seed":"7","generator":2}';
  await storeAsReleased(first, key, releasedGame(state, await world.save()));
  await first.goto(address);
  await whenPaused(first);
  const second = await secondTab(first, address);
  await whenPaused(second);

  const build = async (page: Page, tool: string): Promise<void> => {
    await page.bringToFront();
    await lockPointer(page);
    await hoverOver(page, { x, z });
    await page.keyboard.press("t");
    await page.keyboard.press(tool);
    await press(page, "click");
    await whenSaved(page);
    await page.evaluate(() => document.exitPointerLock());
  };
  await build(first, "2");
  await build(second, "3");
  await first.reload();
  await worldIn(first);
  expect(await paintsIn(first)).toEqual(["gravel", "snow", "dirt"]);
  expect(await second.textContent("#warnings:visible")).toContain("yours is saved as game 2");

  // With the second tab's address forgotten, the first still leads to its game.
  await first.goto(await first.getAttribute('#warnings a:text("Open game 2")', "href"));
  await whenPaused(first);
  expect(await paintsIn(first)).toEqual(["gravel", "snow", "sand"]);
  expect(new URL(second.url()).searchParams.get("slot")).toBe("2");

  await first.bringToFront();
  await first.keyboard.press("t");
  const answers = [await press(first, "z"), await press(first, "z"), await press(first, "z")];
  expect(answers).toEqual(["Undone.", "Undone.", "There is nothing to undo."]);
  expect(await paintsIn(first)).toEqual(["gravel"]);
  await whenSaved(first);
  await second.waitForSelector('#warnings:has-text("Another tab has changed this game")');

  await second.bringToFront();
  await second.keyboard.press("m");
  second.once("dialog", (dialog) => dialog.accept());
  await second.click("#restart");
  await second.waitForSelector('#warnings:has-text("it was not erased")');
  expect(await storedGames(second)).toBe(2);

  await first.bringToFront();
  await first.keyboard.press("m");
  first.once("dialog", (dialog) => dialog.accept());
  await first.click("#restart");
  await first.waitForURL((url) => !url.searchParams.has("slot"), { waitUntil: "commit" });
  expect(await storedGames(second)).toBe(1);
});

describe("a new game in a window of 800 by 450", () => {
  const seed = " 42";
  const options = { size: 8192, resolution: 128 };
  let page: Page;
  let problems: string[];
  let spawn: { x: number; z: number };
  const setBuilding = async (isOn: boolean): Promise<void> => {
    if ((await page.isVisible("#build")) !== isOn) await page.keyboard.press("t");
  };

  beforeAll(async () => {
    const address = addressOf("index", { generator: 2, seed, options: JSON.stringify(options) });
    ({ page, problems } = await open(browser, address, VIEWPORT));
    await whenPaused(page);
    spawn = await page.evaluate(() => ({ x: sample.player.pose[0], z: sample.player.pose[2] }));
  });
  afterAll(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });

  test("keeps the space in its seed, warns of it, and shows no seed that was not applied", async () => {
    expect(await worldIn(page)).toEqual(await worldOf({ ...options, seed }));
    expect(await page.locator("#hud").innerText()).toContain("starts with a space");
    await page.keyboard.press("m");
    await page.fill("#seed", "9\u200B");
    expect(await page.textContent("#seed-warning")).toContain("U+200B");
    await page.keyboard.press("Escape");
    await expect.poll(() => page.inputValue("#seed"), { timeout: 60_000 }).toBe(seed);
  });

  test("keeps its road through an undo", async () => {
    await setBuilding(true);
    expect(await press(page, "z")).toBe("There is nothing to undo.");
    expect(await paintsIn(page)).toEqual(["gravel"]);
  });

  test("keeps the marker of its cave through a scan", async () => {
    const mouth = await page.evaluate(() => sample.game.state.cave.mouth);
    // Out of the scanner's range.
    await hoverOver(page, { x: mouth.x - 1600 * Math.sign(mouth.x), z: mouth.z - 1600 * Math.sign(mouth.z) });
    await press(page, "q");
    const marked = await page.evaluate(() => sample.prospector.markers.map(({ position }) => position));
    expect(marked).toContainEqual(mouth);
    expect(await page.locator(".marker").count()).toBe(marked.length);
  });

  test("takes no key but M while the map is open", async () => {
    await setBuilding(false);
    await hoverOver(page, spawn);
    const look = () =>
      page.evaluate(() => {
        sample.scene.render();
        const panels = ["build", "core"].map((id) => document.getElementById(id).hidden);
        const { className } = document.body;
        return [sample.player.pose, panels, className, sample.scene.getMeshByName("ball")?.name];
      });
    await page.keyboard.down("w");
    await page.keyboard.press("m");
    const before = await look();
    for (const key of "tebh") await page.keyboard.press(key);
    await page.keyboard.down("d");
    const after = await look();
    for (const key of "wd") await page.keyboard.up(key);
    await page.keyboard.press("m");
    expect(after).toEqual(before);
    expect(await page.isVisible("#atlas")).toBe(false);
  });

  test.each([
    ["a change of tool", "21"],
    ["leaving the build mode", "tt"],
  ])("forgets a road's first click after %s", async (_, keys) => {
    await page.evaluate(() => document.exitPointerLock());
    await page.waitForSelector("body:not(.playing)", { state: "attached" });
    await setBuilding(true);
    await lockPointer(page);
    await hoverOver(page, spawn);
    expect(await press(page, "click")).toContain("where the road ends");
    for (const key of keys) await page.keyboard.press(key);
    expect(await press(page, "click")).toContain("where the road ends");
    expect(await press(page, "z")).toBe("The road is given up.");
  });

  test("has text of 12 pixels or more, in panels that fit and do not overlap", async () => {
    const faults = (boxes: string) =>
      page.evaluate((boxes) => {
        const shown = (selector: string) => [...document.querySelectorAll(selector)].filter((e) => e.checkVisibility());
        const hasText = (e: Element) => [...e.childNodes].some((node) => node instanceof Text && node.data.trim());
        const name = (e: Element) => e.id || e.textContent;
        const tiny = shown("body *").filter((e) => hasText(e) && Number.parseFloat(getComputedStyle(e).fontSize) < 12);
        const misplaced = shown(boxes).filter((box, k, all) => {
          const a = box.getBoundingClientRect();
          const isOutside = a.left < 0 || a.top < 0 || a.right > innerWidth || a.bottom > innerHeight;
          const others = all.slice(0, k).map((other) => other.getBoundingClientRect());
          const overlaps = others.some(
            (b) => Math.min(a.right - b.left, b.right - a.left, a.bottom - b.top, b.bottom - a.top) > 0.5,
          );
          return isOutside || overlaps || (box.id !== "minimap" && box.scrollHeight > box.clientHeight + 1);
        });
        return { tiny: tiny.map(name), misplaced: misplaced.map(name) };
      }, boxes);
    const none = { tiny: [], misplaced: [] };
    await hoverOver(page, spawn);
    await page.keyboard.press("e");
    expect(await faults(".bed-label")).toEqual(none);
    for (const isBuilding of [false, true]) {
      await setBuilding(isBuilding);
      expect(await faults("#hud .panel, #minimap, #motion, #stats, #notice, #target")).toEqual(none);
    }
    await page.keyboard.press("m");
    expect(await faults("#sheet, #layers, #settings")).toEqual(none);
    await page.keyboard.press("m");
  });
});
