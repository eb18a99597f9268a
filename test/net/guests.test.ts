import { setTimeout as sleep } from "node:timers/promises";
import { type Edit, loadWorld } from "terrane";
import { type HostOptions, hostWorld, joinWorld } from "terrane/net";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { accessTo } from "../../src/adapter.js";
import { join, plugIn, wire } from "../support/channels.js";
import { memoryStore } from "../support/stores.js";
import { code, copyOf, digestOf, inWood, SMALL, sharedWorld, thrown, TINY } from "../support/worlds.js";

let wood: { x: number; z: number };
beforeAll(async () => {
  wood = inWood(await sharedWorld(SMALL));
});

async function hosted(options: HostOptions<string> = {}, land: typeof SMALL | typeof TINY = SMALL) {
  const world = await copyOf(land);
  const host = hostWorld(world, options);
  onTestFinished(() => host.dispose().catch(() => {}));
  return { world, host };
}

const pit = (x = 0, z = 0) => ({ x: wood.x + x, z: wood.z + z, radius: 4, depth: 2 });

test("an edit shows at once, and one that is refused is undone in one step, with the reason", async () => {
  const { world, host } = await hosted({ allow: ({ type }, player) => type !== "raise" || `No mounds, ${player}.` });
  const { guest, world: copy, answers } = await join(host, "guest");
  const bare = copy.heightAt(wood.x, wood.z);
  copy.raise({ ...wood, radius: 6, height: 5 });
  const predicted = copy.dig(pit());
  expect(copy.heightAt(wood.x, wood.z)).toBeCloseTo(bare + 3);
  const seen: number[] = [];
  accessTo(copy).watch(() => seen.push(copy.heightAt(wood.x, wood.z) - bare));
  await guest.whenSettled();
  expect(await digestOf(copy)).toBe(await digestOf(world));
  for (const height of seen) expect(height).toBeCloseTo(-2);
  expect(answers).toMatchObject([
    { edit: { type: "raise" }, refusal: "No mounds, guest.", result: { added: 0 } },
    { edit: { type: "dig" }, refusal: null, overtaken: true, result: { volume: expect.closeTo(predicted.volume) } },
  ]);
});

test("ore and a tree that two guests take at once are won once", async () => {
  const { world, host } = await hosted();
  const players = [await join(host, "a"), await join(host, "b")];
  const { position } = world
    .findDeposits({ ...wood, radius: 3000 })
    .find(({ position: { x, y, z } }) => world.oreAt(x, y, z))!;
  const [tree] = world.findScatter({ ...wood, radius: 30 });
  const won: unknown[] = [];
  host.onEdit(({ object }, player) => object && won.push([object, player]));
  const predicted = players.map(
    ({ world: copy }) => [copy.carve({ ...position, radius: 2 }), copy.removeScatter(tree.id)] as const,
  );
  expect(predicted[1]).toEqual(predicted[0]);
  expect(Object.keys(predicted[0][0].ores)).not.toEqual([]);
  await Promise.all(players.map(({ guest }) => guest.whenSettled()));
  expect(players[0].answers).toMatchObject([{ result: predicted[0][0], overtaken: false }, { object: tree }]);
  expect(players[1].answers).toMatchObject([
    { refusal: null, overtaken: true },
    { refusal: "The object is gone already.", object: null },
  ]);
  expect(players[1].answers[0].result.ores).toEqual({});
  expect(won).toEqual([[tree, "a"]]);
});

