import { createWorld } from "terrane";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";
import { launch, open, serve } from "../support/browser.js";
import {
  hoverOver,
  lockPointer,
  press,
  releasedGame,
  storeAsReleased,
  whenPlaying,
  whenSaved,
} from "../support/sample.js";

/** The page's own objects, for functions that run in it. */
declare const sample;

const VIEWPORT = { width: 400, height: 225 };
let server;
let browser;
let page;
let problems;

beforeAll(async () => {
  [server, browser] = await Promise.all([serve(["sample-game/index.html"]), launch()]);
});
afterEach(() => page?.close());
afterAll(() => Promise.all([browser?.close(), server?.close()]));

const addressOf = (query) =>
  `${server.url}/sample-game/index.html?${new URLSearchParams({ quality: "low", ...query })}`;
const loaded = () => page.waitForSelector("#hud:not([hidden]), #loading.failed");
const pose = () => page.evaluate(() => sample.player.pose);
const heightAt = ({ x, z }) => page.evaluate(([x, z]) => sample.world.heightAt(x, z), [x, z]);
const levelDistance = (a, b) => Math.hypot(a[0] - b[0], a[2] - b[2]);

async function start(query) {
  ({ page, problems } = await open(browser, addressOf(query), VIEWPORT));
  await whenPlaying(page);
}

async function hold(key, until, argument) {
  await page.keyboard.down(key);
  await page.waitForFunction(until, argument);
  await page.keyboard.up(key);
}

const hasGone = ([from, metres]) =>
  Math.hypot(sample.player.pose[0] - from[0], sample.player.pose[2] - from[2]) > metres;

test("flies, lands, walks and throws a ball", async () => {
  await start({ generator: "2", seed: "42", options: JSON.stringify({ size: 16384 }) });
  const spawn = await pose();
  expect(spawn.slice(0, 3)).toEqual(await page.evaluate(() => sample.world.spawnPoint()));

  await lockPointer(page);
  await page.mouse.move(VIEWPORT.width / 2 + 40, VIEWPORT.height / 2);
  await page.waitForFunction((yaw) => sample.player.pose[3] !== yaw, spawn[3]);
  await page.mouse.wheel(0, -100);
  await page.waitForSelector("#motion:has-text('Flying at 52 m/s')");
  await hold("Space", (y) => sample.player.pose[1] > y + 40, spawn[1]);
  await hold("w", hasGone, [spawn, 100]);
  const flown = await pose();
  await page.waitForURL((url) => url.searchParams.get("camera") === flown.map((part) => part.toFixed(1)).join());

  // The spawn point is the one place known to be gentle and dry.
  await page.evaluate(([x, y, z, yaw]) => void (sample.player.pose = [x, y + 60, z, yaw, 30]), spawn);
  await page.keyboard.press("f");
  await page.waitForSelector("#motion:has-text('Walking')");
  await hold("w", hasGone, [spawn, 8]);
  const walked = await pose();
  const eyeHeight = walked[1] - (await heightAt({ x: walked[0], z: walked[2] }));
  expect(eyeHeight).toBeGreaterThan(1.6);
  expect(eyeHeight).toBeLessThan(2.1);
  expect(await page.textContent("#stats")).toMatch(/[1-9]\d* chunks/);

  await page.keyboard.press("b");
  const lowest = await page.evaluate(async () => {
    const { position } = sample.scene.getMeshByName("ball");
    const clearances = [];
    while (clearances.filter((clearance) => clearance < 0.6).length < 3 && clearances.length < 200) {
      await new Promise((resolve) => sample.scene.onAfterRenderObservable.addOnce(resolve));
      clearances.push(position.y - sample.world.heightAt(position.x, position.z));
    }
    return Math.min(...clearances);
  });
  expect(lowest).toBeGreaterThan(0);
  expect(lowest).toBeLessThan(0.6);
  expect(problems).toEqual([]);
});

