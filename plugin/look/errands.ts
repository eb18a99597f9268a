import type { World } from "../../src/index.js";
import {
  discard,
  type JobInput,
  type JobOutput,
  type LookJob,
  liveWorld,
  type Ticket,
} from "../../src/streaming/index.js";
import type { Chore } from "../frame-budget.js";

/** Milliseconds before a job that failed is tried again. */
const RETRY_MS = 3000;

/** The look's own jobs for the workers. Their results wait here until a frame has time for them. */
export class Errands {
  private readonly world: World;
  private readonly tickets = new Set<Ticket<unknown>>();
  private readonly arrived: (() => void)[] = [];
  private readonly failed: { retryAt: number; retry(): void }[] = [];

  constructor(world: World) {
    this.world = world;
  }

  get pending(): number {
    return this.tickets.size + this.arrived.length + this.failed.length;
  }

  run<Kind extends LookJob>(
    kind: Kind,
    input: JobInput<Kind>,
    priority: number,
    take: (output: JobOutput<Kind>) => void,
  ): void {
    const ticket = liveWorld(this.world).workshop.request(kind, input, priority);
    this.tickets.add(ticket);
    ticket.result.then(
      (output) => this.tickets.delete(ticket) && output && this.later(() => take(output)),
      // The streamer reports broken workers; here it is enough to try again.
      () =>
        this.tickets.delete(ticket) &&
        this.failed.push({ retryAt: performance.now() + RETRY_MS, retry: () => this.run(kind, input, priority, take) }),
    );
  }

  /** Frees a result that has been used. */
  discard(output: unknown): void {
    discard(this.world, output);
  }

  later(step: () => void): void {
    this.arrived.push(step);
  }

  update(chore: Chore): void {
    if (this.failed.length > 0 && this.failed[0].retryAt < performance.now()) this.failed.shift()?.retry();
    while (this.arrived.length > 0 && chore.start()) {
      this.arrived.shift()?.();
      chore.finish();
    }
  }

  dispose(): void {
    for (const ticket of this.tickets) ticket.cancel();
    this.tickets.clear();
    this.arrived.length = 0;
    this.failed.length = 0;
  }
}
