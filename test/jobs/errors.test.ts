import { expect, test } from "vitest";
import { connect } from "../../src/jobs/endpoint.js";
import { inlineEndpoint } from "../../src/jobs/inline.js";
import { type Connect, Pool } from "../../src/jobs/pool.js";
import type { Handler, Reply } from "../../src/jobs/protocol.js";
import { code } from "../support/worlds.js";

function mistake(): never {
  throw new TypeError("no such tile");
}

const healthy: Handler = { syncState() {}, *run() {}, heldBytes: () => 0 };

/** Replies are cloned, as between threads. */
const serving =
  (handler: Partial<Handler>): Connect =>
  (receive) =>
    inlineEndpoint(Promise.resolve({ ...healthy, ...handler }), (reply) => receive(structuredClone(reply)));

const failureOf = (start: Connect) =>
  new Pool(1, start, () => () => "update").submit("job", 0).result.catch((error) => error);

test.each([
  ["a job", { run: mistake }, /^no such tile$/],
  ["a state update", { syncState: mistake }, /died 3 times.*no such tile/],
])("an error in %s comes with the stack of where it was thrown", async (_, handler, message) => {
  const error = await failureOf(serving(handler));
  expect(error).toMatchObject(code("worker-failed", message));
  expect(error.stack).toMatch(/no such tile\n\s+at (\w+\.)?mistake/);
});

test("an error that a page's worker did not catch comes with its file and line", async () => {
  const uncaught = { message: "Uncaught SyntaxError", filename: "worker.js", lineno: 3, colno: 14 };
  const error = await failureOf((receive, fail) => {
    const worker = Object.assign(new EventTarget(), {
      postMessage: () => queueMicrotask(() => worker.dispatchEvent(Object.assign(new Event("error"), uncaught))),
      terminate() {},
    });
    return connect(worker, (reply) => receive(reply as Reply), fail);
  });
  expect(error).toMatchObject(code("worker-failed", /Uncaught SyntaxError/));
  expect(error.stack).toContain("at worker.js:3:14");
});
