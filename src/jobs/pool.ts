import type { TerraneError } from "../errors.js";
import { buffersIn, type Endpoint } from "./endpoint.js";
import { fromSentError, type Reply, toSentError } from "./protocol.js";
import { JobQueue, type Queued } from "./queue.js";
import { nextTask } from "../math/steps.js";
import type { Ticket } from "./ticket.js";

interface Job extends Queued, Ticket<unknown> {
  id: number;
  input: unknown;
  crashes: number;
  isCancelled: boolean;
  onProgress: ((progress: unknown) => void) | undefined;
  transfer: ArrayBuffer[];
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

export type Connect = (receive: (reply: Reply) => void, fail: (cause: unknown) => void) => Endpoint;
/**
 * Gives the state that one worker has not been sent yet, if there is any. Each worker has its own. Much state comes in
 * pieces, all but the last with `hasMore`.
 */
export type StateSync = () => { hasMore?: boolean } | null;

export interface JobOptions {
  lane?: number;
  onProgress?: (progress: unknown) => void;
  /** Buffers of the input that the worker takes over. The job then cannot be tried again. */
  transfer?: ArrayBuffer[];
}

interface Slot {
  endpoint: Endpoint | null;
  stateSync: StateSync | null;
  /** Not yet answered, oldest first. */
  jobs: Job[];
  /** Those of them that wait until the worker has all of the state. */
  unsent: Job[];
  heldBytes: number;
  /** Ticks of the watchdog since it last answered or began to work. */
  silentTicks: number;
  /**
   * How far its clock is behind this thread's, judged by its quickest reply. The wall clock can jump, so it cannot be
   * used.
   */
  clockOffset: number;
  /** Runs while it has jobs. */
  watchdog: ReturnType<typeof setInterval> | undefined;
}

const MAX_CRASHES = 3;
const MAX_DISCARDED = 256;
const MAX_IN_FLIGHT = 48;
/**
 * The watchdog counts ticks and does not read a clock, because a clock runs on while a tab and its workers are
 * suspended.
 */
const TICK_MS = 10_000;
/** A browser gives no sign when a worker is killed, so one that stays silent for two minutes counts as dead. */
const MAX_SILENT_TICKS = 12;

function crashError(cause: unknown): TerraneError {
  const { message, stack } = toSentError(cause);
  return fromSentError(
    { code: "worker-failed", message: `A worker died ${MAX_CRASHES} times on one job: ${message}`, stack },
    { cause },
  );
}

/** Runs jobs on workers, most urgent first. A worker that dies is replaced, and its job tried again. */
export class Pool {
  /** All the time that this thread has spent on replies and on sending jobs, in milliseconds. */
  handlingMs = 0;
  private readonly queue = new JobQueue<Job>();
  private readonly slots: Slot[];
  private readonly connect: Connect;
  private readonly createStateSync: () => StateSync;
  private readonly discarded: ArrayBuffer[] = [];
  private nextId = 0;
  /** A running mean of how long a job takes. */
  private jobMs = 20;
  /** A running mean of how long a reply waits for this thread. */
  private lagMs = 0;
  private dispatchDue = false;
  private closed: TerraneError | null = null;

  constructor(size: number, connect: Connect, createStateSync: () => StateSync) {
    this.connect = connect;
    this.createStateSync = createStateSync;
    this.slots = Array.from({ length: size }, () => ({
      endpoint: null,
      stateSync: null,
      jobs: [],
      unsent: [],
      heldBytes: 0,
      silentTicks: 0,
      clockOffset: 0,
      watchdog: undefined,
    }));
  }

  get pending(): number {
    return this.slots.reduce((sum, slot) => sum + slot.jobs.length, this.queue.size);
  }

  get heldBytes(): number {
    return this.slots.reduce((sum, slot) => sum + slot.heldBytes, 0);
  }

  submit<Output>(
    input: unknown,
    priority: number,
    { lane = 0, onProgress, transfer = [] }: JobOptions = {},
  ): Ticket<Output> {
    let resolve!: Job["resolve"];
    let reject!: Job["reject"];
    const result = new Promise((...settlers) => ([resolve, reject] = settlers));
    const cancel = (): void => {
      job.isCancelled = true;
      this.queue.remove(job);
      resolve(null);
    };
    const job: Job = {
      id: this.nextId++,
      input,
      priority,
      lane,
      crashes: 0,
      isCancelled: false,
      onProgress,
      transfer,
      result,
      resolve,
      reject,
      cancel,
    };
    if (this.closed) reject(this.closed);
    else this.queue.add(job);
    this.dispatchSoon();
    return job as Ticket<Output>;
  }

  /** Stops the workers, and fails every job with `reason`. */
  close(reason: TerraneError): void {
    this.closed ??= reason;
    for (const job of [...this.queue.drain(), ...this.slots.flatMap((slot) => this.stopWorker(slot))])
      job.reject(reason);
  }

  /** A new one starts for the next job. */
  stopIdleWorkers(): void {
    if (this.queue.size > 0) return;
    for (const slot of this.slots) if (slot.jobs.length === 0) this.stopWorker(slot);
  }

