import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { priorityFlood } from "../../src/math/drainage.js";
import { isRim, neighbourOffsets } from "../../src/math/grid.js";
import { runKernel } from "../../src/math/run-kernel.js";
import { hasShared, sharedFolder } from "../support/reference-data.js";
import fc from "fast-check";

const steepestReceivers = (heights, outlets, receivers, jitter = 0, key = 0) =>
  runKernel("steepestReceivers", [receivers], heights, outlets ?? new Uint8Array(heights.length), jitter, key);
const sortDownstream = (receivers, order) => runKernel("sortDownstream", [order], receivers);
const accumulate = (receivers, order, amounts) => runKernel("accumulate", [amounts], receivers, order);

const ABSENT = "the reference data is not beside the checkout";
const data = (path: string) => join(sharedFolder, "data", path);
const floats = (path: string) => new Float32Array(new Uint8Array(readFileSync(data(path))).buffer);

function asciiGrid(path: string) {
  const words = readFileSync(data(path), "utf8").trim().split(/\s+/);
  return {
    columns: Number(words[1]),
    rows: Number(words[3]),
    nodata: Number(words[11]),
    values: Float32Array.from(words.slice(12), Number),
  };
}

const rasters = fc
  .integer({ min: 3, max: 14 })
  .chain((side) => fc.array(fc.integer({ min: 0, max: 12 }), { minLength: side * side, maxLength: side * side }))
  .map((values) => Float32Array.from(values));

test("filling gives the surface that lowering water until nothing changes does", () => {
  fc.assert(
    fc.property(rasters, (heights) => {
      const side = Math.sqrt(heights.length);
      const water = heights.map((height, i) => (isRim(i, side) ? height : 99));
      for (let sweep = 0; sweep < heights.length; sweep++) {
        for (let i = 0; i < water.length; i++) {
          if (!isRim(i, side))
            water[i] = Math.max(
              heights[i],
              Math.min(water[i], ...Array.from(neighbourOffsets(side), (offset) => water[i + offset])),
            );
        }
      }
      const { filled, cameFrom } = priorityFlood(heights, null);
      expect(filled).toEqual(water);
      expect(filled.every((level, i) => filled[cameFrom[i]] <= level)).toBe(true);
    }),
    { seed: 1, numRuns: 150 },
  );
});

test("on a surface filled with a rise, every cell flows down the steepest way and all water leaves", () => {
  fc.assert(
    fc.property(rasters, (heights) => {
      const side = Math.sqrt(heights.length);
      const { filled } = priorityFlood(heights, null, 0.01);
      const receivers = new Int32Array(filled.length);
      const order = new Int32Array(filled.length);
      const area = new Float32Array(filled.length).fill(1);
      steepestReceivers(filled, null, receivers);
      sortDownstream(receivers, order);
      accumulate(receivers, order, area);
      const slope = (i: number, offset: number) =>
        (filled[i] - filled[i + offset]) / (Math.abs(offset) === 1 || Math.abs(offset) === side ? 1 : Math.SQRT2);
      for (let i = 0; i < filled.length; i++) {
        if (!isRim(i, side))
          expect(slope(i, receivers[i] - i)).toBeCloseTo(
            Math.max(...Array.from(neighbourOffsets(side), (offset) => slope(i, offset))),
            4,
          );
      }
      expect(area.reduce((sum, cells, i) => sum + (isRim(i, side) ? cells : 0), 0)).toBe(filled.length);
    }),
    { seed: 2, numRuns: 60 },
  );
});

test("filling matches RichDEM's and scikit-image's", ({ skip }) => {
  skip(!hasShared, ABSENT);
  expect(priorityFlood(asciiGrid("richdem/depressions/testdem1.dem").values, null).filled).toEqual(
    asciiGrid("richdem/depressions/testdem1.all.out").values,
  );
  const expected = floats("dems/bigtujunga_30m.filled.f32");
  expect(
    priorityFlood(floats("dems/bigtujunga_30m.f32"), null).filled.filter((level, i) => level !== expected[i]),
  ).toHaveLength(0);
});

test("accumulation matches RichDEM's", ({ skip }) => {
  skip(!hasShared, ABSENT);
  const steps = [
    [0, 0],
    [-1, 0],
    [-1, -1],
    [0, -1],
    [1, -1],
    [1, 0],
    [1, 1],
    [0, 1],
    [-1, 1],
  ];
  const names = readdirSync(data("richdem/flow_accum")).filter((name) => name.endsWith(".d8"));
  expect(names.length).toBeGreaterThan(20);
  for (const name of names) {
    const { columns, rows, nodata, values } = asciiGrid(`richdem/flow_accum/${name}`);
    const receivers = Int32Array.from(values, (direction, i) => {
      const [dx, dz] = direction === nodata ? [0, 0] : steps[direction];
      const x = (i % columns) + dx;
      const z = Math.floor(i / columns) + dz;
      return x < 0 || z < 0 || x >= columns || z >= rows || values[z * columns + x] === nodata ? i : z * columns + x;
    });
    const order = new Int32Array(values.length);
    const area = new Float32Array(values.length).fill(1);
    sortDownstream(receivers, order);
    accumulate(receivers, order, area);
    const known = (_: number, i: number) => values[i] !== nodata;
    expect(area.filter(known), name).toEqual(
      asciiGrid(`richdem/flow_accum/${name.replace(".d8", ".out")}`).values.filter(known),
    );
  }
});
