import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Pool } from "../../src/jobs/pool.js";
import type { Reply } from "../../src/jobs/protocol.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

/** A pool of one worker, which answers only when told to. */
function puppetPool() {
  const workers: { ids: number[]; given: ArrayBuffer[]; isBusy: boolean; answer(output: unknown): void }[] = [];
  const connect = (receive: (reply: Reply) => void) => {
    const worker = {
      ids: [] as number[],
      given: [] as ArrayBuffer[],
      isBusy: false,
      answer: (output: unknown) =>
        receive({ id: worker.ids.shift()!, output, tookMs: 5, sentAt: performance.now(), heldBytes: 0 }),
    };
    workers.push(worker);
    return {
      send(message: unknown, transfer: ArrayBuffer[]) {
        worker.ids.push((message as { id: number }).id);
        worker.given.push(...transfer);
      },
      setBusy: (busy: boolean) => void (worker.isBusy = busy),
      close() {},
    };
  };
  return { pool: new Pool(1, connect, () => () => null), workers };
}

test("a worker is replaced after two minutes of silence, but not while it answers, nor while it has no job", async () => {
  const { pool, workers } = puppetPool();
  for (let job = 0; job < 3; job++) pool.submit(job, 0);
  for (let job = 0; job < 3; job++) {
    await vi.advanceTimersByTimeAsync(110_000);
    expect(workers).toMatchObject([{ isBusy: true }]);
    workers[0].answer(job);
  }
  expect(vi.getTimerCount()).toBe(0);
  await vi.advanceTimersByTimeAsync(600_000);
  expect(workers).toMatchObject([{ isBusy: false }]);

  const { result } = pool.submit("unanswered", 0);
  await vi.advanceTimersByTimeAsync(110_000);
  expect(workers).toHaveLength(1);
  await vi.advanceTimersByTimeAsync(30_000);
  workers[1].answer("from the new worker");
  expect(await result).toBe("from the new worker");
});

test("a worker is not lost when the tab is suspended in mid-job and wakes an hour later", async () => {
  const { pool, workers } = puppetPool();
  const { result } = pool.submit("job", 0);
  await vi.advanceTimersByTimeAsync(1);
  // The clocks run on while no timer does.
  const now = performance.now.bind(performance);
  vi.spyOn(performance, "now").mockImplementation(() => now() + 3_600_000);
  vi.setSystemTime(Date.now() + 3_600_000);
  await vi.advanceTimersByTimeAsync(30_000);
  expect(workers).toHaveLength(1);
  workers[0].answer("done");
  expect(await result).toBe("done");
});

test("the result of a job cancelled too late goes back with the next job, and a wanted one does not", async () => {
  const { pool, workers } = puppetPool();
  const cancelled = pool.submit("cancelled", 0);
  const wanted = pool.submit("wanted", 1);
  const unused = new Float32Array(4);
  const used = new Float32Array(8);
  await vi.advanceTimersByTimeAsync(1);
  cancelled.cancel();
  workers[0].answer({ heights: unused });
  workers[0].answer({ heights: used });
  pool.submit("next", 0);
  await vi.advanceTimersByTimeAsync(1);
  expect([await cancelled.result, await wanted.result]).toEqual([null, { heights: used }]);
  expect(workers[0].given.map((buffer) => buffer.byteLength)).toEqual([unused.byteLength]);
});
