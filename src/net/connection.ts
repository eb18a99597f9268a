// The host's end of the connection with one guest.
import { messageOf } from "../errors.js";
import type { Box } from "../ground/area.js";
import type { World } from "../index.js";
import { nextTask } from "../math/steps.js";
import { type Outcome, refused, type Verdict } from "./answer.js";
import type { Commits } from "./commits.js";
import { type GuestLimits, MAX_UNANSWERED, MESSAGES_PER_SECOND, RateLimit, WORK_MS_PER_SECOND } from "./limits.js";
import { type Channel, Link } from "./link.js";
import { Listeners } from "./listeners.js";
import { Loop } from "./loop.js";
import { checkGuestMessage, fromHost, type GuestMessage, type Hello } from "./messages.js";
import { Outbox } from "./outbox.js";
import { changesFeatures, packRegions, prefetchFor, sendable } from "./places.js";
import type { Regions } from "./regions.js";
import { type Made, Replica } from "./replica.js";
import type { CheckedEdit, Rules } from "./rules.js";
import type { Session, Sessions } from "./sessions.js";

/** What all of a host's connections share. */
export interface Shared<Player> {
  world: World;
  epoch: string;
  limits: Required<GuestLimits>;
  rules: Rules<Player>;
  regions: Regions;
  sessions: Sessions;
  commits: Commits;
  outcomes: Listeners<[Outcome, Player]>;
  land(): Promise<{ bytes: Uint8Array; digest: string; spawn: { x: number; z: number } }>;
}

/** A message is an edit and at most so many bytes more. */
const MESSAGE_OVERHEAD = 100;
/** Milliseconds of catching up, after which the other guests get a turn. */
const SLICE_MS = 3;
/** Unless the guest has just caught up, a checkpoint is sent only after so many bytes. */
const CHECKPOINT_BYTES = 2000;

type Request = Exclude<GuestMessage, { type: "watch" }>;

export class GuestConnection<Player> {
  readonly drops = new Listeners<[string]>("onDrop");
  /** It takes no more edits, because the host is closing. */
  isPaused = false;
  private readonly host: Shared<Player>;
  private readonly player: Player;
  private readonly link: Link;
  private readonly outbox: Outbox;
  private readonly messageRate = new RateLimit(MESSAGES_PER_SECOND);
  private readonly editRate: RateLimit;
  private readonly workRate = new RateLimit(WORK_MS_PER_SECOND);
  /** What the guest has asked for, and has not been answered. The first is being served. */
  private readonly requests: Request[] = [];
  private hasGreeted = false;
  private joined: { session: Session; replica: Replica } | null = null;
  private isSyncing = false;
  /** Whether the next edit that the world reports is this guest's own. */
  private isEditing = false;
  private checkpointDue = 0;
  private stall = { what: "", seconds: 0 };
  private readonly serving: Loop;
  private readonly catchingUp: Loop;

  constructor(host: Shared<Player>, channel: Channel, player: Player) {
    const { editBytes, editsPerSecond } = host.limits;
    this.host = host;
    this.player = player;
    this.editRate = new RateLimit(editsPerSecond);
    this.link = new Link(channel, editBytes + MESSAGE_OVERHEAD, {
      message: ({ value }) => this.receive(checkGuestMessage(value)),
      frame: (kind) => (kind === "receipt" ? this.outbox.flush() : kind === "fragment" && this.count()),
      closed: (reason) => {
        if (this.joined) host.sessions.release(this.joined.session);
        this.joined = null;
        this.requests.length = 0;
        this.drops.call(reason);
      },
    });
    this.outbox = new Outbox(this.link, host.commits, {
      committing: () => this.addCheckpoint(),
      sent: () => this.wake(),
    });
    const fail = (error: unknown): void => this.drop(messageOf(error));
    const hasRoom = (): boolean => !this.isPaused && !this.outbox.isFull;
    this.serving = new Loop(
      () => hasRoom() && this.requests.length > 0,
      () => this.serve(this.requests[0]),
      fail,
    );
    this.catchingUp = new Loop(
      () => hasRoom() && this.joined !== null && (this.isSyncing || this.joined.replica.mayLackAny),
      () => this.catchUp(),
      fail,
    );
  }

  listen(): void {
    this.link.listen();
  }

  drop(reason: string): void {
    this.link.close(reason);
  }

  /** Call for every edit of the world. */
  hear(made: Made): void {
    const { isEditing, joined } = this;
    this.isEditing = false;
    const message = isEditing || this.outbox.isFarBehind ? null : joined?.replica.messageFor(made);
    if (message) this.outbox.push(message);
    joined?.replica.record(made, isEditing || Boolean(message));
    this.catchingUp.wake();
  }

  /** Call at even intervals. They are counted, and no clock is read, so that a host that was paused blames no guest. */
  tick(seconds: number): void {
    const { timeout } = this.host.limits;
    const wait = this.joined ? this.outbox.wait : { cause: this.hasGreeted ? "store" : "hello", progress: 0 };
    const what = wait ? `${wait.cause} ${wait.progress}` : "";
    this.stall = { what, seconds: wait && what === this.stall.what ? this.stall.seconds + seconds : 0 };
    if (this.stall.seconds < timeout) return;
    if (wait?.cause === "hello") this.drop(`The guest has not asked to join for ${timeout} s.`);
    else if (wait?.cause === "store") this.drop(`The host has not been able to use its store for ${timeout} s.`);
    else this.drop(`The guest is too slow: it has taken nothing of what was sent to it for ${timeout} s.`);
  }

  private wake(): void {
    this.serving.wake();
    this.catchingUp.wake();
  }

