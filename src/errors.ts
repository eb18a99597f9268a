/** What went wrong, for programs to branch on. Codes never change their meaning. */
export type TerraneErrorCode =
  | "invalid-option"
  | "invalid-argument"
  | "invalid-heightmap"
  | "invalid-save"
  | "unsupported-version"
  | "unsupported-platform"
  | "stage-failed"
  | "worker-failed"
  | "aborted"
  | "disposed";

/** The one error that Terrane throws. Its message names the cause; its `code` is stable. */
export class TerraneError extends Error {
  override readonly name = "TerraneError";
  readonly code: TerraneErrorCode;

  constructor(code: TerraneErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
