import { TerraneError } from "../errors.js";

/** Milliseconds of drawing between turns for the game. */
const SLICE_MS = 6;

/**
 * Yields to the event loop. A message comes back at once, where a timer would wait 4 ms, or a whole second in a hidden
 * tab.
 */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Calls `step` for 0 up to `count`, a few milliseconds at a time. */
export type SlicedLoop = (count: number, step: (index: number) => void) => Promise<void>;

export function timeSlicer(signal: AbortSignal | undefined): SlicedLoop {
  let deadline = performance.now() + SLICE_MS;
  return async (count, step) => {
    for (let index = 0; index < count; index++) {
      if (signal?.aborted) throw new TerraneError("aborted", "The drawing was aborted.", { cause: signal.reason });
      step(index);
      if (performance.now() < deadline) continue;
      await nextTask();
      deadline = performance.now() + SLICE_MS;
    }
  };
}
