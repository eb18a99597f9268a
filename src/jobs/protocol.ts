import type { TerraneErrorCode } from "../errors.js";

export type Request = { id: number; input: unknown } | { briefing: unknown } | { cancel: number };

export type Reply = { id: number } & (
  | { progress: unknown }
  | { error: { code: TerraneErrorCode; message: string } }
  /** `sentAt` is by the worker's own `performance.now()`. */
  | { output: unknown; tookMs: number; sentAt: number; heldBytes: number }
);

/** The work itself, whether in a worker or on the calling thread. */
export interface Handler {
  /** Takes in what later jobs need to know. */
  brief(briefing: unknown): void;
  /** Each `yield` reports progress, and lets other jobs in, or a cancellation. */
  run(input: unknown): Generator<unknown, unknown>;
  heldBytes(): number;
}