test("a guest hears only of what it watches, and catches up as it moves without the history", async () => {
  const { world, host } = await hosted();
  for (let k = 0; k < 300; k++) world.dig({ ...pit(k % 7, 0), depth: 0.01 });
  world.dig(pit(1000));
  const { guest, world: copy, line } = await join(host, "guest", { watch: { ...wood, radius: 50 } });
  const isSame = (x: number) => copy.heightAt(wood.x + x, wood.z) === world.heightAt(wood.x + x, wood.z);
  expect([isSame(0), isSame(1000)]).toEqual([true, false]);
  expect(line.down.bytes - (await world.save({ edits: false })).length).toBeLessThan(3000);

  const heard: Edit["type"][] = [];
  copy.onEdit(({ type }) => heard.push(type));
  const before = line.down.bytes;
  for (let k = 0; k < 100; k++) world.dig({ ...pit(1000), depth: 0.01 });
  await guest.whenSettled();
  expect(line.down.bytes - before).toBeLessThan(50);
  world.dig(pit());
  world.addFeature({ area: { x: 3000, z: 0, radius: 9 }, paint: "sand" });
  await guest.whenSettled();
  expect(heard).toEqual(["dig", "add-feature"]);

  const sent = line.up.bytes;
  for (let x = 0; x < 1000; x += 0.5) {
    guest.watch({ x: wood.x + x, z: wood.z, radius: 50 });
    await Promise.resolve();
  }
  await guest.whenSettled();
  expect(line.up.bytes - sent).toBeLessThan(15_000);
  expect(await digestOf(copy)).toBe(await digestOf(world));
});

test.each(["host", "guest"])(
  "an edit by the %s that reads ground beyond the watch gives the host's ground within it",
  async (author) => {
    const { world, host } = await hosted();
    const x = 64 * Math.round(wood.x / 64);
    const z = 64 * Math.round(wood.z / 64) + 32;
    const { guest, world: copy } = await join(host, "guest", { watch: { x: x + 32, z, radius: 1 } });
    world.raise({ x: x - 3, z, radius: 2.5, height: 9, edge: 0 });
    await guest.whenSettled();
    expect(copy.editedSquares()).toEqual([]);
    (author === "host" ? world : copy).smooth({ x, z, radius: 5 });
    await guest.whenSettled();
    expect(copy.heightAt(x, z)).toBe(world.heightAt(x, z));
  },
);

test("a guest that comes back gets only what it missed, and may edit meanwhile", async () => {
  const { world, host } = await hosted();
  world.raise({ ...wood, radius: 120, height: 3, edge: 60 });
  const { guest, world: copy, line, answers } = await join(host, "guest");
  await guest.whenSettled();
  line.down.isCut = true;
  copy.dig(pit(300));
  await vi.waitFor(
    () => expect(world.heightAt(wood.x + 300, wood.z)).toBe(copy.heightAt(wood.x + 300, wood.z)),
    20_000,
  );
  line.cut();
  const settled = guest.whenSettled();
  copy.dig(pit(300));
  world.dig(pit(-300));
  const next = plugIn(host, "guest");
  await Promise.all([guest.reconnect(next.guest), settled]);
  expect(await line.dropped).toBe("The guest has connected again.");
  expect(next.down.bytes).toBeLessThan(4000);
  expect(answers.map(({ refusal }) => refusal)).toEqual([null, null]);
  expect(world.heightAt(wood.x + 300, wood.z)).toBeCloseTo(
    (await sharedWorld(SMALL)).heightAt(wood.x + 300, wood.z) - 4,
  );
  expect(await digestOf(copy)).toBe(await digestOf(world));
});