  /**
   * Takes buffers that came from a worker and that nothing will read again, and transfers them to a worker with the
   * next job. If they were left to the garbage collector, they would trigger a full collection of the game's heap every
   * second or so.
   */
  discard(buffers: Iterable<ArrayBuffer>): void {
    for (const buffer of buffers)
      if (buffer.byteLength > 0 && this.discarded.length < MAX_DISCARDED && !this.discarded.includes(buffer))
        this.discarded.push(buffer);
  }

  throwIfClosed(): void {
    if (this.closed) throw this.closed;
  }

  /** Dispatches in a microtask, so that the rest of a batch is in the queue to choose from. */
  private dispatchSoon(): void {
    if (this.dispatchDue) return;
    this.dispatchDue = true;
    void Promise.resolve().then(() => {
      const start = performance.now();
      this.dispatchDue = false;
      this.dispatch();
      this.handlingMs += performance.now() - start;
    });
  }

  /** Sends waiting jobs to the workers that have room. This also happens by itself just after `submit`. */
  dispatch(): void {
    // Enough to keep a worker busy while this thread draws a frame, however slow the frames are.
    const depth = Math.min(2 + Math.floor((2 * this.lagMs) / this.jobMs), MAX_IN_FLIGHT);
    for (let held = 0; held < depth; held++) {
      for (let index = 0; index < this.slots.length; index++) {
        if (this.slots[index].jobs.length > held) continue;
        const job = this.queue.take(index / this.slots.length, (index + 1) / this.slots.length);
        if (!job) return;
        this.send(this.slots[index], job);
      }
    }
  }

  private send(slot: Slot, job: Job): void {
    slot.jobs.push(job);
    if (slot.unsent.push(job) === 1) this.sendStateAndJobs(slot);
  }

  private sendStateAndJobs(slot: Slot): void {
    try {
      const endpoint = slot.endpoint ?? this.start(slot);
      const update = slot.stateSync?.();
      if (update) endpoint.send({ update }, []);
      if (update?.hasMore) void nextTask().then(() => slot.endpoint === endpoint && this.sendStateAndJobs(slot));
      else
        for (const { id, input, transfer } of slot.unsent.splice(0))
          endpoint.send({ id, input }, [...transfer, ...this.discarded.splice(0)]);
      if (slot.watchdog === undefined) this.startWatchdog(slot);
    } catch (cause) {
      this.handleCrash(slot, cause);
    }
  }

  private start(slot: Slot): Endpoint {
    const endpoint: Endpoint = this.connect(
      (reply) => slot.endpoint === endpoint && this.receive(slot, reply),
      (cause) => slot.endpoint === endpoint && this.handleCrash(slot, cause),
    );
    slot.endpoint = endpoint;
    slot.stateSync = this.createStateSync();
    slot.clockOffset = Number.POSITIVE_INFINITY;
    return endpoint;
  }

  private startWatchdog(slot: Slot): void {
    slot.silentTicks = 0;
    slot.watchdog = setInterval(() => {
      if (++slot.silentTicks > MAX_SILENT_TICKS) this.handleCrash(slot, new Error("it stopped answering"));
    }, TICK_MS);
    slot.endpoint?.setBusy(true);
  }

  private stopWatchdog(slot: Slot): void {
    clearInterval(slot.watchdog);
    slot.watchdog = undefined;
    slot.endpoint?.setBusy(false);
  }

  private receive(slot: Slot, reply: Reply): void {
    if ("crash" in reply) return this.handleCrash(slot, fromSentError(reply.crash));
    const job = slot.jobs.find(({ id }) => id === reply.id);
    if (!job) return;
    const now = performance.now();
    slot.silentTicks = 0;
    if ("progress" in reply) {
      // A job that reports progress has paused, and so can be stopped.
      if (job.isCancelled) slot.endpoint?.send({ cancel: job.id }, []);
      else job.onProgress?.(reply.progress);
      return;
    }
    slot.jobs.splice(slot.jobs.indexOf(job), 1);
    if ("error" in reply) job.reject(fromSentError(reply.error));
    else {
      slot.heldBytes = reply.heldBytes;
      this.jobMs += 0.1 * (Math.min(Math.max(reply.tookMs, 2), 100) - this.jobMs);
      slot.clockOffset = Math.min(slot.clockOffset, now - reply.sentAt);
      this.lagMs += 0.2 * (now - reply.sentAt - slot.clockOffset - this.lagMs);
      if (job.isCancelled) this.discard(buffersIn(reply.output));
      else job.resolve(reply.output);
    }
    this.dispatch();
    if (slot.jobs.length === 0) this.stopWatchdog(slot);
    this.handlingMs += performance.now() - now;
  }

  private stopWorker(slot: Slot): Job[] {
    const { endpoint, jobs } = slot;
    clearInterval(slot.watchdog);
    Object.assign(slot, { endpoint: null, stateSync: null, jobs: [], unsent: [], heldBytes: 0, watchdog: undefined });
    endpoint?.close();
    return jobs;
  }

  private handleCrash(slot: Slot, cause: unknown): void {
    const jobs = this.stopWorker(slot);
    for (const job of jobs) {
      // Only the job that was running can be to blame.
      const isRetried = job.transfer.length === 0 && (job !== jobs[0] || ++job.crashes < MAX_CRASHES);
      if (isRetried) this.queue.add(job);
      else job.reject(crashError(cause));
    }
    this.dispatchSoon();
  }
}
