import type { DropletErosion } from "terrane";
import { describe, expect, test } from "vitest";
import { collapseSlopes, rainDroplets } from "../../src/coarse/erosion/droplets.js";
import type { DropletSettings } from "../../src/coarse/erosion/settings.js";
import { blurred } from "../../src/math/grid.js";
import { resolveSettings } from "../../src/options/world-options.js";
import { heightmapOf, paintedHills } from "../support/heightmaps.js";
import { coarse, landOf, seaShare, sum } from "../support/landforms.js";

const SIDE = 256;
const CELL = 20;
const settingsWith = (given: Partial<DropletErosion>): DropletSettings =>
  resolveSettings({ erosion: { type: "droplets", droplets: 20000, ...given } }).erosion as DropletSettings;

/** A bumpy mountain that stands on a gentle plain, which ends in the sea. */
const mountain = heightmapOf(SIDE, SIDE, (u, v) => {
  const out = 2 * Math.hypot(u - 0.5, v - 0.5);
  return 1100 * Math.max(0.5 - out, 0) * (1 + 0.15 * Math.sin(60 * u) * Math.sin(47 * v)) + 12 * (0.9 - out);
}).heights;

function rained(given: Partial<DropletErosion>): { change: Float32Array; delivered: Float32Array } {
  const heights = mountain.slice();
  const delivered = new Float32Array(mountain.length);
  rainDroplets(heights, delivered, CELL, settingsWith(given), 1);
  return { change: heights.map((height, i) => height - mountain[i]), delivered };
}

type Result = ReturnType<typeof rained>;
const worn = ({ change }: Result): number => -sum(change.filter((metres) => metres < 0));
const wornFromPlain = ({ change }: Result): number => -sum(change.filter((metres, i) => metres < 0 && mountain[i] < 3));
/** The height lost by the ground that moved, times its amount. */
const carriedDown = ({ change }: Result): number => -sum(change.map((metres, i) => metres * mountain[i]));
const sharpness = ({ change }: Result): number => {
  const smooth = blurred(change, 1);
  return sum(change.map((metres, i) => Math.abs(metres - smooth[i])));
};

describe("droplets", () => {
  test("are the default for layered land alone", () => {
    expect(resolveSettings({ landform: "layered" }).erosion).toMatchObject({ type: "droplets", droplets: 100_000 });
    expect(resolveSettings({ landform: "crust" }).erosion.type).toBe("stream-power");
  });

  test("move ground downhill, and lose none", () => {
    const result = rained({});
    expect(carriedDown(result)).toBeGreaterThan(0);
    expect(sum(result.delivered)).toBeGreaterThan(0);
    expect(Math.abs(sum(result.change) + sum(result.delivered))).toBeLessThan(1e-4 * worn(result));
  });

  // biome-ignore format: a table
  const cases: [key: keyof DropletErosion, from: number, to: number, raises: string, (result: Result) => number][] = [
    ["droplets", 5000, 40000, "the ground worn", worn],
    ["capacity", 1, 8, "the ground worn", worn],
    ["erosionRate", 0.02, 0.5, "the ground worn", worn],
    ["gravity", 0, 32, "the ground worn", worn],
    ["lifetime", 10, 120, "how far ground is carried down", carriedDown],
    ["evaporationRate", 0.1, 0, "how far ground is carried down", carriedDown],
    ["depositionRate", 1, 0.01, "what reaches the sea", ({ delivered }) => sum(delivered)],
    ["minSlope", 0, 0.5, "the wear on the plain", wornFromPlain],
    ["radius", 8, 1, "the sharpness of the gullies", sharpness],
  ];
  test.each(cases)("%s from %d to %d raises %s", (key, from, to, _, measure) => {
    const longLived = key === "depositionRate" ? { lifetime: 200 } : {};
    const [before, after] = [from, to].map((value) => measure(rained({ ...longLived, [key]: value })));
    expect(after).toBeGreaterThan(1.1 * before);
  });

  test("with more inertia they overshoot a valley's floor, and do less of their work on it", () => {
    const aside = (i: number): number => Math.abs((i % SIDE) - SIDE / 2);
    const valley = mountain.map((_, i) => 50 + 0.4 * Math.floor(i / SIDE) + 0.05 * aside(i) ** 2);
    const [nimble, heavy] = [0, 0.95].map((inertia) => {
      const heights = valley.slice();
      rainDroplets(
        heights,
        new Float32Array(heights.length),
        CELL,
        settingsWith({ inertia, droplets: 2000, lifetime: 200 }),
        1,
      );
      const moved = heights.map((height, i) => Math.abs(height - valley[i]));
      return sum(moved.filter((_, i) => aside(i) < 3)) / sum(moved.filter((_, i) => aside(i) < 20));
    });
    expect(heavy).toBeLessThan(0.9 * nimble);
  });

  test("a cliff collapses towards talusSlope, further with more collapseRounds, and loses no ground", () => {
    const cliff = heightmapOf(32, 32, (u, v) => (Math.hypot(u - 0.5, v - 0.5) < 0.2 ? 110 : 10)).heights;
    const steepest = (given: Partial<DropletErosion>): number => {
      const heights = cliff.slice();
      collapseSlopes(heights, new Float32Array(heights.length), CELL, settingsWith(given));
      expect(sum(heights)).toBeCloseTo(sum(cliff), 1);
      return Math.max(...heights.map((height, i) => Math.abs(height - (heights[i + 1] ?? height)))) / CELL;
    };
    expect(steepest({ collapseRounds: 0 })).toBe(5);
    expect(steepest({ collapseRounds: 5 })).toBeLessThan(4);
    expect(steepest({ collapseRounds: 50 })).toBeLessThan(0.8);
    expect(steepest({ collapseRounds: 50, talusSlope: 2 })).toBeGreaterThan(1.8);
  });

  test.each([
    ["tectonic", "tectonic"],
    ["crust", "crust"],
    ["layered", "layered"],
    ["island", "island"],
    ["heightmap", paintedHills(65, 65)],
  ] as const)("wear %s land, keep its coast, and lose no ground", (_, landform) => {
    const [before, after] = (["rain", "erosion"] as const).map(
      (last) => coarse({ landform, erosion: "droplets" }, last).map,
    );
    const taken = sum(before.layers.elevation.map((height, i) => Math.max(height - after.layers.elevation[i], 0)));
    expect(taken).toBeGreaterThan(0.02 * sum(landOf(before)));
    expect(Math.abs(sum(after.layers.elevation) - sum(before.layers.elevation))).toBeLessThan(1e-3 * taken);
    expect(Math.abs(seaShare(after) - seaShare(before))).toBeLessThan(0.002);
  });
});
