import { messageOf, TerraneError } from "../errors.js";
import { buffersIn, nodeModule } from "./endpoint.js";
import type { Handler, Reply, Request } from "./protocol.js";

/** Runs a job, and gives each reply to it. */
export function* repliesTo(handler: Handler, id: number, input: unknown): Generator<Reply, void> {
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
    yield {
      id,
      error: { code: error instanceof TerraneError ? error.code : "worker-failed", message: messageOf(error) },
    };
  }
}

/** Makes this worker answer a pool. */
export function serve(handler: Handler): void {
  const parent = nodeModule("worker_threads")?.parentPort;
  const scope = globalThis as unknown as NonNullable<typeof parent> & Pick<Window, "addEventListener">;
  const receive = (message: unknown): void => {
    const request = message as Request;
    if ("briefing" in request) handler.brief(request.briefing);
    else
      for (const reply of repliesTo(handler, request.id, request.input))
        (parent ?? scope).postMessage(reply, [...buffersIn(reply)]);
  };
  if (parent) parent.on("message", receive);
  else scope.addEventListener("message", (event) => receive(event.data));
}