  private count(): void {
    if (!this.messageRate.take(1))
      throw new Error(`The guest sends more than ${MESSAGES_PER_SECOND} messages a second besides its edits.`);
  }

  private receive(message: GuestMessage): void {
    if (message.type === "hello" ? this.hasGreeted : !this.joined)
      throw new Error(`The guest sent "${message.type}" out of turn.`);
    this.hasGreeted = true;
    if (message.type !== "edit") this.count();
    if (message.type === "watch") this.joined?.replica.setWatch(message.watch);
    else if (this.requests.push(message) > MAX_UNANSWERED + 1)
      throw new Error(`The guest sent more than ${MAX_UNANSWERED} edits without waiting for an answer.`);
    this.wake();
  }

  /** Runs work on the guest's behalf, and charges it with the time. */
  private timed<Result>(work: () => Result): Result {
    const start = performance.now();
    try {
      return work();
    } finally {
      this.workRate.take(performance.now() - start);
    }
  }

  private async serve(request: Request): Promise<void> {
    await nextTask();
    if (request.type === "hello") await this.welcome(request);
    else if (request.type === "edit") await this.serveEdit(request);
    else this.isSyncing = true;
    this.requests.shift();
    this.catchingUp.wake();
  }

  private async welcome({ watch, resume }: Hello): Promise<void> {
    const { epoch, sessions, regions, limits } = this.host;
    const [land] = await Promise.all([this.host.land(), sessions.load(resume?.ticket)]);
    if (!this.link.isOpen) return;
    if (resume && resume.land !== land.digest) throw new Error("The host has another world now. Join it anew.");
    const answered = resume?.answered ?? 0;
    const session = sessions.open(resume?.ticket, answered, () => this.drop("The guest has connected again."));
    const replica = new Replica(regions, land.spawn);
    this.joined = { session, replica };
    replica.setWatch(watch);
    if (resume?.epoch === epoch && resume.checkpoint) replica.resumeFrom(resume.checkpoint);
    const { slot, secret, handled, answers } = session;
    const blob = !resume ? land.bytes : resume.epoch === epoch ? undefined : packRegions(regions.all);
    const { editBytes } = limits;
    this.outbox.push(
      fromHost(
        { type: "welcome", resume: { land: land.digest, epoch, ticket: { slot, secret } }, handled, editBytes },
        blob,
      ),
    );
    // The guest cannot repeat these edits, since others have followed. It gets their outcome.
    for (const { verdict, bounds } of answers.slice(answers.length - (handled - answered)))
      this.outbox.push(...replica.snapshotsFor(bounds), fromHost({ type: "answer", ...verdict }));
  }

  private async serveEdit({ number, answered, edit }: Extract<Request, { type: "edit" }>): Promise<void> {
    const { world, rules, sessions } = this.host;
    this.editRate.take(1);
    await Promise.all([this.editRate.whenPaid(), this.workRate.whenPaid()]);
    const { joined } = this;
    const isWanted = (): boolean => this.link.isOpen && !this.isPaused;
    if (!joined || !isWanted()) return;
    const { session, replica } = joined;
    if (number !== session.handled + 1 || number <= answered || number > answered + MAX_UNANSWERED)
      throw new Error(`The guest sent its edit ${number} out of turn.`);
    const answer = (verdict: Verdict, bounds?: Box): void => {
      session.handled = number;
      session.answers = [...session.answers, { verdict, bounds }].slice(answered - number);
      sessions.changed(session);
      this.outbox.push(fromHost({ type: "answer", ...verdict }));
    };
    try {
      const checked = this.timed(() => rules.check(edit, this.player));
      await prefetchFor(world, checked.edit, checked.bounds);
      if (isWanted()) this.timed(() => this.make(checked, replica, answer));
    } catch (error) {
      answer(refused(messageOf(error)));
    }
  }

  /** It throws the reason for a refusal. */
  private make(checked: CheckedEdit, replica: Replica, answer: (verdict: Verdict, bounds?: Box) => void): void {
    const { world, rules, outcomes } = this.host;
    const { edit } = checked;
    const object = rules.admit(checked, this.player);
    const bounds = changesFeatures(edit, checked.bounds) ? undefined : sendable(checked.bounds);
    // With these, the guest's own edit gives it the host's ground.
    this.outbox.push(...replica.snapshotsFor(bounds));
    // The batch holds back the world's listeners, so the answer comes before any edit that they make.
    const result = world.batch(() => {
      const moved = world.applyEdit(edit);
      this.isEditing = true;
      answer({ refusal: null, result: moved, object }, bounds);
      return moved;
    });
    outcomes.call({ edit, ...structuredClone({ result, object }) }, this.player);
  }

  private async catchUp(): Promise<void> {
    await Promise.all([nextTask(), this.workRate.whenPaid()]);
    const replica = this.joined?.replica;
    if (!replica) return;
    this.timed(() => {
      for (const end = performance.now() + SLICE_MS; performance.now() < end && !this.outbox.isFull; ) {
        const snapshot = replica.nextSnapshot();
        if (!snapshot) break;
        this.outbox.push(snapshot);
        this.checkpointDue = 0;
      }
    });
    if (!this.isSyncing || replica.mayLackAny) return;
    this.isSyncing = false;
    this.outbox.push(fromHost({ type: "synced" }));
  }

  private addCheckpoint(): void {
    const { outgoing } = this.link;
    if (!this.joined || this.joined.replica.mayLackAny || outgoing.length < this.checkpointDue) return;
    outgoing.write(fromHost({ type: "checkpoint", ...this.joined.replica.checkpoint }));
    this.checkpointDue = outgoing.length + CHECKPOINT_BYTES;
  }
}
