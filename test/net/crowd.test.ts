import { setTimeout as sleep } from "node:timers/promises";
import { type Edit, type EditChange, loadWorld, type World } from "terrane";
import { hostWorld, type Outcome } from "terrane/net";
import { expect, test } from "vitest";
import { join, plugIn } from "../support/channels.js";
import { EDIT_TYPES, randomEdit } from "../support/edits.js";
import { memoryStore } from "../support/stores.js";
import { copyOf, digestOf, inWood, randomFor, SMALL, sharedWorld } from "../support/worlds.js";

const GUESTS = 8;
/** `SEEDS=40 npx vitest run crowd` tries more. */
const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 3) }, (_, k) => k);
const MOVES = 30;

test.each(SEEDS)(
  "eight guests that edit over each other on bad connections end with one world, seed %i",
  async (seed) => {
    const hasCrashes = seed % 3 === 2;
    const wood = inWood(await sharedWorld(SMALL));
    // The first is where four regions meet. The last is out of sight of the others.
    const corner = { x: 64 * Math.round(wood.x / 64), z: 64 * Math.round(wood.z / 64) };
    const sites = [corner, corner, { x: corner.x + 50, z: corner.z }, { x: corner.x, z: corner.z + 260 }];
    const fate = randomFor(`host ${seed}`);
    const outcomes = Array.from({ length: GUESTS }, (): Outcome[] => []);
    let store = memoryStore();
    const start = (world: World) => {
      const host = hostWorld<number>(world, { store, allow: () => fate.float() > 0.15, limits: { editSpan: 256 } });
      host.onEdit((outcome, player) => outcomes[player].push(outcome));
      return { world, host };
    };
    let server = start(await copyOf(SMALL));
    const randoms = outcomes.map((_, k) => randomFor(`guest ${seed} ${k}`));
    const delays = outcomes.map((_, k) => {
      const random = randomFor(`delay ${seed} ${k}`);
      return () => (random.float() < 0.1 ? random.range(0, 400) : random.range(0, 20));
    });
    const players = await Promise.all(
      randoms.map(async (_, k) => {
        const watch = k % 2 ? { ...sites[k % 4], radius: 20 } : null;
        const joined = await join(server.host, k, { watch, cacheBytes: 16e6 }, delays[k]);
        return { ...joined, watch, made: [] as EditChange[], felled: [] as number[] };
      }),
    );
    let isDown = false;
    const reconnect = (k: number) => {
      if (isDown) return;
      players[k].line.cut();
      players[k].line = plugIn(server.host, k, delays[k]);
      void players[k].guest.reconnect(players[k].line.guest);
    };

    const unmade = new Set<Edit["type"]>([...EDIT_TYPES, "apply-snapshot"]);
    const play = async (player: (typeof players)[number], k: number) => {
      const { guest, world, made, felled } = player;
      const random = randoms[k];
      const pick = <Item>(items: Item[]) => items[Math.floor(random.float() * items.length)];
      world.onChange((change) => change.replayed || (made.push(change), unmade.delete(change.edit.type)));
      for (let move = 0; move < MOVES || unmade.size > 0; move++) {
        await sleep(random.range(0, 1) ** 3 * 400);
        const dice = random.float();
        if (dice < 0.06) player.line.cut();
        else if (dice < 0.2) reconnect(k);
        else if (dice < 0.3)
          guest.watch((player.watch = pick([null, ...sites.map((site) => ({ ...site, radius: 20 }))])));
        else if (dice < 0.34 && made.length > 0) world.applySnapshot(pick(made).before());
        else if (dice < 0.37) world.applySnapshot(world.snapshot({ ...pick(sites), radius: 15 }));
        randomEdit(world, random, pick(sites), felled);
      }
    };
    const rule = async () => {
      const random = randomFor(`ruler ${seed}`);
      for (let move = 1; move < 12; move++) {
        await sleep(random.range(0, 600));
        randomEdit(server.world, random, sites[move % 4], []);
        if (move === 7) server.world.restore({ ...sites[3], radius: 150 });
        if (!hasCrashes || move % 4 > 0) continue;
        // A kill leaves the store as it is at this moment, and lets nothing more out.
        store = memoryStore(new Map(store.entries));
        const old = server;
        isDown = true;
        for (const { line } of players) line.cut();
        server = start(await loadWorld(store, { workers: 0 }));
        isDown = false;
        players.forEach((_, k) => reconnect(k));
        await old.host.dispose();
      }
    };
    await Promise.all([rule(), ...players.map(play)]);
    players.forEach(({ line }, k) => line.up.isCut && reconnect(k));
    const settle = () => Promise.all(players.map(({ guest }) => guest.whenSettled()));
    await settle();
    await settle();

    for (const { world, watch } of players)
      for (const area of [watch ?? sites[0], "features" as const].map((at) =>
        at === "features" ? at : { ...at, radius: 15 },
      ))
        expect(Buffer.from(world.snapshot(area)).equals(server.world.snapshot(area))).toBe(true);
    for (const { guest } of players) guest.watch(null);
    await settle();
    const digest = await digestOf(server.world);
    expect(await Promise.all(players.map(({ world }) => digestOf(world)))).toEqual(players.map(() => digest));
    await server.host.dispose();
    expect(await digestOf(await loadWorld(store, { workers: 0 }))).toBe(digest);

    const all = players.flatMap(({ answers }) => answers);
    players.forEach(({ answers, made }, k) => {
      expect(answers.length).toBe(made.length);
      expect(answers.every(({ edit }, n) => edit === made[n].edit)).toBe(true);
      const confirmed = answers
        .filter(({ refusal }) => !refusal)
        .map(({ edit, result, object }) => ({ edit, result, object }));
      if (!hasCrashes) expect(confirmed).toEqual(outcomes[k]);
    });
    expect(all.filter(({ refusal }) => refusal?.includes("no longer knows"))).toEqual([]);
    expect(all.filter(({ refusal }) => refusal).length).toBeGreaterThan(30);
    expect(all.filter(({ refusal, overtaken }) => !refusal && overtaken).length).toBeGreaterThan(30);
  },
);