test("builds a road with a bridge, a plot and paint, finds them after a reload, copies them and undoes them", async () => {
  const world = await createWorld({ generator: 2, seed: "42", size: 16384, workers: 0 });
  const river = world.rivers.reduce((a, b) => (b.points.length > a.points.length ? b : a)).points;
  const [a, b] = [0, 4].map((k) => river[Math.floor(0.7 * river.length) + k]);
  const across = 150 / Math.hypot(b.x - a.x, b.z - a.z);
  const banks = [-across, across].map((side) => ({ x: a.x + side * (b.z - a.z), z: a.z - side * (b.x - a.x) }));
  await start({ generator: "2", seed: "42", options: JSON.stringify({ size: 16384 }) });
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  const clickAt = async (place, told) => {
    await hoverOver(page, place);
    expect(await press(page, "click")).toContain(told);
  };
  const bridgeParts = () => page.evaluate(() => sample.scene.meshes.filter((m) => m.name === "bridge part").length);
  const firstParts = await bridgeParts();
  await lockPointer(page);
  await page.keyboard.press("t");
  await clickAt(banks[0], "where the road ends");
  await clickAt(banks[1], "The road is built");
  await page.keyboard.press("2");
  await clickAt(banks[0], "level");
  await page.keyboard.press("3");
  await clickAt(banks[0], "Sand");
  const parts = await bridgeParts();
  expect(parts).toBeGreaterThan(firstParts + 3);

  await whenSaved(page);
  await page.reload();
  await whenPlaying(page);
  expect(await bridgeParts()).toBe(parts);
  await page.keyboard.press("t");
  expect(await press(page, "j")).toContain("Copied");
  const bare = world.heightAt(banks[0].x + 5, banks[0].z + 5);
  for (const feature of JSON.parse(await page.evaluate(() => navigator.clipboard.readText())))
    world.addFeature(feature);
  expect(world.features.map(({ paint }) => paint)).toEqual(["gravel", "gravel", "dirt", "sand"]);
  const corner = { x: banks[0].x + 5, z: banks[0].z + 5 };
  expect(await heightAt(corner)).toBe(world.heightAt(corner.x, corner.z));

  for (let left = 3; left > 0; left--) expect(await press(page, "z")).toBe("Undone.");
  expect(await press(page, "z")).toBe("There is nothing to undo.");
  for (const { id } of world.features.slice(1)) world.removeFeature(id);
  expect(await page.evaluate(() => sample.world.features)).toEqual(world.features);
  expect([await heightAt(corner), await bridgeParts(), problems]).toEqual([bare, firstParts, []]);
});

test("levels, sows, plants, drills and fells, and finds the homestead after a reload", async () => {
  await start({ generator: "2", seed: "42", options: JSON.stringify({ size: 16384 }) });
  const [x, , z] = (await pose()).map(Math.round);
  const home = { x: x - 20, z };
  const cellar = { x: 3 * Math.floor(x / 3) - 28.5, z: 3 * Math.floor(z / 3) + 1.5 };
  const use = async (key, place, button, told) => {
    await page.keyboard.press(key);
    await hoverOver(page, { x: place.x, z: place.z - 0.5 });
    await page.mouse.click(VIEWPORT.width / 2, VIEWPORT.height / 2, { button });
    await page.waitForSelector(`#notice:has-text('${told}')`);
  };
  await lockPointer(page);
  await page.keyboard.press("t");
  await use("4", home, "left", "level");
  await use("5", home, "left", "sown");
  await use("5", home, "right", "planted");
  await use("4", { x: home.x, z: home.z + 8 }, "right", "path");
  await use("6", cellar, "left", "Drilled out");
  const built = () =>
    page.evaluate(
      ([{ x, z }, cellar]) => {
        const { world } = sample;
        return {
          isLevel: Math.abs(world.heightAt(x - 2, z - 2) - world.heightAt(x + 2, z + 2)) < 0.001,
          layers: [0, 8].map((north) => world.surfaceAt(x, z + north).layer),
          trees: world.findScatter({ x, z, radius: 2 }).map(({ species }) => species),
          isFloorWhole: [-1.4, 1.4].every(
            (aside) => Math.abs(((world.heightAt(cellar.x + aside, cellar.z) + 0.5) % 1) - 0.5) < 0.01,
          ),
        };
      },
      [home, cellar],
    );
  const homestead = { isLevel: true, layers: ["grass", "gravel"], trees: ["oak"], isFloorWhole: true };
  expect(await built()).toEqual(homestead);

  await page.keyboard.press("7");
  await page.evaluate(async (home) => {
    const { x, y, z } = sample.world.findScatter({ ...home, radius: 2 })[0].position;
    sample.player.pose = [x, y + 1.5, z - 2, 0, 0];
    await sample.terrain.whenReadyAsync({ x, z });
  }, home);
  expect(await press(page, "click")).toBe("The oak falls.");
  const lying = await page.evaluate(() => {
    for (let step = 0; step < 300; step++) sample.scene.getPhysicsEngine()._step(1 / 60);
    const tree = sample.scene.getMeshByName("oak");
    tree.computeWorldMatrix(true);
    const { x, y, z } = tree.position;
    return { lean: tree.up.z, clearance: y - sample.world.heightAt(x, z) };
  });
  expect(lying.lean).toBeGreaterThan(0.7);
  expect(lying.clearance).toBeGreaterThan(-0.3);
  expect((await built()).trees).toEqual([]);
  await page.mouse.click(VIEWPORT.width / 2, VIEWPORT.height / 2, { button: "right" });
  await page.waitForSelector("#notice:has-text('grown back')");

  await whenSaved(page);
  await page.reload();
  await whenPlaying(page);
  expect([await built(), problems]).toEqual([homestead, []]);
});

