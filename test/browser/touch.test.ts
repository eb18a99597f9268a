// The sample and the designer on a phone. Every input here is a touch event, which the browser turns into the rest.
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { launch, open, serve } from "../support/browser.js";
import { ANDROID } from "../support/devices.js";
import { Fingers } from "../support/fingers.js";
import { designerState, leaveOutGame, whenPlaying, whenPreviewed } from "../support/sample.js";

/** The page's own objects, for functions that run in it. */
declare const sample;

const UPRIGHT = { width: 390, height: 844 };
const SIDEWAYS = { width: 844, height: 390 };
const WORLD = { generator: "2", seed: "42", options: JSON.stringify({ size: 16384 }) };
let server;
let browser;
let page;
let problems;
let fingers: Fingers;

beforeAll(async () => {
  [server, browser] = await Promise.all([
    serve(["index", "designer", "benchmark"].map((name) => `sample-game/${name}.html`)),
    launch(),
  ]);
});
afterEach(async () => {
  await page.close();
  expect(problems).toEqual([]);
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

async function visit(name, query, viewport = UPRIGHT) {
  const url = `${server.url}/sample-game/${name}.html?${new URLSearchParams(query)}`;
  ({ page, problems } = await open(browser, url, viewport, { ...ANDROID, isPhone: true }));
  fingers = await Fingers.on(page);
}

const pose = () => page.evaluate(() => sample.player.pose);
const button = (text) => `#touch button:text-is("${text}")`;
const boxesOf = (selector) =>
  page.$$eval(selector, (all) =>
    all
      .filter((each) => each.checkVisibility({ visibilityProperty: true }))
      .map((each) => ({ name: each.id || each.textContent, ...each.getBoundingClientRect().toJSON() })),
  );
const notice = (text) => page.waitForSelector(`#notice:has-text("${text}")`, { state: "attached" });

/** Drags across the view, a thumb's length at a time, until the player looks along a yaw and a pitch. */
async function turnTo(yaw, pitch) {
  for (let drags = 0; drags < 20; drags++) {
    const [, , , yawNow, pitchNow] = await pose();
    const turns = [((yaw - yawNow + 900) % 360) - 180, pitch - pitchNow];
    if (Math.hypot(...turns) < 1) return;
    const [dx, dy] = turns.map((degrees) => Math.max(Math.min(degrees * 3.49, 150), -150));
    await fingers.drag({ x: 160 - dx / 2, y: 400 - dy / 2 }, dx, dy);
  }
  throw new Error("Dragging does not turn the view.");
}

/** Holds the stick forwards by a fraction of its radius, and a button too, until a condition holds in the page. */
async function advance(push, until, argument, withButton?) {
  const stick = await fingers.middleOf("#stick");
  const thumb = await fingers.down(stick);
  await fingers.move(thumb, { x: stick.x, y: stick.y - 64 * push });
  if (withButton) await fingers.down(await fingers.middleOf(withButton));
  await page.waitForFunction(until, argument, { polling: 10 });
  await fingers.liftAll();
}

/** Flies level to above a place, more slowly as it nears. */
async function flyTo({ x, z }) {
  const isWithin = ([x, z, metres]) => Math.hypot(sample.player.pose[0] - x, sample.player.pose[2] - z) < metres;
  for (let legs = 0; legs < 40; legs++) {
    const [east, , north] = await pose();
    const distance = Math.hypot(x - east, z - north);
    if (distance < 1.5) return;
    await turnTo((Math.atan2(x - east, z - north) * 180) / Math.PI, 0);
    await setSpeed(distance / 2);
    await advance(1, isWithin, [x, z, distance / 2]);
  }
  throw new Error("The stick does not get there.");
}

async function setSpeed(atMost) {
  const speed = () => page.evaluate(() => sample.player.flyingSpeed);
  while ((await speed()) < atMost / 2.2) await fingers.tap(button("Faster"));
  while ((await speed()) > Math.max(atMost, 2)) await fingers.tap(button("Slower"));
}

async function hold(selectors, until, argument?) {
  for (const selector of selectors) await fingers.down(await fingers.middleOf(selector));
  await page.waitForFunction(until, argument, { polling: 10 });
  await fingers.liftAll();
}

test("the game is played through by touch alone", { timeout: 400_000 }, async () => {
  await visit("index", WORLD);
  await whenPlaying(page, { isDrawn: false });
  expect(await page.evaluate(() => [sample.terrain.quality, sample.terrain.stats.quality])).toEqual(["auto", "lowest"]);
  await page.evaluate(() => {
    window.edits = 0;
    sample.world.onEdit(() => window.edits++);
  });
  const spawn = await pose();
  await turnTo(spawn[3] + 90, 40);
  await fingers.tap("#crosshair");
  expect([await page.evaluate("edits"), (await pose()).slice(0, 3)]).toEqual([0, spawn.slice(0, 3)]);

  await fingers.tap(button("Walk"));
  await page.waitForSelector(button("Jump"));
  await advance(1, ([x, , z]) => Math.hypot(sample.player.pose[0] - x, sample.player.pose[2] - z) > 4, spawn);
  await fingers.tap(button("Ball"));
  expect(await page.evaluate(() => sample.scene.getMeshByName("ball") !== null)).toBe(true);
  await fingers.tap(button("Fly"));
  await hold([button("Up")], (y) => sample.player.pose[1] > y + 40, spawn[1]);

  // Into the cave from above, by digging down to its first passage.
  const inside = await page.evaluate(
    () => sample.world.findCaves({ ...sample.game.state.cave.mouth, radius: 10 })[0].passages[0][12],
  );
  const sinkAt = async (place, until, argument?) => {
    await flyTo(place);
    await turnTo(0, 89);
    await setSpeed(12);
    await hold([button("Down"), button("Dig")], until, argument);
  };
  await sinkAt(inside, () => document.querySelector("#goal li:nth-child(1).done"));

  // Back by the map, which is as wide as the screen.
  await fingers.tap("#minimap");
  const [map] = await boxesOf("#world-map");
  expect([map.width, map.height]).toEqual([390, 390]);
  await fingers.tap({ x: map.left + (0.5 + spawn[0] / 16384) * 390, y: map.top + (0.5 - spawn[2] / 16384) * 390 });
  await page.waitForSelector("#atlas", { state: "hidden" });
  expect(Math.hypot((await pose())[0] - spawn[0], (await pose())[2] - spawn[2])).toBeLessThan(100);

  await fingers.tap(button("Scan"));
  await page.waitForSelector("#goal li:nth-child(2).done");
  const { position } = await page.evaluate(() => sample.prospector.markers[0]);
  await flyTo(position);
  await turnTo(0, 89);
  await setSpeed(60);
  await hold([button("Down")], (y) => sample.player.pose[1] < y + 25, position.y);
  await fingers.tap(button("Drill"));
  await page.waitForSelector("#goal li:nth-child(3).done");
  await fingers.tap("#core");
  await page.waitForSelector("#core", { state: "hidden" });
  await sinkAt(position, () => sample.prospector.hasWon);
  await page.waitForSelector("#goal :text('Your claim is staked')");

  const edits = await page.evaluate("edits");
  await fingers.tap(button("Fill"));
  expect(await page.evaluate("edits")).toBeGreaterThan(edits);
  await fingers.tap(button("Build"));
  await fingers.tap(button("Paint"));
  await fingers.tap(button("Place"));
  await notice("Sand is laid");
  await fingers.tap(button("Undo"));
  await notice("Undone");
});

function expectApart(boxes, { width, height }) {
  const isOutside = (box) => box.left < 0 || box.top < 0 || box.right > width || box.bottom > height;
  expect(boxes.filter(isOutside)).toEqual([]);
  const overlap = (a, b) =>
    a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
  expect(boxes.flatMap((a, k) => boxes.slice(0, k).flatMap((b) => (overlap(a, b) ? [[a.name, b.name]] : [])))).toEqual(
    [],
  );
}

async function expectLargeEnough(selector) {
  const boxes = await boxesOf(selector);
  expect(boxes.length).toBeGreaterThan(3);
  expect(boxes.filter(({ width, height }) => Math.min(width, height) < 40)).toEqual([]);
}

test("upright and on its side, nothing in the game overlaps, and the map fills the screen", async () => {
  await visit("index", { ...WORLD, options: JSON.stringify({ size: 4096, resolution: 64 }) });
  await whenPlaying(page, { isDrawn: false });
  await turnTo(0, 60);
  for (const tool of ["Drill", "Build"]) await fingers.tap(button(tool));
  for (const viewport of [UPRIGHT, SIDEWAYS, { width: 360, height: 640 }, { width: 667, height: 375 }]) {
    await page.setViewportSize(viewport);
    const boxes = await boxesOf("#hud .panel, #minimap, #motion, #stick, #touch button");
    expect(boxes.map(({ name }) => name)).toEqual(expect.arrayContaining(["core", "stick", "Undo", "minimap"]));
    expectApart(boxes, viewport);
    await expectLargeEnough("#touch button");
    await fingers.tap("#minimap");
    const [atlas] = await boxesOf("#atlas");
    expect([atlas.width, atlas.height]).toEqual([viewport.width, viewport.height]);
    expect((await boxesOf("#world-map"))[0].width).toBe(Math.min(viewport.width, viewport.height));
    expectApart(await boxesOf("#world-map, #atlas aside"), viewport);
    await expectLargeEnough("#atlas :is(button, select, input, a)");
    await fingers.tap("#close");
  }
  await fingers.tap("#minimap");
  await page.selectOption("#quality", "low");
  expect(
    await page.evaluate(() => [sample.terrain.stats.quality, new URL(location.href).searchParams.get("quality")]),
  ).toEqual(["low", "low"]);
});

describe.each([
  ["upright", UPRIGHT],
  ["on its side", SIDEWAYS],
])("%s", (_, viewport) => {
  test("the designer keeps its map in view while a finger scrolls and slides, and leads into the game", async () => {
    await visit("designer", { ...WORLD, options: JSON.stringify({ size: 4096, resolution: 64 }) }, viewport);
    await leaveOutGame(page);
    await whenPreviewed(page);
    await expectLargeEnough("button, select, #controls input");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(viewport.width);
    const before = await designerState(page);
    const [map] = await boxesOf("#map");
    expect(Math.min(map.width, map.height)).toBeGreaterThan(250);
    await fingers.drag({ x: viewport.width - 8, y: viewport.height - 90 }, 0, -200);
    await page.waitForFunction(() => scrollY > 100);
    expect(await boxesOf("#map")).toEqual([map]);

    const slider = "#controls input[type=range] >> nth=2";
    await page.locator(slider).evaluate((each) => each.scrollIntoView({ block: "center" }));
    await fingers.drag(await fingers.middleOf(slider), 120, 0);
    expect((await designerState(page)).code).not.toBe(before.code);
    await whenPreviewed(page);
    await fingers.tap("#fly");
    await page.waitForURL(/index\.html/);
  });
});

test("the benchmark page flies its path, shows the times, and copies them", async () => {
  await visit("benchmark", { qualities: "lowest", seconds: "0.1" }, { width: 320, height: 180 });
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.locator("#start").scrollIntoViewIfNeeded();
  await fingers.tap("#start");
  await page.waitForSelector("#status:text('Done.')");
  await page.setViewportSize(UPRIGHT);
  const rows = await page.$$eval("tbody tr", (all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)));
  expect(rows.map((cells) => cells.slice(0, 2).join(" "))).toEqual(["lowest forest", "lowest canyon", "lowest range"]);
  for (const figure of rows.flatMap((cells) => cells.slice(2))) expect(Number(figure)).toBeGreaterThan(0);
  expectApart(await boxesOf("#results, #copy, #start"), UPRIGHT);
  await fingers.tap("#copy");
  await page.waitForSelector("#status:text('Copied.')");
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  for (const cells of rows) expect(copied).toContain(`| ${cells.join(" | ")} |`);
  expect(copied).toMatch(/SwiftShader.*320 × 180/);
});
