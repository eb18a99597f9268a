import { type JobInput, type JobOutput, type RenderJob, type Ticket, type WorldAccess } from "../../src/adapter.js";
import type { BudgetedTask } from "./frame-budget.js";

/** Milliseconds before a job that failed is tried again. */
const RETRY_MS = 3000;

/** The renderer's jobs for the workers, and its other steps that can wait until a frame has time for them. */
export class BackgroundWork {
  private readonly core: WorldAccess;
  private readonly tickets = new Set<Ticket<unknown>>();
  private readonly awaited = new Set<Promise<unknown>>();
  private readonly steps: (() => void)[] = [];
  private readonly failed: { retryAt: number; retry(): void }[] = [];
  private readonly reported = new Set<RenderJob>();
  private readonly onError: (error: unknown) => void;

  constructor(core: WorldAccess, onError: (error: unknown) => void) {
    this.onError = onError;
    this.core = core;
  }

  get pending(): number {
    return this.tickets.size + this.awaited.size + this.steps.length + this.failed.length;
  }

  /**
   * Runs a job on a worker. A job that fails is retried until it succeeds, and the game is told of the first failure.
   */
  run<Kind extends RenderJob>(
    kind: Kind,
    input: JobInput<Kind>,
    priority: number,
    onResult: (output: JobOutput<Kind>) => void,
  ): void {
    const ticket = this.core.request(kind, input, priority);
    this.tickets.add(ticket);
    ticket.result.then(
      (output) => this.tickets.delete(ticket) && output && this.enqueue(() => onResult(output)),
      (error: unknown) => {
        if (!this.tickets.delete(ticket)) return;
        this.failed.push({
          retryAt: performance.now() + RETRY_MS,
          retry: () => this.run(kind, input, priority, onResult),
        });
        if (this.reported.has(kind)) return;
        this.reported.add(kind);
        this.onError(error);
      },
    );
  }

  /** Counts as pending until `work` is done. If it fails, `onError` is told. */
  await<Output>(work: Promise<Output>, onResult: (output: Output) => void): void {
    this.awaited.add(work);
    work.then(
      (output) => this.awaited.delete(work) && this.enqueue(() => onResult(output)),
      (error: unknown) => this.awaited.delete(work) && this.onError(error),
    );
  }

  /** Frees a result that has been used. */
  discard(output: unknown): void {
    this.core.discard(output);
  }

  /** Queues a step for a frame that has time for it. */
  enqueue(step: () => void): void {
    this.steps.push(step);
  }

  update(task: BudgetedTask): void {
    if (this.failed.length > 0 && this.failed[0].retryAt < performance.now()) this.failed.shift()?.retry();
    while (this.steps.length > 0 && task.start()) {
      this.steps.shift()?.();
      task.finish();
    }
  }

  dispose(): void {
    for (const ticket of this.tickets) ticket.cancel();
    this.tickets.clear();
    this.awaited.clear();
    this.steps.length = 0;
    this.failed.length = 0;
  }
}