test("follows the road to a cave, tunnels to ore by lamplight, and finds the tunnel and the haul after a reload", async () => {
  await start({ seed: "42", generator: "2", options: JSON.stringify({ size: 16384 }) });
  await lockPointer(page);
  await page.waitForSelector(".marker:has-text('cave')");
  const spawn = await pose();
  const { mouth } = await page.evaluate(() => sample.game.state.cave);
  const road = await page.evaluate(() => sample.world.features[0].area.path);
  expect(levelDistance(spawn, [road[0].x, 0, road[0].z])).toBeLessThan(1);
  expect(levelDistance([mouth.x, 0, mouth.z], [road.at(-1).x, 0, road.at(-1).z])).toBeLessThan(30);
  expect(await page.locator("#goal .done").count()).toBe(0);
  await page.evaluate(({ x, z }) => {
    const inside = sample.world.findCaves({ x, z, radius: 10 })[0].passages[0][12];
    sample.player.pose = [inside.x, inside.y, inside.z, 0, 0];
  }, mouth);
  await page.waitForSelector("#goal li:nth-child(1).done");
  await page.evaluate((pose) => void (sample.player.pose = pose), spawn);

  await page.keyboard.press("q");
  await page.waitForSelector("#goal li:nth-child(2).done");
  const { ore, position, depth } = await page.evaluate(() => sample.prospector.markers[0]);
  await page.waitForSelector(`.marker:first-child:has-text("${Math.round(depth)} m deep")`);

  await page.evaluate(({ x, y, z }) => void (sample.player.pose = [x, y + 2, z, 0, 89]), position);
  const surface = await page.evaluate(({ x, z }) => sample.world.surfaceAt(x, z), position);
  await page.waitForSelector(`#rock:has-text("${surface.rock} · 2 m")`);
  expect(await page.textContent("#biome")).toBe(surface.biome.replaceAll("-", " "));

  await page.keyboard.press("e");
  await page.waitForSelector("#goal li:nth-child(3).done");
  expect(await page.locator("#core .bed.ore").count()).toBeGreaterThan(0);
  expect(await page.textContent("#core .bed-label.ore")).toMatch(/\d+ m$/);

  // Down a shaft, in which the player sinks; then level, until there is rock overhead; and down into the ore.
  const holdPick = async (key, until, argument?) => {
    await page.mouse.down();
    await hold(key, until, argument);
    await page.mouse.up();
  };
  await page.evaluate(() => void (sample.player.flyingSpeed = 8));
  await holdPick("c", (y) => sample.player.pose[1] < y, position.y - depth - 3);
  const foot = await pose();
  await page.evaluate(([x, y, z]) => void (sample.player.pose = [x, y, z, 0, 0]), foot);
  await holdPick("w", hasGone, [foot, 6]);
  await page.waitForSelector("#goal :text('Your claim is staked')");
  const end = await pose();
  const look = () =>
    page.evaluate(([x, y, z]) => {
      const { world } = sample;
      return { voids: world.columnAt(x, z).voids, sky: world.skyAt(x, y, z), cover: world.heightAt(x, z) - y };
    }, end);
  const tunnel = await look();
  const haul = await page.textContent("#haul");
  const markers = await page.locator(".marker b").allTextContents();
  expect(tunnel.voids).toEqual([
    { top: expect.toSatisfy((y) => y > end[1]), bottom: expect.toSatisfy((y) => y < end[1]) },
  ]);
  expect(tunnel.cover).toBeGreaterThan(5);
  expect(tunnel.sky).toBeLessThan(0.5);
  expect(haul).toMatch(new RegExp(`${ore}[\\d.]+ m³`));
  await page.waitForFunction(() => sample.scene.getLightByName("lamp").intensity > 1);
  await page.waitForSelector(`#biome:has-text("under ground")`);

  await whenSaved(page);
  await page.waitForURL((url) => url.searchParams.get("camera") === end.map((part) => part.toFixed(1)).join());
  await page.reload();
  await whenPlaying(page);
  expect(await look()).toEqual(tunnel);
  expect(await page.textContent("#haul")).toBe(haul);
  expect(await page.locator(".marker b").allTextContents()).toEqual(markers);
  expect(await page.locator("#goal .done").count()).toBe(5);
  expect(Math.hypot(...(await pose()).slice(0, 3).map((part, k) => part - end[k]))).toBeLessThan(0.2);
  expect(await page.evaluate(() => sample.scene.getMeshByName("terrane walls").isEnabled())).toBe(true);

  await lockPointer(page);
  const ahead = () =>
    page.evaluate(() => sample.world.raycast(sample.scene.activeCamera.position, { x: 0, y: 0, z: -1 })?.distance);
  await page.evaluate(([x, y, z]) => void (sample.player.pose = [x, y, z, 180, 0]), end);
  await page.evaluate(
    () => new Promise((resolve) => sample.scene.onAfterRenderObservable.addOnce(() => resolve(null))),
  );
  const before = await ahead();
  await page.mouse.down({ button: "right" });
  await page.mouse.up({ button: "right" });
  expect(await ahead()).toBeLessThan(before - 1.8);
  expect(problems).toEqual([]);
});

