// A host with a store in a folder, and 64 guests in another process. `MINUTES=30 npm run bench -- host` runs it for longer.
import { fork } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createWorld, folderStore } from "terrane";
import { hostWorld } from "terrane/net";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";
import { digestOf } from "../../src/math/checksums.js";
import { buildScript } from "../support/script.js";
import { socketChannel } from "../support/sockets.js";
import { liveBytes, type Suite } from "./measure.js";

const MINUTES = Number(process.env.MINUTES ?? 2);
const SAMPLES = 6;

export const host: Suite = async () => {
  const script = await buildScript('import "./test/bench/host-guests.js";');
  const world = await createWorld({ generator: NEWEST_GENERATOR, seed: 42 });
  const landFile = join(script.folder, "land.terrane");
  writeFileSync(landFile, await world.save());
  const served = hostWorld(world, { store: folderStore(join(script.folder, "store")) });
  let edits = 0;
  served.onEdit(() => edits++);
  const server = createServer((socket) => {
    const connection = served.add(socketChannel(socket), null);
    connection.onDrop(() => socket.end());
    socket.on("close", () => connection.dispose());
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const guests = fork(script.path, [String((server.address() as AddressInfo).port), landFile], { execArgv: [] });
  guests.on("exit", (code) => code && process.exit(code));
  await once(guests, "message");

  const editsBefore = edits;
  const samples: { cores: number; megabytes: number }[] = [];
  for (let k = 0; k < SAMPLES; k++) {
    const start = performance.now();
    const before = process.cpuUsage();
    await sleep((60_000 * MINUTES) / SAMPLES);
    const { user, system } = process.cpuUsage(before);
    const cores = (user + system) / 1000 / (performance.now() - start);
    // Buffers are freed a little after the collection that finds them dead.
    liveBytes();
    samples.push({ cores, megabytes: liveBytes() / 1e6 });
  }
  const rate = (edits - editsBefore) / (60 * MINUTES);
  guests.send("stop");
  const [{ digest, waits }] = await once(guests, "message");
  if (digest !== digestOf(await world.save())) throw new Error("The guest's world is not the host's.");
  await served.dispose();
  world.dispose();
  server.close();
  script.remove();
  const list = (key: "cores" | "megabytes", digits: number) =>
    samples.map((each) => each[key].toFixed(digits)).join(", ");
  return [
    {
      measure: "A host's processor time, with 64 guests that each edit twice a second",
      value: Math.max(...samples.map(({ cores }) => cores)),
      unit: "cores",
      atMost: 0.5,
      detail: `the most of ${list("cores", 2)} over ${MINUTES} minutes, at ${rate.toFixed(0)} edits a second; an answer takes ${waits[0].toFixed(0)} ms, and 1 in 100 over ${waits[1].toFixed(0)} ms`,
    },
    {
      measure: "Its live memory at the end, against half way",
      value: samples[SAMPLES - 1].megabytes / samples[SAMPLES / 2 - 1].megabytes,
      unit: "times",
      atMost: 1.05,
      detail: `${list("megabytes", 1)} MB`,
    },
  ];
};