test("after a host has started afresh, a guest keeps nothing that it lacks; another world is refused", async () => {
  const first = await hosted({ allow: () => true });
  const { guest, world: copy, line, answers } = await join(first.host, "guest");
  const corner = { x: 64 * Math.round(wood.x / 64), z: 64 * Math.round(wood.z / 64) };
  copy.dig({ ...corner, radius: 5, depth: 1 });
  copy.paint({ ...corner, radius: 5, layer: "snow" });
  copy.carve({ ...corner, y: -50, radius: 3 });
  copy.addScatter({ x: corner.x - 0.01, z: corner.z + 63.99, species: "oak" });
  copy.removeScatter(copy.findScatter({ ...wood, radius: 30 })[0].id);
  copy.addFeature({ area: { ...corner, radius: 9 }, lift: 1 });
  first.world.dig({ x: 1e6, z: -1e6, radius: 70, depth: 1 });
  await guest.whenSettled();
  line.cut();
  copy.dig(pit(100));
  await sleep(1);
  const second = await hosted();
  const back = guest.reconnect(plugIn(second.host, "guest").guest);
  copy.dig(pit(200));
  await Promise.all([back, guest.whenSettled()]);
  expect(answers.slice(6)).toMatchObject([{ refusal: expect.stringMatching(/no longer knows/) }, { refusal: null }]);
  expect(await digestOf(copy)).toBe(await digestOf(second.world));

  const other = await hosted({}, TINY);
  await expect(guest.reconnect(plugIn(other.host, "guest").guest)).rejects.toMatchObject(
    code("disconnected", /another world/),
  );
  await expect(guest.whenSettled()).rejects.toMatchObject(code("disconnected"));
  await guest.reconnect(plugIn(second.host, "guest").guest);
});

test("by default a guest may not send features, snapshots, or edits that are too wide or too long", async () => {
  const { world, host } = await hosted();
  const id = world.addFeature({ area: { ...wood, radius: 9 }, lift: 1 });
  const digest = await digestOf(world);
  const { guest, world: copy, answers } = await join(host, "guest");
  copy.addFeature({ area: { ...wood, radius: 5 }, lift: 2 });
  copy.removeFeature(id);
  copy.applySnapshot(copy.snapshot(pitArea()));
  copy.dig({ ...wood, radius: 61, depth: 1 });
  copy.restore({ path: Array.from({ length: 3000 }, (_, k) => ({ x: k / 77, z: (k % 2) / 7 })), width: 1 });
  await guest.whenSettled();
  const reasons = [
    /no "add-feature"/,
    /no "remove-feature"/,
    /no "apply-snapshot"/,
    /130 m wide.*128 m/,
    /more than 64000 bytes/,
  ];
  expect(answers.map(({ refusal }) => refusal)).toEqual(reasons.map((reason) => expect.stringMatching(reason)));
  expect([await digestOf(world), await digestOf(copy)]).toEqual([digest, digest]);
});

const pitArea = () => ({ ...wood, radius: 4 });

test("a game's faults on the host refuse an edit or are logged, and stop nothing", async () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  const replies = [() => Promise.resolve(true), () => 1, () => JSON.parse("{"), () => true];
  const { world, host } = await hosted({ allow: () => replies.shift()!() });
  host.onEdit(() => JSON.parse("{"));
  // The host's own answer to an edit must reach its author after it.
  world.onEdit((edit) => edit.type === "dig" && world.smooth(pitArea()));
  const { guest, world: copy, answers } = await join(host, "guest");
  for (let k = 0; k < 4; k++) copy.dig(pit(k));
  await guest.whenSettled();
  expect(answers.map(({ refusal }) => refusal === null)).toEqual([false, false, false, true]);
  expect(logged.mock.calls.map(([text]) => text)).toEqual(
    [/Promise/, /allow failed/, /onEdit threw/].map((text) => expect.stringMatching(text)),
  );
  expect(await digestOf(copy)).toBe(await digestOf(world));
});

test("a burst of edits at either end is neither lost nor held against a guest", async () => {
  const { world, host } = await hosted({ limits: { editsPerSecond: 200 } });
  const { guest, world: copy, line, answers } = await join(host, "guest");
  const before = line.down.bytes;
  for (let k = 0; k < 6000; k++) world.dig({ ...pit(k % 9), radius: 1, depth: 0.001 });
  await guest.whenSettled();
  expect(line.down.bytes - before).toBeLessThan(300_000);
  for (let k = 0; k < 1200; k++) copy.dig({ ...pit(k % 9), radius: 1, depth: 0.001 });
  await guest.whenSettled();
  expect([answers.length, answers.filter(({ refusal }) => refusal), line.reason]).toEqual([1200, [], null]);
  expect(await digestOf(copy)).toBe(await digestOf(world));
});

