import * as v from "valibot";

/** It tests the shape and not the class, so that a signal from another realm passes. */
export const abortSignal = v.custom<AbortSignal>(
  (value) => typeof (value as AbortSignal | null)?.addEventListener === "function",
  "an AbortSignal",
);
