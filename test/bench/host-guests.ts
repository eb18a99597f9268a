// The guests of the host's benchmark. Each works its own plot and hears of all the others, which costs the host the most.
// They keep no world, or they would need more cores than there are. One more guest does, and must end with the host's.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { loadWorld } from "terrane";
import { joinWorld } from "terrane/net";
import { digestOf } from "../../src/math/checksums.js";
import { forkRandom } from "../../src/math/random.js";
import { Link } from "../../src/net/link.js";
import { fromGuest, type HostMessage, PROTOCOL } from "../../src/net/messages.js";
import { strokeAt } from "../support/players-edits.js";
import { socketChannel } from "../support/sockets.js";

const GUESTS = 64;
const EDIT_MS = 500;
/** Metres a side of a plot, and between two. Edits that covered ever more ground would rightly take ever more memory. */
const PLOT = 24;
const SPACING = 100;
/** Every so many edits, a guest leaves and a new one takes its plot. */
const EDITS_PER_VISIT = 1920;

const [port, landFile] = process.argv.slice(2);
const land = await loadWorld(readFileSync(landFile), { workers: 0 });
const [middleX, , middleZ] = land.spawnPoint();
const channel = () => socketChannel(connect(Number(port), "127.0.0.1"));
const waits: number[] = [];
let isStopped = false;

async function visit() {
  const sentAt: number[] = [];
  let answered = 0;
  let isLeaving = false;
  let synced = () => {};
  const link: Link = new Link(channel(), 1e9, {
    message({ value }) {
      const message = value as HostMessage;
      if (message.type === "welcome") link.send([fromGuest({ type: "sync" })]);
      if (message.type === "synced") synced();
      if (message.type !== "answer") return;
      if (message.refusal) throw new Error(message.refusal);
      waits.push(performance.now() - sentAt[answered++]);
    },
    frame: () => link.giveReceipt(link.incoming.length),
    closed: (reason) => isLeaving || (console.error(reason), process.exit(1)),
  });
  link.listen();
  link.send([fromGuest({ type: "hello", protocol: PROTOCOL, watch: null })]);
  await new Promise<void>((resolve) => (synced = resolve));
  return {
    send: (edit: unknown) =>
      link.send([fromGuest({ type: "edit", number: sentAt.push(performance.now()), answered, edit })]),
    async leave() {
      while (answered < sentAt.length) await sleep(50);
      isLeaving = true;
      link.close("The guest has left.");
    },
  };
}

async function play(guest: Awaited<ReturnType<typeof visit>>, k: number) {
  const random = forkRandom("bench", `guest ${k}`);
  const x = middleX + SPACING * ((k % 8) - 4);
  const z = middleZ + SPACING * (Math.floor(k / 8) - 4);
  let due = performance.now() + random.range(0, EDIT_MS);
  for (let count = (k * EDITS_PER_VISIT) / GUESTS + 1; !isStopped; count++, due += EDIT_MS) {
    await sleep(due - performance.now());
    guest.send(strokeAt(land, random, { x: x + random.range(0, PLOT), z: z + random.range(0, PLOT) }));
    if (count % EDITS_PER_VISIT === 0) guest = await guest.leave().then(visit);
  }
  await guest.leave();
}

const witness = await joinWorld(channel(), { workers: 0 });
const guests = await Promise.all(Array.from({ length: GUESTS }, visit));
await land.prefetch({ x: middleX, z: middleZ, radius: 6 * SPACING });
const playing = Promise.all(guests.map(play));
process.send("playing");
await once(process, "message");
isStopped = true;
await playing;
await witness.whenSettled();
waits.sort((a, b) => a - b);
const result = {
  digest: digestOf(await witness.world.save()),
  waits: [0.5, 0.99].map((share) => waits[Math.floor(share * waits.length)]),
};
process.send(result, () => process.exit(0));
