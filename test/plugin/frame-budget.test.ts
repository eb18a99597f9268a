import { afterEach, expect, test, vi } from "vitest";
import { frameBudgetMs, FrameBudget } from "../../plugin/common/frame-budget.js";
import { randomFor } from "../support/worlds.js";

afterEach(() => vi.restoreAllMocks());

/**
 * Runs frames on a fake clock. Every task always has work, in steps of its cost. Returns each frame's steps by task.
 */
function runFrames(costs: number[], budgetMs: number, count: number): number[][] {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now);
  const budget = new FrameBudget();
  const tasks = costs.map(() => budget.task());
  return Array.from({ length: count }, () => {
    now += 16;
    budget.beginFrame(now + budgetMs);
    return tasks.map((task, k) => {
      let steps = 0;
      for (; task.start(); steps++) {
        now += costs[k];
        task.finish();
      }
      return steps;
    });
  });
}

const someCosts = (random: ReturnType<typeof randomFor>) =>
  Array.from({ length: Math.floor(random.range(1, 9)) }, () => random.range(0.05, 0.9));

test("once it has learnt their costs, tasks fill a frame's budget and do not pass it", () => {
  const random = randomFor("budget");
  for (let trial = 0; trial < 20; trial++) {
    const costs = someCosts(random);
    for (const steps of runFrames(costs, 1, 700).slice(-50)) {
      const spent = steps.reduce((sum, count, k) => sum + count * costs[k], 0);
      expect(spent).toBeLessThan(1.01);
      expect(spent + Math.max(...costs)).toBeGreaterThan(0.99);
    }
  }
});

test("with no time at all, each frame takes one step, and no task waits more than one round", () => {
  const random = randomFor("starving");
  for (let trial = 0; trial < 20; trial++) {
    const costs = someCosts(random);
    const frames = runFrames(costs, 0, 40);
    for (const steps of frames) expect(steps.reduce((sum, count) => sum + count)).toBe(1);
    for (let first = 0; first + costs.length <= frames.length; first++) {
      const round = frames.slice(first, first + costs.length);
      expect(costs.filter((_, k) => round.every((steps) => steps[k] === 0))).toEqual([]);
    }
  }
});

test("a frame gives more when frames are long or the view is far from complete, within limits", () => {
  expect([frameBudgetMs(1, 4, 0), frameBudgetMs(1, 1000 / 60, 30), frameBudgetMs(0.2, 16, 0)]).toEqual([1, 1, 0.2]);
  expect(frameBudgetMs(1, 1000 / 30, 0)).toBeCloseTo(2);
  expect(frameBudgetMs(1, 16, 1000)).toBe(3);
  expect(frameBudgetMs(0.1, 400, 0)).toBe(40);
  expect(frameBudgetMs(100, Number.POSITIVE_INFINITY, 1000)).toBe(100);
});
