// A guest's end of the connection. The public methods are documented on `Guest`.
import * as v from "valibot";
import { messageOf, TerraneError } from "../errors.js";
import { squareOf } from "../ground/area.js";
import { type Disc, loadWorld, type RuntimeOptions, type World } from "../index.js";
import { nextTask } from "../math/steps.js";
import { checked, finite, only } from "../options/validate.js";
import { type Answer, refused, type Verdict } from "./answer.js";
import { type Channel, channelSchema, Link } from "./link.js";
import { Listeners } from "./listeners.js";
import { Loop } from "./loop.js";
import {
  type Checkpoint,
  discEntries,
  FARTHEST,
  fromGuest,
  type HostMessage,
  PROTOCOL,
  type Watch,
  type Welcome,
} from "./messages.js";
import { areaOfRegion, changesFeatures, prefetchFor, REGION_SIDE, regionKey, unpackRegions } from "./places.js";
import { Prediction, snapshotEdit } from "./prediction.js";
import { Uplink } from "./uplink.js";

/** A y is allowed and dropped, so that a game can write `{ ...hit.point, radius }`. */
export const watchSchema = v.nullable(
  v.pipe(
    only({ ...discEntries(FARTHEST), y: v.optional(finite) }),
    v.transform(({ y: _, ...disc }) => disc),
  ),
);

/** It allows for a save of the largest world. */
const MAX_MESSAGE_BYTES = 1e9;
/** The ground is made ready for so many messages at a time. */
const MESSAGES_AT_ONCE = 64;
/** A guest that watches everything is handed to the game after so many bytes of edits, in case it wants far fewer. */
const FIRST_BYTES = 100_000;
/** Metres around a region that `restore` must cover to leave nothing in it. */
const RESTORE_MARGIN = 2;

type Incoming = { message: HostMessage | { type: "closed"; reason: string }; blob: Uint8Array; end: number };

export class LiveGuest {
  /** Both are set by the first welcome, before a game gets the guest. */
  world!: World;
  private prediction!: Prediction;
  private readonly runtime: RuntimeOptions;
  private readonly uplink: Uplink;
  private readonly answers = new Listeners<[Answer]>("onAnswer");
  private readonly drops = new Listeners<[string]>("onDrop");
  private link: Link | null = null;
  /** The messages of the present link that have not been dealt with. */
  private inbox: Incoming[] = [];
  /** What to tell the host on coming back. */
  private last: (Welcome["resume"] & { checkpoint?: Checkpoint }) | null = null;
  /** Why there is no link. */
  private ending: TerraneError | null = null;
  /** While joining, it is told the bytes of each region. */
  private onRegion: ((bytes: number) => void) | null = null;
  private readonly reading = new Loop(
    () => this.inbox.length > 0,
    () => this.read(),
    (error) => this.fail(error),
  );

  constructor(watch: Watch, runtime: RuntimeOptions) {
    this.runtime = runtime;
    this.uplink = new Uplink(watch, () => this.prediction?.pending ?? []);
  }

  async join(channel: Channel): Promise<void> {
    const { signal } = this.runtime;
    const abort = (): void => this.end(new TerraneError("aborted", "Joining was aborted.", { cause: signal?.reason }));
    let bytes = 0;
    signal?.addEventListener("abort", abort);
    try {
      if (signal?.aborted) abort();
      else this.connect(channel);
      await new Promise<void>((resolve, reject) => {
        if (!this.uplink.watch) this.onRegion = (more) => (bytes += more) > FIRST_BYTES && resolve();
        this.whenSettled().then(resolve, reject);
      });
    } catch (error) {
      this.dispose();
      throw error;
    } finally {
      this.onRegion = null;
      signal?.removeEventListener("abort", abort);
    }
  }

  watch(area: Disc | null): void {
    this.uplink.watch = checked(watchSchema, area, "watch", "invalid-argument");
    this.uplink.flushSoon();
  }

  whenSettled(): Promise<void> {
    return this.ending ? Promise.reject(this.ending) : this.uplink.whenSynced();
  }

  onAnswer(listener: (answer: Answer) => void): () => void {
    return this.answers.add(listener);
  }

  onDrop(listener: (reason: string) => void): () => void {
    return this.drops.add(listener);
  }

  async reconnect(channel: Channel): Promise<void> {
    checked(channelSchema, channel, "reconnect: channel", "invalid-argument");
    if (this.ending?.code !== "disposed") this.connect(channel);
    await this.whenSettled();
  }

  dispose(): void {
    this.end(new TerraneError("disposed", "The guest was disposed."), "The guest has left.");
    this.world?.dispose();
  }

  private connect(channel: Channel): void {
    this.disconnect("The guest has connected again.");
    this.ending = null;
    const { inbox, last, uplink } = this;
    const link = new Link(channel, MAX_MESSAGE_BYTES, {
      message: ({ value, blob, end }) => void inbox.push({ message: value as HostMessage, blob, end }),
      // A long message needs receipts before it is whole.
      frame: () => (inbox.length === 0 ? link.giveReceipt(link.incoming.length) : this.reading.wake()),
      closed: (reason) => {
        inbox.push({ message: { type: "closed", reason }, blob: new Uint8Array(0), end: 0 });
        this.reading.wake();
      },
    });
    this.link = link;
    link.listen();
    const resume = last ? { ...last, answered: uplink.answered } : undefined;
    link.send([fromGuest({ type: "hello", protocol: PROTOCOL, watch: uplink.takeWatch(), resume })]);
  }

