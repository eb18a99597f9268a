import { fork } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { folderStore, loadWorld } from "terrane";
import { type Answer, type Channel, type Guest, joinWorld } from "terrane/net";
import { expect, onTestFinished, test } from "vitest";
import { buildScript } from "../support/script.js";
import { copyOf, digestOf, randomFor, TINY } from "../support/worlds.js";

/** It kills itself at one of the calls that its store makes to the file system, so the kill always falls within a write. */
const HOST = `
  import files from "node:fs/promises";
  import { folderStore, loadWorld } from "terrane";
  import { hostWorld } from "terrane/net";

  const [folder, writes, share] = process.argv.slice(2);
  const folderOnly = folderStore(folder);
  let calls = 0;
  let fatalCall = Infinity;
  let writesLeft = Number(writes);
  const counted = (call) => function (...values) {
    const result = call.apply(this, values);
    if (++calls >= fatalCall) process.kill(process.pid, "SIGKILL");
    return result;
  };
  const handle = await files.open(process.argv[1]);
  for (const name of ["writeFile", "sync"]) handle.constructor.prototype[name] = counted(handle[name]);
  await handle.close();
  for (const name of ["open", "rename", "rm", "mkdir"]) files[name] = counted(files[name]);
  const store = {
    get: folderOnly.get,
    async write(entries) {
      // A write makes three calls for each entry, one to move it into place, and ten of its own.
      if (entries.length > 2 && --writesLeft === 0) fatalCall = calls + 1 + Number(share) * (4 * entries.length + 9);
      await folderOnly.write(entries);
      if (fatalCall < Infinity) process.kill(process.pid, "SIGKILL");
    },
  };
  const host = hostWorld(await loadWorld(store, { workers: 0 }), { store, limits: { editsPerSecond: 1000 } });
  host.add({ send: (bytes) => process.send(bytes), onMessage: (listener) => process.on("message", listener) });
  process.send("ready");
`;

test("a host that is killed a hundred times while it writes loses no confirmed edit, and makes none twice", async () => {
  const script = await buildScript(HOST);
  onTestFinished(script.remove);
  const folder = join(script.folder, "world");
  /** It gets each confirmed edit once. */
  const confirmed = await copyOf(TINY);
  await confirmed.saveTo(folderStore(folder));
  const random = randomFor("kills");
  const start = async (writes: number) => {
    const child = fork(script.path, [folder, String(writes), String(random.float())], {
      serialization: "advanced",
      execArgv: [],
    });
    onTestFinished(() => void child.kill());
    const closed = once(child, "close");
    await Promise.race([once(child, "message"), closed]);
    const channel: Channel = {
      send: (bytes) => child.send(bytes, () => {}),
      onMessage: (listener) => child.on("message", listener),
    };
    return { channel, closed };
  };

  let guest!: Guest;
  const answers: Answer[] = [];
  let made = 0;
  /** Each raises one spot by a metre, so its height counts the edits that the world has. */
  const edit = () => {
    if (made++ % 2) guest.world.raise({ x: 0, z: 0, radius: 2, height: 1, edge: 0 });
    else guest.world.dig({ x: random.range(10, 60), z: random.range(10, 60), radius: 9, depth: 1 });
  };
  const bare = confirmed.heightAt(0, 0);
  const left = { draft: 0, committed: 0, unanswered: 0 };
  for (let kill = 0; kill < 100; kill++) {
    const { channel, closed } = await start(kill === 0 ? 3 : 1 + (kill % 3));
    if (kill > 0) guest.reconnect(channel).catch(() => {});
    else {
      guest = await joinWorld(channel, { workers: 0 });
      guest.onAnswer((answer) => (answers.push(answer), confirmed.applyEdit(answer.edit)));
    }
    const editing = setInterval(() => made < answers.length + 4 && edit(), 2);
    expect((await closed)[1]).toBe("SIGKILL");
    clearInterval(editing);
    const names = readdirSync(folder);
    left.draft += Number(names.includes("terrane-draft"));
    left.committed += Number(names.includes("terrane-committed"));
    const stored = await loadWorld(folderStore(folder), { workers: 0 });
    const raises = Math.round(stored.heightAt(0, 0) - bare);
    expect(raises, `kill ${kill}`).toBeGreaterThanOrEqual(Math.floor(answers.length / 2));
    expect(raises, `kill ${kill}`).toBeLessThanOrEqual(Math.floor(made / 2));
    left.unanswered += Number(raises > Math.floor(answers.length / 2));
  }
  await guest.reconnect((await start(Number.POSITIVE_INFINITY)).channel);

  expect(answers.map(({ refusal }) => refusal)).toEqual(Array.from({ length: made }, () => null));
  expect(made).toBeGreaterThan(200);
  const digest = await digestOf(confirmed);
  expect(await digestOf(guest.world)).toBe(digest);
  expect(await digestOf(await loadWorld(folderStore(folder), { workers: 0 }))).toBe(digest);
  // Kills fell before the moment of commit, after it, and between a saved edit and its answer.
  expect(Math.min(...Object.values(left)), JSON.stringify(left)).toBeGreaterThan(10);
}, 400_000);
