import { describe, expect, test } from "vitest";
import { AutoQuality, highestQualityFor, qualityForDevice } from "../../plugin/auto-quality.js";
import { randomFor } from "../support/worlds.js";

type Costs = Record<"lowest" | "low" | "medium" | "high", number>;

/** Plays on a device whose frames cost so many milliseconds at each quality, and gives each quality with its start. */
function play(start, costsAt: (seconds: number) => Costs, minutes: number, { hertz = 60, missingChunks = 0 } = {}) {
  const random = randomFor("frames");
  const auto = new AutoQuality(start);
  const changes = [{ quality: start, seconds: 0 }];
  const refreshMs = 1000 / hertz;
  for (let seconds = 0; seconds < 60 * minutes; ) {
    const hitch = random.float() < 0.01 ? random.range(20, 400) : 0;
    const cost = costsAt(seconds)[changes.at(-1).quality] * random.range(0.85, 1.15) + hitch;
    const frameMs = refreshMs * Math.ceil(cost / refreshMs);
    seconds += frameMs / 1000;
    const quality = auto.advance(frameMs, missingChunks);
    if (quality !== changes.at(-1).quality) changes.push({ quality, seconds });
  }
  return changes;
}

const scaled = (mediumMs: number): Costs => ({
  lowest: 0.2 * mediumMs,
  low: 0.45 * mediumMs,
  medium: mediumMs,
  high: 2.2 * mediumMs,
});
const qualities = (changes) => changes.map(({ quality }) => quality);

test("steps down to what a slow device can hold, within seconds", () => {
  const changes = play("medium", () => scaled(60), 4);
  expect(qualities(changes)).toEqual(["medium", "low", "lowest"]);
  expect(changes.at(-1).seconds).toBeLessThan(15);
});

test("steps up as far as a fast device can go, but not while the view is loading", () => {
  expect(qualities(play("lowest", () => scaled(4), 4))).toEqual(["lowest", "low", "medium", "high"]);
  expect(qualities(play("lowest", () => scaled(4), 4, { missingChunks: 200 }))).toEqual(["lowest"]);
});

describe.each([60, 90, 144])("on a screen of %i Hz", (hertz) => {
  test("does not flicker in half an hour, however near to a limit the device is", () => {
    for (let mediumMs = 3; mediumMs < 120; mediumMs *= 1.25) {
      const costs = scaled(mediumMs);
      const changes = play("medium", () => costs, 30, { hertz });
      const late = changes.filter(({ seconds }) => seconds > 60);
      // A quality that failed is tried twice more, for a few seconds.
      expect(late.length, `${mediumMs} ms`).toBeLessThanOrEqual(4);
      const { quality } = changes.at(-1);
      expect(quality === "lowest" || costs[quality] < 22, `${quality} at ${mediumMs} ms`).toBe(true);
    }
  });
});

test("keeps its quality where less of it gains nothing, as on a phone that is saving power", () => {
  const changes = play("medium", () => scaled(25), 4, { hertz: 30 });
  expect(qualities(changes).slice(0, 4)).toEqual(["medium", "low", "lowest", "medium"]);
  expect(changes.at(-1).quality).toBe("medium");
  expect(changes.at(-1).seconds).toBeLessThan(60);
});

test("follows a phone that gets hot, and one that cools down", () => {
  const changes = play("low", (seconds) => scaled(seconds > 100 && seconds < 200 ? 65 : 27), 8);
  const at = (time) => changes.findLast(({ seconds }) => seconds <= time).quality;
  expect([at(99), at(120), at(480)]).toEqual(["low", "lowest", "low"]);
});

test.each([
  ["Apple GPU", true, "medium"],
  ["llvmpipe (LLVM 15.0.6, 256 bits)", false, "low"],
  ["NVIDIA GeForce RTX 4070", false, "high"],
])("on %s, smooth frames lead no higher than the device can bear", (gpu, isHandheld, highest) => {
  const auto = new AutoQuality("lowest", highestQualityFor({ gpu, isHandheld }));
  expect(Array.from({ length: 6000 }, () => auto.advance(1000 / 60, 0)).at(-1)).toBe(highest);
});

test("a hidden tab changes nothing", () => {
  const auto = new AutoQuality("high");
  const drawn = new Set<string>();
  for (let frame = 0; frame < 2000; frame++) drawn.add(auto.advance(frame % 100 === 0 ? 60_000 : 1000 / 60, 0));
  expect([...drawn]).toEqual(["high"]);
});

test.each([
  ["Qualcomm Adreno (TM) 740", true, 8, "lowest"],
  ["Apple GPU", true, undefined, "lowest"],
  ["ANGLE (Google, Vulkan 1.3.0 (SwiftShader Device (Subzero)))", false, 8, "lowest"],
  ["ANGLE (Intel, Intel(R) UHD Graphics 620 Direct3D11)", false, 8, "low"],
  ["ANGLE (AMD, AMD Radeon(TM) Graphics Direct3D11)", false, 8, "low"],
  ["ANGLE (NVIDIA, NVIDIA GeForce GTX 750 Direct3D11)", false, 4, "low"],
  ["ANGLE (Intel, Intel(R) Arc(TM) A770 Graphics Direct3D11)", false, 8, "medium"],
  ["ANGLE (Apple, ANGLE Metal Renderer: Apple M2)", false, undefined, "medium"],
  ["", false, undefined, "medium"],
])("starts on %j, handheld %s, with %s GB, at %s", (gpu, isHandheld, memory, quality) => {
  expect(qualityForDevice({ gpu, isHandheld, memory })).toBe(quality);
});
