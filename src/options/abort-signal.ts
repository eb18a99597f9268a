import * as v from "valibot";

/** By shape, so that a signal from another realm passes. */
export const abortSignal = v.custom<AbortSignal>(
  (value) => typeof (value as AbortSignal | null)?.addEventListener === "function",
  "an AbortSignal",
);
