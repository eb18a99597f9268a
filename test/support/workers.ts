import { EventEmitter } from "node:events";
import type { Worker } from "node:worker_threads";
import { spawnWorker } from "../../src/jobs/spawn.js";

export interface Interference {
  /** Milliseconds to hold back each reply. */
  delay?: () => number;
  /** Called for each message to a worker; true kills the worker while it is at that job. */
  kills?: (message: { input?: { kind: string } }, worker: number) => boolean;
}

/** Real workers, with a relay between them and the pool that can be slow or deadly. */
export function meddledWorkers({ delay, kills }: Interference = {}) {
  const alive = new Set<Worker>();
  let started = 0;
  const createWorker = () => {
    const worker = spawnWorker() as Worker;
    const number = started++;
    const relay = new EventEmitter();
    let doomed = false;
    alive.add(worker);
    worker.on("message", (reply) => {
      if (doomed) return;
      if (delay && "output" in reply) setTimeout(() => relay.emit("message", reply), delay());
      else relay.emit("message", reply);
    });
    worker.on("error", (error) => relay.emit("error", error));
    worker.on("exit", (code) => {
      alive.delete(worker);
      relay.emit("exit", code);
    });
    return Object.assign(relay, {
      postMessage(message: unknown) {
        worker.postMessage(message);
        if (doomed || !kills?.(message as object, number)) return;
        doomed = true;
        void worker.terminate();
      },
      terminate: () => worker.terminate(),
      ref: () => worker.ref(),
      unref: () => worker.unref(),
    });
  };
  return { createWorker, options: { createWorker }, alive, started: () => started };
}
