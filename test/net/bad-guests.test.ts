import { type Host, hostWorld } from "terrane/net";
import type { World } from "terrane";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { joinBytes } from "../../src/math/bytes.js";
import { Link } from "../../src/net/link.js";
import { encode } from "../../src/net/stream.js";
import { join, plugIn } from "../support/channels.js";
import { memoryStore } from "../support/stores.js";
import { copyOf, digestOf, randomFor, TINY } from "../support/worlds.js";

let world: World;
let host: Host<string>;
let bystander: Awaited<ReturnType<typeof join>>;
beforeAll(async () => {
  world = await copyOf(TINY);
  host = hostWorld(world);
  bystander = await join(host, "bystander");
});
afterAll(() => host.dispose());

async function expectOthersPlayOn() {
  bystander.world.dig({ x: 0, z: 0, radius: 3, depth: 0.1 });
  await bystander.guest.whenSettled();
  expect(bystander.answers.at(-1)!.refusal).toBeNull();
  expect(await digestOf(bystander.world)).toBe(await digestOf(world));
}

const HELLO = { type: "hello", protocol: 1, watch: null };
const DIG = { type: "dig", x: 50, z: 0, radius: 2, depth: 0.1 };
const editMessage = (number: number, edit: unknown = DIG) => ({ type: "edit", number, answered: 0, edit });
const frameOf = (...messages: object[]) =>
  joinBytes([Uint8Array.of(0xd1), ...messages.flatMap((each) => encode(each))]);

/** A guest that has been welcomed, and then sends whatever the test likes. */
async function handMade(to = host, hello: object = HELLO) {
  const line = plugIn(to, "stranger");
  const heard = [];
  const link: Link = new Link(line.guest, 1e9, {
    message: ({ value }) => heard.push(value as never),
    frame: () => link.giveReceipt(link.incoming.length),
    closed: (reason) => heard.push({ type: "closed", reason }),
  });
  link.listen();
  link.send([encode(hello)]);
  await vi.waitFor(() => expect(heard).not.toEqual([]), 20_000);
  return { line, link, heard };
}

const times = <Item>(count: number, make: (k: number) => Item) => Array.from({ length: count }, (_, k) => make(k));
const receipt = (length: number) => joinBytes([Uint8Array.of(0xd2), new Uint8Array(Float64Array.of(length).buffer)]);

