// Long work on the calling thread is a generator, which yields whenever it can pause.

export type Steps<Result> = Generator<void, Result>;

/** Milliseconds of work after which the game gets a turn. */
const SLICE_MS = 1.5;

/** Resolves in a new task. A timer would add 4 ms in a browser, and up to a minute in a hidden tab. */
export function nextTask(): Promise<void> {
  const { setImmediate, MessageChannel } = globalThis as Partial<
    typeof globalThis & { setImmediate: typeof setTimeout }
  >;
  return new Promise((resolve) => {
    if (setImmediate || !MessageChannel) return void (setImmediate ?? setTimeout)(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

/** All work shares one slice, or several short pieces in a row would add up to a stall. */
let sliceEnd = 0;

export async function inSlices<Result>(steps: Steps<Result>): Promise<Result> {
  for (;;) {
    if (performance.now() > sliceEnd) {
      await nextTask();
      sliceEnd = performance.now() + SLICE_MS;
    }
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** As `map`, but it can pause after every `batch` items. */
export function* mapInSteps<Item, Result>(
  items: ArrayLike<Item>,
  map: (item: Item, index: number) => Result,
  batch = 4,
): Steps<Result[]> {
  const results: Result[] = [];
  for (let k = 0; k < items.length; k++) {
    results.push(map(items[k], k));
    if (k % batch === batch - 1) yield;
  }
  return results;
}

/** Calls `visit` with the start and the end of each run of `length` items, and can pause after each. */
export function* forRuns(count: number, length: number, visit: (start: number, end: number) => void): Steps<void> {
  for (let start = 0; start < count; start += length) {
    visit(start, Math.min(start + length, count));
    yield;
  }
}
