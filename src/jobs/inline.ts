import type { Endpoint } from "./endpoint.js";
import { type Handler, type Reply, type Request, toSentError } from "./protocol.js";
import { JobRunner } from "./serve.js";

/** Milliseconds of work after which the calling thread gets a turn. */
const SLICE_MS = 6;

/** Stands in for a worker, and does the jobs on the calling thread. */
export function inlineEndpoint(loading: Promise<Handler>, receive: (reply: Reply) => void): Endpoint {
  const waiting: Request[] = [];
  let runner: JobRunner | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let closed = false;
  const work = (): void => {
    for (const until = performance.now() + SLICE_MS; waiting.length > 0 && performance.now() < until; )
      runner?.receive(waiting.shift() as Request);
    timer = waiting.length > 0 ? setTimeout(work) : undefined;
  };
  return {
    send(message) {
      const request = message as Request;
      const start = (handler: Handler): void => {
        if (closed) return;
        runner ??= new JobRunner(handler, receive);
        waiting.push(request);
        timer ??= setTimeout(work);
      };
      loading.then(
        start,
        (cause: unknown) => "id" in request && receive({ id: request.id, error: toSentError(cause) }),
      );
    },
    setBusy() {},
    close() {
      closed = true;
      waiting.length = 0;
      runner?.close();
      clearTimeout(timer);
    },
  };
}