test.each<[string, unknown[], RegExp]>([
  ["text", ["dig"], /delivered "dig", and not a Uint8Array/],
  ["an empty frame", [new Uint8Array(0)], /not Terrane's/],
  ["a long frame", [new Uint8Array(20_000).fill(0xd1)], /20000 bytes at once/],
  ["a message that claims to be huge", [Uint8Array.of(0xd1, 0, 0, 0, 99, 0, 0, 0, 0)], /may have only 64100/],
  ["an empty message", [Uint8Array.of(0xd1, 0, 0, 0, 0, 0, 0, 0, 0)], /is empty/],
  ["no JSON", [Uint8Array.of(0xd1, 1, 0, 0, 0, 0, 0, 0, 0, 123)], /not JSON/],
  ["a host's message", [frameOf({ type: "region" })], /message.type is "region"/],
  ["a second hello", [frameOf(HELLO)], /"hello" out of turn/],
  ["a watch that is no disc", [frameOf({ type: "watch", watch: { x: 0, z: null, radius: 1 } })], /watch.z is null/],
  ["an edit twice", [frameOf(editMessage(1), editMessage(1))], /edit 1 out of turn/],
  ["too many edits at once", [frameOf(...times(70, (k) => editMessage(k + 1)))], /more than 64 edits/],
  ["a receipt for what it never got", [receipt(1e9)], /receipt does not fit/],
  ["a flood of small frames", times(30_000, () => Uint8Array.of(0xd1)), /more than 500 messages a second/],
  [
    "a flood of watches",
    times(200, () => frameOf(...times(400, () => ({ type: "watch", watch: null })))),
    /more than 500/,
  ],
])("a guest that sends %s is dropped and told why", async (_, frames, reason) => {
  const { line, heard } = await handMade();
  for (const frame of frames) line.guest.send(frame as Uint8Array);
  expect(await line.dropped).toMatch(reason);
  await vi.waitFor(() => expect(heard.at(-1)).toEqual({ type: "closed", reason: line.reason }), 20_000);
  await expectOthersPlayOn();
});

test("a guest must say hello first, in the host's protocol", async () => {
  expect((await handMade(host, editMessage(1))).heard).toMatchObject([
    { reason: expect.stringMatching(/out of turn/) },
  ]);
  const newer = await handMade(host, { type: "hello", protocol: 2, other: 1 });
  expect(newer.line.reason).toMatch(/speaks protocol 2 and the host 1/);
});

test("an edit that is no edit is refused by its cause, and changes nothing", async () => {
  const digest = await digestOf(world);
  const { link, heard, line } = await handMade();
  const edits = [
    null,
    { type: "constructor" },
    { ...DIG, depth: "1" },
    { ...DIG, ["x".repeat(9000)]: 1 },
    JSON.parse(`{"type":"dig-area","depth":1,"area":${"[".repeat(2000)}${"]".repeat(2000)}}`),
    JSON.parse('{"type":"restore","area":{"x":0,"z":0,"radius":1},"__proto__":{"type":"dig"}}'),
    { type: "restore", area: { x: 0, z: 0, radius: 1e6 } },
    { type: "remove-scatter", id: 5 },
    { type: "apply-snapshot", snapshot: 5 },
    { type: "add-scatter", id: 5, species: "oak", x: 0, z: 0, height: 5, yaw: 0 },
  ];
  link.send(edits.map((edit, k) => encode(editMessage(k + 1, edit))));
  const refusals = () => heard.filter(({ type }) => type === "answer").map(({ refusal }) => refusal);
  await vi.waitFor(() => expect(refusals().length).toBe(edits.length), 20_000);
  expect(refusals()).toEqual(edits.map(() => expect.stringMatching(/^.{20,500}$/)));
  expect([await digestOf(world), line.reason]).toEqual([digest, null]);
});

test("a ticket with the wrong secret gets a session of its own", async () => {
  const victim = await handMade();
  const { resume } = victim.heard[0];
  const thief = await handMade(host, {
    ...HELLO,
    resume: { ...resume, ticket: { ...resume.ticket, secret: "?" }, answered: 0 },
  });
  expect(thief.heard[0].resume.ticket.slot).not.toBe(resume.ticket.slot);
  expect(victim.line.reason).toBeNull();
});

test("damaged streams end in a drop or an answer, and never stop the host", async () => {
  const random = randomFor("damaged streams");
  const lines = await Promise.all(times(60, () => handMade()));
  for (const { line } of lines) {
    const frame = frameOf(editMessage(1), { type: "watch", watch: { x: 1, z: 2, radius: 30 } }, { type: "sync" });
    for (let k = 0; k < 2; k++) frame[Math.floor(random.range(9, frame.length))] = random.range(32, 127);
    line.guest.send(frame);
  }
  await expectOthersPlayOn();
  expect(lines.filter(({ line }) => line.reason).length).toBeGreaterThan(30);
  for (const { line } of lines) line.connection.dispose();
  await expectOthersPlayOn();
});

test("edits past the rate wait their turn, and the other guests do not", async () => {
  const limited = hostWorld<string>(await copyOf(TINY), { limits: { editsPerSecond: 1 } });
  onTestFinished(() => limited.dispose());
  const hasty = await join(limited, "hasty");
  const calm = await join(limited, "calm");
  const order: string[] = [];
  limited.onEdit((_, player) => order.push(player));
  for (let k = 0; k < 500; k++) hasty.world.applyEdit(DIG as never);
  await vi.waitFor(() => expect(order.length).toBeGreaterThanOrEqual(6), 20_000);
  calm.world.applyEdit(DIG as never);
  await calm.guest.whenSettled();
  expect(order.indexOf("calm")).toBeLessThan(40);
  expect([order.length < 60, hasty.line.reason]).toEqual([true, null]);
});

test("a guest that stops reading is sent only a window's worth, is dropped, and can come back", async () => {
  const own = await copyOf(TINY);
  const strict = hostWorld<string>(own, { limits: { timeout: 5 } });
  onTestFinished(() => strict.dispose());
  const slow = await join(strict, "slow");
  const quick = await join(strict, "quick");
  const mute = plugIn(strict, "mute");
  slow.line.down.isHeld = true;
  const before = slow.line.down.bytes;
  for (let k = 0; k < 4000; k++) own.applyEdit({ ...DIG, x: (k * 7.7) % 300, z: k / 13 } as never);
  await quick.guest.whenSettled();
  expect(await slow.line.dropped).toMatch(/too slow.* 5 s/);
  expect(await mute.dropped).toMatch(/has not asked to join/);
  expect(slow.line.down.bytes - before).toBeLessThan(260_000);
  await slow.guest.reconnect(plugIn(strict, "slow").guest);
  const digest = await digestOf(own);
  expect([await digestOf(slow.world), await digestOf(quick.world), quick.line.reason]).toEqual([digest, digest, null]);
});

test("a host that cannot save, or a channel that cannot send, ends a connection with that reason", async () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  const store = memoryStore();
  const failing = hostWorld<string>(await copyOf(TINY), { store, limits: { timeout: 3 } });
  const first = await join(failing, "a");
  const second = await join(failing, "b");
  second.line.host.send = () => JSON.parse("{");
  first.world.applyEdit(DIG as never);
  expect(await second.line.dropped).toMatch(/channel could not send/);
  store.fault = "before";
  first.world.applyEdit(DIG as never);
  await expect(first.guest.whenSettled()).rejects.toThrow(/not been able to use its store/);
  await expect(failing.dispose()).rejects.toMatchObject({ code: "store-failed" });
});