  private disconnect(reason: string, error?: TerraneError): void {
    const { link } = this;
    this.link = null;
    this.inbox = [];
    this.uplink.stop(error);
    link?.close(reason);
  }

  private end(error: TerraneError, reason = error.message): void {
    if (this.ending?.code === "disposed") return;
    this.ending = error;
    this.disconnect(reason, error);
  }

  private drop(reason: string, cause?: unknown): void {
    this.end(new TerraneError("disconnected", `The guest was dropped. ${reason}`, { cause }), reason);
    this.drops.call(reason);
  }

  private fail(error: unknown): void {
    if (!this.link) return;
    if (!this.last && error instanceof TerraneError) return this.end(error);
    // The world may now differ from the host's anywhere, so the next link must assume nothing of it.
    if (this.last) this.last.epoch = "";
    this.drop(`The guest could not follow the host: ${messageOf(error)}`, error);
  }

  private async read(): Promise<void> {
    const { inbox, link } = this;
    const [{ message: first, blob }] = inbox;
    const run = inbox.slice(0, MESSAGES_AT_ONCE).map(({ message }) => message);
    if (first.type === "welcome" && !this.last) await this.load(blob);
    await Promise.all(
      run.flatMap((each) => (each.type === "edit" ? [prefetchFor(this.world, each.edit, each.bounds)] : [])),
    );
    await nextTask();
    if (!link || inbox !== this.inbox) return;
    if (first.type === "closed") return this.drop(first.reason);
    const answers: Answer[] = [];
    let count = 0;
    try {
      this.prediction.rebase(() => {
        this.follow(inbox[count++], link, answers);
        return count < run.length && run[count].type !== "closed";
      });
    } finally {
      for (const answer of answers) this.answers.call(answer);
    }
    const done = inbox.splice(0, count);
    link.giveReceipt(inbox.length > 0 ? done[count - 1].end : link.incoming.length);
    this.uplink.flushSoon();
  }

  private async load(save: Uint8Array): Promise<void> {
    this.world = await loadWorld(save, this.runtime);
    if (this.ending) return this.world.dispose();
    this.prediction = new Prediction(this.world, () => this.uplink.flushSoon());
  }

  private follow({ message, blob }: Incoming, link: Link, answers: Answer[]): void {
    const { prediction, uplink } = this;
    const settle = (verdict: Verdict): void => {
      const { edit, isOvertaken } = prediction.settle(verdict.refusal === null);
      answers.push({ edit, ...verdict, overtaken: isOvertaken });
    };
    switch (message.type) {
      case "welcome":
        this.resume(message, blob, settle);
        return uplink.start(link, message.handled, message.editBytes);
      case "edit":
        return prediction.insert(message.edit, {
          bounds: message.bounds,
          isGlobal: changesFeatures(message.edit, message.bounds),
        });
      case "region":
        prediction.insert(snapshotEdit(blob), { bounds: squareOf(message, REGION_SIDE), isGlobal: false });
        return this.onRegion?.(blob.length);
      case "features":
        return prediction.insert(snapshotEdit(blob), { isGlobal: true });
      case "answer":
        settle({ refusal: message.refusal, result: message.result, object: message.object });
        uplink.answered++;
        return;
      case "checkpoint":
        if (this.last) this.last.checkpoint = { version: message.version, watch: message.watch };
        return;
      case "synced":
        return uplink.synced();
      default:
        throw new Error("it sent a message that this release does not know.");
    }
  }

  /** Brings the world and the pending edits into line with what the host still knows of them. */
  private resume(welcome: Welcome, regions: Uint8Array, settle: (verdict: Verdict) => void): void {
    const { last, prediction, uplink, world } = this;
    const isSameEpoch = last?.epoch === welcome.resume.epoch;
    this.last = { ...welcome.resume, checkpoint: isSameEpoch ? last.checkpoint : undefined };
    if (!last) return;
    if (last.ticket.secret !== welcome.resume.ticket.secret) {
      uplink.answered = 0;
      while (prediction.pending[0]?.wasSent)
        settle(refused("The host no longer knows whether it made the edit. The world is as the host has it."));
    }
    for (const each of prediction.pending.slice(0, welcome.handled - uplink.answered)) each.isSuperseded = true;
    if (isSameEpoch) return;
    // The host sends snapshots only of the regions that it knows to have held edits.
    const listed = new Set(unpackRegions(regions).map(regionKey));
    prediction.rewind({ isGlobal: true });
    for (const corner of world.editedSquares())
      if (!listed.has(regionKey(corner)))
        prediction.insert({ type: "restore", area: areaOfRegion(corner, RESTORE_MARGIN) }, { isGlobal: true });
  }
}
