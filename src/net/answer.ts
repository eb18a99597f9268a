import type { Edit, EditResult, ScatterObject } from "../index.js";

/** What a guest's edit did on the host, and so what the player has won. */
export interface Outcome {
  /** The edit, as `onEdit` reports it. */
  readonly edit: Edit;
  /** The ground, rock and ore that it moved. */
  readonly result: EditResult;
  /** The object that a `"remove-scatter"` took away, or else null. Only one player ever gets it. */
  readonly object: ScatterObject | null;
}

/** The host's answer to one of a guest's edits. A refused edit has moved nothing, and has been undone. */
export interface Answer extends Outcome {
  /** Why the host refused the edit, or null if it made it. */
  readonly refusal: string | null;
  /**
   * Whether the ground near the edit changed before the host made it, as when another player was quicker. The `result`
   * may then differ from what the guest's own call returned.
   */
  readonly overtaken: boolean;
}

/** The part of an answer that is sent. */
export type Verdict = Omit<Answer, "edit" | "overtaken">;

/** A refusal may quote what the guest sent. */
const MAX_REASON_LENGTH = 500;

export const refused = (reason: string): Verdict => ({
  refusal: reason.slice(0, MAX_REASON_LENGTH),
  result: { volume: 0, added: 0, rocks: {}, ores: {} },
  object: null,
});