test("no guest hears of an edit until the store has it, and closing saves the last", async () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  const store = memoryStore();
  const { world, host } = await hosted({ store });
  const author = await join(host, "a");
  const other = await join(host, "b");
  const bare = await digestOf(world);
  store.fault = "before";
  author.world.dig(pit());
  await vi.waitFor(() => expect(logged).toHaveBeenCalledOnce(), 20_000);
  await expect(host.whenSaved()).rejects.toMatchObject(code("store-failed", /disk is full/));
  expect([author.answers, await digestOf(other.world)]).toEqual([[], bare]);
  store.fault = null;
  await Promise.all([author.guest.whenSettled(), other.guest.whenSettled()]);
  expect(await digestOf(other.world)).toBe(await digestOf(world));

  const dropped = new Promise((resolve) => other.guest.onDrop(resolve));
  world.dig(pit(9));
  const digest = digestOf(world);
  const closing = host.dispose();
  world.dispose();
  await closing;
  expect(await dropped).toBe("The host has closed.");
  expect([await digestOf(await loadWorld(store, { workers: 0 })), await digestOf(other.world)]).toEqual([
    await digest,
    await digest,
  ]);
  expect(thrown(() => host.add(wire().host, "late"))).toMatchObject(code("disposed"));
});

test("a guest with a worker follows edits in ground that it has not made, and leaves when it is disposed", async () => {
  const { world, host } = await hosted();
  const { guest, world: copy, line } = await join(host, "guest", { workers: 1 });
  for (let k = 0; k < 5; k++) world.flatten({ x: wood.x + 400 * k, z: wood.z, radius: 9 });
  await guest.whenSettled();
  expect(await digestOf(copy)).toBe(await digestOf(world));
  const waiting = guest.whenSettled();
  guest.dispose();
  guest.dispose();
  await expect(waiting).rejects.toMatchObject(code("disposed"));
  await expect(guest.reconnect(wire().guest)).rejects.toMatchObject(code("disposed"));
  expect(thrown(() => copy.heightAt(0, 0))).toMatchObject(code("disposed"));
  expect(await line.dropped).toBe("The guest has left.");
});

test("bad arguments are named, and a join can be given up", async () => {
  const { world, host } = await hosted({}, TINY);
  expect(thrown(() => hostWorld(Promise.resolve(world) as never))).toMatchObject(
    code("invalid-argument", /not awaited/),
  );
  expect(thrown(() => hostWorld(world, { alow: 1 } as never))).toMatchObject(
    code("invalid-option", /Did you mean allow/),
  );
  expect(thrown(() => hostWorld(world, { limits: { editSpan: 1 } }))).toMatchObject(
    code("invalid-option", /limits.editSpan is 1/),
  );
  expect(thrown(() => host.add({} as never, ""))).toMatchObject(code("invalid-argument", /send and onMessage/));
  await expect(joinWorld(wire().guest, { worker: 1 } as never)).rejects.toMatchObject(
    code("invalid-option", /workers/),
  );
  for (const signal of [AbortSignal.abort(), AbortSignal.timeout(20)])
    await expect(joinWorld(wire().guest, { signal })).rejects.toMatchObject(code("aborted"));
  const { guest } = await join(host, "guest");
  expect(thrown(() => guest.watch({ x: 0, z: 0 } as never))).toMatchObject(
    code("invalid-argument", /watch.radius is missing/),
  );
  const line = plugIn(host, "banned");
  const joining = joinWorld(line.guest);
  line.connection.dispose("<b>Banned</b>");
  await expect(joining).rejects.toMatchObject(code("disconnected", /<b>Banned<\/b>/));
});
