import { messageOf, TerraneError, type TerraneErrorCode } from "../errors.js";

export type Request = { id: number; input: unknown } | { update: unknown } | { cancel: number };

/** An error as plain data. Not every browser clones an error's stack, and none clones its code. */
export interface SentError {
  code: TerraneErrorCode;
  message: string;
  stack?: string;
}

export type JobReply = { id: number } & (
  | { progress: unknown }
  | { error: SentError }
  /** `sentAt` is by the worker's own `performance.now()`. */
  | { output: unknown; tookMs: number; sentAt: number; heldBytes: number }
);

/** `crash` is an error outside any job, after which the worker cannot be trusted. */
export type Reply = JobReply | { crash: SentError };

export function toSentError(error: unknown): SentError {
  return {
    code: error instanceof TerraneError ? error.code : "worker-failed",
    message: messageOf(error),
    stack: error instanceof Error ? error.stack : undefined,
  };
}

/** Rebuilds an error with the stack of where it was thrown, which says more than that of where it was received. */
export function fromSentError({ code, message, stack }: SentError, options?: { cause?: unknown }): TerraneError {
  const error = new TerraneError(code, message, options);
  if (stack) error.stack = stack.includes(message) ? stack : `${error.name}: ${message}\n${stack}`;
  return error;
}

/** The work itself, whether in a worker or on the calling thread. */
export interface Handler {
  /** Applies an update of the state that later jobs need. */
  syncState(update: unknown): void;
  /** Each `yield` reports progress, and lets other jobs in, or a cancellation. */
  run(input: unknown): Generator<unknown, unknown>;
  heldBytes(): number;
}
