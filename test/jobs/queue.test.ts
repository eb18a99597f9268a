import { expect, test } from "vitest";
import { inlineEndpoint } from "../../src/jobs/inline.js";
import { Pool } from "../../src/jobs/pool.js";
import { JobQueue } from "../../src/jobs/queue.js";

test("jobs run by priority, as it is when they start, and cancelled ones never run", async () => {
  const ran: unknown[] = [];
  const handler = {
    syncState() {},
    heldBytes: () => 0,
    *run(input: unknown) {
      yield "started";
      return ran.push(input);
    },
  };
  const pool = new Pool(
    1,
    (receive) => inlineEndpoint(Promise.resolve(handler), receive),
    () => () => null,
  );
  const tickets = [5, 1, 4, 2, 3].map((priority) => pool.submit(`job ${priority}`, priority));
  tickets[2].cancel();
  tickets[0].priority = 0;
  expect(await Promise.all(tickets.map((ticket) => ticket.result))).toEqual([1, 2, null, 3, 4]);
  expect(ran).toEqual(["job 5", "job 1", "job 2", "job 3"]);
});

test("among equals a worker takes its own range of jobs from the start, and then helps another from the end", () => {
  const queue = new JobQueue<{ priority: number; lane: number }>();
  for (const lane of [0, 0.25, 0.5, 0.75]) queue.add({ priority: 0, lane });
  expect([1, 2, 3, 4].map(() => queue.take(0, 0.5)?.lane)).toEqual([0, 0.25, 0.75, 0.5]);
});
