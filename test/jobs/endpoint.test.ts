import { EventEmitter } from "node:events";
import { afterEach, expect, test, vi } from "vitest";
import { connect } from "../../src/jobs/endpoint.js";

afterEach(() => void vi.useRealTimers());

function connected() {
  vi.useFakeTimers();
  const calls = { postMessage: vi.fn(), terminate: vi.fn(), ref: vi.fn(), unref: vi.fn() };
  const worker = Object.assign(new EventEmitter(), calls);
  const receive = vi.fn();
  const endpoint = connect(worker, receive, () => {});
  endpoint.setBusy(true);
  return { worker, receive, endpoint };
}

test("a Node worker that is closed in mid-job is not heard, and is stopped only once it has fallen silent", () => {
  const { worker, receive, endpoint } = connected();
  endpoint.close();
  for (let reply = 0; reply < 5; reply++) {
    vi.advanceTimersByTime(600);
    worker.emit("message", reply);
  }
  expect([worker.terminate.mock.calls, receive.mock.calls]).toEqual([[], []]);
  vi.runAllTimers();
  expect(worker.terminate).toHaveBeenCalledOnce();
});

test("a Node worker holds the process while it works, and a moment longer", () => {
  const { worker, endpoint } = connected();
  endpoint.setBusy(false);
  endpoint.setBusy(true);
  vi.runAllTimers();
  endpoint.setBusy(false);
  expect(worker.unref).not.toHaveBeenCalled();
  vi.runAllTimers();
  expect([worker.unref.mock.calls.length, worker.terminate.mock.calls.length]).toEqual([1, 0]);
});
