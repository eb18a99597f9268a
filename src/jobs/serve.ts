import { buffersIn } from "./endpoint.js";
import { nodeModule } from "./node-modules.js";
import { type Handler, type JobReply, type Reply, type Request, toSentError } from "./protocol.js";

/** Runs a job, and gives each reply to it. */
function* repliesTo(handler: Handler, id: number, input: unknown): Generator<JobReply, void> {
  const startedAt = performance.now();
  try {
    const steps = handler.run(input);
    let step = steps.next();
    for (; !step.done; step = steps.next()) yield { id, progress: step.value };
    yield {
      id,
      output: step.value,
      tookMs: performance.now() - startedAt,
      sentAt: performance.now(),
      heldBytes: handler.heldBytes(),
    };
  } catch (error) {
    yield { id, error: toSentError(error) };
  }
}

/**
 * Runs the jobs that a pool sends. A job runs at once to its end or its first `yield`. After that it takes turns with
 * other paused jobs.
 */
export class JobRunner {
  private readonly paused = new Map<number, Generator<JobReply, void>>();
  private readonly handler: Handler;
  private readonly reply: (reply: Reply) => void;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(handler: Handler, reply: (reply: Reply) => void) {
    this.handler = handler;
    this.reply = reply;
  }

  receive(request: Request): void {
    if ("update" in request) this.applyUpdate(request.update);
    else if ("id" in request) this.step(request.id, repliesTo(this.handler, request.id, request.input));
    else if (this.paused.delete(request.cancel))
      this.reply({ id: request.cancel, error: { code: "aborted", message: "The job was cancelled." } });
  }

  close(): void {
    this.paused.clear();
    clearTimeout(this.timer);
  }

  /** It catches errors and sends them back, because a page would get an uncaught one without its stack. */
  private applyUpdate(update: unknown): void {
    try {
      this.handler.syncState(update);
    } catch (error) {
      this.reply({ crash: toSentError(error) });
    }
  }

  private step(id: number, replies: Generator<JobReply, void>): void {
    const reply = replies.next().value as JobReply;
    this.paused.delete(id);
    if ("progress" in reply) this.paused.set(id, replies);
    this.resumeSoon();
    this.reply(reply);
  }

  private resumeSoon(): void {
    if (this.paused.size === 0) return;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      const [next] = this.paused;
      if (next) this.step(...next);
    });
  }
}

/** Makes this worker answer a pool. */
export function serve(handler: Handler): void {
  const parent = nodeModule("worker_threads")?.parentPort;
  const scope = globalThis as unknown as NonNullable<typeof parent> & Pick<Window, "addEventListener">;
  const runner = new JobRunner(handler, (reply) => (parent ?? scope).postMessage(reply, [...buffersIn(reply)]));
  if (parent) parent.on("message", (message) => runner.receive(message as Request));
  else scope.addEventListener("message", (event) => runner.receive(event.data));
}
