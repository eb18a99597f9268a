/**
 * What went wrong, for programs to branch on. A code never changes its meaning.
 *
 * - `"invalid-option"`: an option is misspelt, of the wrong type or out of range.
 * - `"invalid-argument"`: an argument of a method is misspelt, of the wrong type or out of range.
 * - `"invalid-heightmap"`: a heightmap file is damaged, ambiguous or too large for memory.
 * - `"invalid-save"`: the bytes are cut off, corrupt, too large or not a save.
 * - `"unsupported-version"`: the save is from a newer release.
 * - `"empty-store"`: `loadWorld` was given a store that holds no world.
 * - `"store-conflict"`: `saveTo` would replace a save that this world has not seen.
 * - `"store-failed"`: a store's `get` or `write` failed. The error's `cause` is what it threw.
 * - `"disconnected"`: the host dropped this guest, or sent what the guest could not use.
 * - `"unsupported-platform"`: WebAssembly with SIMD is missing, a Content-Security-Policy forbids it, or the engine has
 *   only WebGL 1.
 * - `"stage-failed"`: one of the game's own stages threw. The error's `cause` is what it threw.
 * - `"worker-failed"`: a worker could not start, or died again when its job was retried.
 * - `"aborted"`: the `signal` was aborted.
 * - `"disposed"`: the world, terrain or scene was disposed.
 */
export type TerraneErrorCode =
  | "invalid-option"
  | "invalid-argument"
  | "invalid-heightmap"
  | "invalid-save"
  | "unsupported-version"
  | "empty-store"
  | "store-conflict"
  | "store-failed"
  | "disconnected"
  | "unsupported-platform"
  | "stage-failed"
  | "worker-failed"
  | "aborted"
  | "disposed";

/**
 * The one kind of error that Terrane throws or rejects with. For a bad option or argument, its message names the
 * option, the value and what is allowed. Branch on its `code`, and not on the message.
 */
export class TerraneError extends Error {
  /** Always `"TerraneError"`. */
  override readonly name = "TerraneError";
  /** What went wrong. */
  readonly code: TerraneErrorCode;

  /** Makes an error with a code, a message and, optionally, the error that caused it. */
  constructor(code: TerraneErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
