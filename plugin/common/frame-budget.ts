/** In milliseconds. A step that takes longer was probably interrupted, so it counts as this long. */
const MAX_STEP_MS = 1;
/** A task's estimated cost rises faster than it falls, so that the estimate errs on the high side. */
const COST_RISE_RATE = 0.2;
const COST_FALL_RATE = 0.05;
const NOMINAL_FRAME_MS = 1000 / 60;
/** A frame longer than this, in milliseconds, gives a fixed fraction of its length, whatever the budget. */
const SLOW_FRAME_MS = 50;
const SLOW_FRAME_SHARE = 0.1;
const MAX_BUDGET_MS = 100;
/**
 * Fast flight normally leaves this many chunks missing. With more, the view is visibly unfinished and gets more time.
 */
const NORMAL_BACKLOG = 36;
const MAX_BACKLOG_FACTOR = 3;

/**
 * The milliseconds that a frame may use. Longer frames get more, so that streaming does not slow with the frame rate.
 */
export function frameBudgetMs(budgetMs: number, frameMs: number, missingChunks: number): number {
  const backlogFactor = Math.min(Math.max(missingChunks / NORMAL_BACKLOG, 1), MAX_BACKLOG_FACTOR);
  const frameFactor = Math.min(Math.max(frameMs, NOMINAL_FRAME_MS), SLOW_FRAME_MS) / NOMINAL_FRAME_MS;
  const share = frameMs > SLOW_FRAME_MS ? frameMs * SLOW_FRAME_SHARE : 0;
  return Math.min(Math.max(budgetMs * backlogFactor * frameFactor, share), MAX_BUDGET_MS);
}

/**
 * Shares a frame's time among tasks. A step starts only if it is likely to end in time. To prevent starvation, the task
 * that has waited longest always gets one step, and the others leave room for it.
 */
export class FrameBudget {
  private readonly tasks: BudgetedTask[] = [];
  private deadline = 0;
  private starved: BudgetedTask | null = null;
  private isUnused = true;

  task(): BudgetedTask {
    const task = new BudgetedTask(this);
    this.tasks.push(task);
    return task;
  }

  /** Starts a frame. `deadline` is a time by `performance.now()`. */
  beginFrame(deadline: number): void {
    this.deadline = deadline;
    this.starved = null;
    for (const task of this.tasks) {
      task.endFrame();
      if (task.framesWaited > (this.starved?.framesWaited ?? 0)) this.starved = task;
    }
    this.isUnused = this.starved === null;
  }

  /** Moves the deadline back, so that urgent work does not count against the frame's budget. */
  extend(ms: number): void {
    this.deadline += ms;
  }

  allows(task: BudgetedTask, now: number): boolean {
    if (task === this.starved || this.isUnused) {
      this.starved = null;
      this.isUnused = false;
      return true;
    }
    return now + task.stepMs + (this.starved?.stepMs ?? 0) < this.deadline;
  }
}

/** One kind of work that can be deferred, done in steps: `if (task.start()) { step(); task.finish(); }`. */
export class BudgetedTask {
  /** The estimated duration of a step. */
  stepMs = 0.2;
  /** Frames in a row in which it asked for time and got none. */
  framesWaited = 0;
  private hasAsked = false;
  private hasRun = false;
  private startedAt = 0;
  private readonly budget: FrameBudget;

  constructor(budget: FrameBudget) {
    this.budget = budget;
  }

  /** Whether a step may start now. */
  start(): boolean {
    this.hasAsked = true;
    this.startedAt = performance.now();
    return this.budget.allows(this, this.startedAt);
  }

  finish(): void {
    this.hasRun = true;
    const excess = Math.min(performance.now() - this.startedAt, MAX_STEP_MS) - this.stepMs;
    this.stepMs += (excess > 0 ? COST_RISE_RATE : COST_FALL_RATE) * excess;
  }

  endFrame(): void {
    this.framesWaited = this.hasAsked && !this.hasRun ? this.framesWaited + 1 : 0;
    this.hasAsked = false;
    this.hasRun = false;
  }
}