test("takes seed, options and camera from the URL, keeps the seed as text, and travels by the map", async () => {
  const seed = `<img src=x onerror="document.title='ran'"> & 山`;
  await start({ seed, options: JSON.stringify({ size: 4096 }), camera: "10,3000,-20,90,45" });
  expect(await page.evaluate(() => [sample.world.seed, sample.world.size])).toEqual([seed, 4096]);
  expect(await pose()).toEqual([10, 3000, -20, 90, 45]);
  expect(await page.textContent("#loading-seed")).toBe(`Seed ${seed}`);
  expect(await page.inputValue("#seed")).toBe(seed);
  expect(await page.locator("img").count()).toBe(0);

  await page.keyboard.press("m");
  await page.dispatchEvent("#layers :text('biomes')", "click");
  await page.waitForSelector("#legend :text('ocean')", { state: "attached" });
  const { x, y, width, height } = await page.locator("#world-map").boundingBox();
  await page.mouse.click(x + 0.75 * width, y + 0.25 * height);
  expect(levelDistance(await pose(), [1024, 0, 1024])).toBeLessThan((2 * 4096) / width);
  expect(await page.isVisible("#atlas")).toBe(false);
  expect(problems).toEqual([]);
});

test("says what is wrong with a URL, and opens the designer's world once there is one", async () => {
  ({ page, problems } = await open(browser, addressOf({ options: '{"sise":4096}' }), VIEWPORT));
  await loaded();
  expect(await page.textContent("#stage")).toContain("sise");
  expect(await page.getAttribute("#repair:visible", "href")).toMatch(/designer\.html\?.*sise/);
  await page.goto(addressOf({ options: '{"size":40' }));
  await loaded();
  expect(await page.textContent("#stage")).toContain("cut short");
  await page.goto(addressOf({ world: "designer" }));
  await loaded();
  expect(await page.textContent("#stage")).toContain("No designed world");

  const designed = await createWorld({ generator: 2, seed: "designed", size: 2048, resolution: 64, workers: 0 });
  await storeAsReleased(page, "designer", await designed.save());
  await page.reload();
  await whenPlaying(page);
  expect(await page.evaluate(() => sample.world.spawnPoint())).toEqual(designed.spawnPoint());
  // It has no heightmap to give another seed to.
  expect([await page.inputValue("#seed"), await page.isDisabled("#seed")]).toEqual(["designed", true]);
  expect(problems).toEqual([]);
});

test("a first visit gets the newest generator, while old links and stored games keep the first", async () => {
  const generator = () => page.evaluate(() => sample.world.generator);
  await start({ options: '{"size":2048}', camera: "10,300,-20,90,45" });
  expect(await generator()).toBe(1);
  await page.goto(addressOf({}));
  await page.waitForURL((url) => url.searchParams.get("generator") === String(NEWEST_GENERATOR));

  // As the first release stored its default game.
  const old = await createWorld({ generator: 1, seed: 42, size: 2048, resolution: 64, workers: 0 });
  await storeAsReleased(page, 'game {"seed":"42"}', releasedGame({ haul: { iron: 3 } }, await old.save()));
  await page.goto(addressOf({}));
  await whenPlaying(page);
  expect([await generator(), await page.evaluate(() => sample.game.state.haul)]).toEqual([1, { iron: 3 }]);
  expect(problems).toEqual([]);
});
