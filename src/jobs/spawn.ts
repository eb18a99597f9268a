import source from "virtual:terrane-worker";
import type { WorkerLike } from "./endpoint.js";
import { nodeModule } from "./node-modules.js";

/** More would make chunks faster than frames can upload them, and each one costs memory. */
const MAX_DEFAULT_WORKERS = 4;

/**
 * Whether to use Node's worker threads. Bun and Deno also have web workers, but Bun's keep the process alive, and
 * Deno's run no classic script.
 */
function hasThreads(): boolean {
  return typeof Worker === "undefined" || "Bun" in globalThis || "Deno" in globalThis;
}

/** One fewer than the cores, which leaves one for the game; 0 where there are no workers. */
export function defaultWorkerCount(): number {
  const cores = hasThreads()
    ? nodeModule("os")?.availableParallelism()
    : (globalThis.navigator?.hardwareConcurrency ?? 2);
  return cores === undefined ? 0 : Math.max(1, Math.min(cores - 1, MAX_DEFAULT_WORKERS));
}

/** A worker's garbage dies within a job, so a small nursery is enough, and saves memory. */
const NODE_LIMITS = { maxYoungGenerationSizeMb: 6 };

let sourceUrl: string | undefined;

/** The script travels inside the package as text, so no bundler has to find a second file. */
export function spawnWorker(): WorkerLike {
  const threads = hasThreads() ? nodeModule("worker_threads") : undefined;
  // The parent's flags, such as --input-type, are not meant for this script.
  if (threads) return new threads.Worker(source, { eval: true, execArgv: [], resourceLimits: NODE_LIMITS });
  // Never revoked: some browsers read it only after the constructor has returned.
  sourceUrl ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  return new Worker(sourceUrl, { name: "terrane" });
}
