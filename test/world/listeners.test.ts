import { type Edit, loadWorld, type World } from "terrane";
import { afterEach, beforeAll, beforeEach, expect, test, vi } from "vitest";
import { code, SMALL, copyOf } from "../support/worlds.js";

let pristine: Uint8Array;
let world: World;
let site: { x: number; z: number };

beforeAll(async () => {
  const made = await copyOf(SMALL);
  const [x, , z] = made.spawnPoint();
  site = { x, z };
  pristine = await made.save();
  made.dispose();
});
beforeEach(async () => {
  world = await loadWorld(pristine, { workers: 0 });
});
afterEach(() => {
  world.dispose();
  vi.restoreAllMocks();
});

const watchConsole = () => vi.spyOn(console, "error").mockImplementation(() => {});

test("every listener hears edits in the order in which they were made, when a listener makes some", async () => {
  const replica = await loadWorld(pristine, { workers: 0 });
  const heard: string[][] = [[], []];
  world.onEdit(({ type }) => {
    if (type === "dig") expect(world.flatten({ ...site, radius: 9, height: 3 }).volume).toBeGreaterThan(0);
    if (type === "dig") world.carve({ ...site, y: 3, radius: 2 });
    if (type === "flatten") world.raise({ ...site, radius: 5, height: 1 });
    heard[0].push(type);
  });
  world.onEdit(({ type }) => heard[1].push(type));
  world.onEdit((edit) => replica.applyEdit(edit));
  world.dig({ ...site, radius: 6, depth: 2 });
  const made = ["dig", "flatten", "carve", "raise"];
  expect(heard).toEqual([made, made]);
  expect(Buffer.compare(await replica.save(), await world.save())).toBe(0);
  replica.dispose();
});

test("a listener hears no edit that was made before it began, and none after it has stopped", () => {
  const heard: string[] = [];
  world.onEdit(({ type }) => {
    if (type !== "dig") return;
    world.raise({ ...site, radius: 2, height: 1 });
    world.onEdit((edit: Edit) => heard.push(`late ${edit.type}`));
    world.flatten({ ...site, radius: 2 });
    stop();
  });
  const stop = world.onEdit(({ type }) => heard.push(`stopped ${type}`));
  world.dig({ ...site, radius: 2, depth: 1 });
  expect(heard).toEqual(["late flatten"]);
});

test("a listener that throws is reported, and the call and the other listeners go on", () => {
  const reported = watchConsole();
  const heard: string[] = [];
  world.onEdit(() => JSON.parse("{"));
  world.onEdit(({ type }) => heard.push(type));
  const id = world.addFeature({ area: { ...site, radius: 3 }, paint: "sand" });
  expect(world.features.map((feature) => feature.id)).toEqual([id]);
  expect(world.dig({ ...site, radius: 3, depth: 1 }).volume).toBeGreaterThan(5);
  expect(heard).toEqual(["add-feature", "dig"]);
  expect(reported.mock.calls.map((call) => call[1])).toEqual([expect.any(SyntaxError), expect.any(SyntaxError)]);
});

test("a listener that answers its own edits is stopped, and one that makes many at once is not", () => {
  const reported = watchConsole();
  let heard = 0;
  const stop = world.onEdit(() => {
    heard++;
    world.removeScatter(5);
  });
  world.removeScatter(5);
  stop();
  expect(heard).toBe(10_001);
  expect(reported.mock.calls.map((call) => call[1])).toMatchObject([code("invalid-argument", /its own edits/)]);

  heard = 0;
  world.onEdit(({ type }) => {
    heard++;
    for (let k = 0; k < 12_000 && type === "dig"; k++) world.removeScatter(5);
  });
  world.dig({ ...site, radius: 2, depth: 1 });
  expect([heard, reported.mock.calls.length]).toEqual([12_001, 1]);
});
