import { encode } from "fast-png";
import { type HeightmapOptions, readHeightmap } from "terrane/maps";
import { describe, expect, test } from "vitest";
import { asciiGrid, expectRefusal, heightsOf, samplesOf, southFirst } from "../support/heightmap-files.js";
import { paintedHills } from "../support/heightmaps.js";
import { encodeSamples, writeTiff } from "../support/tiff-writer.js";

const greyPng = (width: number, levels: number[]): Uint8Array =>
  encode({ width, height: levels.length / width, channels: 1, data: Uint8Array.from(levels, Math.round) });

describe("an 8-bit map", () => {
  const LEVEL = 1000 / 255;

  // 513 samples over 2,048 m, as in a 5% ramp that came out 59% flat.
  test.each([
    [0.05, 0, 0],
    [0.05, 30, 17],
    [0.05, 90, 100],
    [0.01, 45, 3],
    [0.3, 10, 40],
  ])("of an even slope of %d at %d°, from %d m, is an even slope", (slope, degrees, foot) => {
    const [east, south] = [Math.cos, Math.sin].map((part) => 4 * slope * part((degrees * Math.PI) / 180));
    const ramp = samplesOf(513, 513, (x, y) => (foot + east * x + south * y) / LEVEL);
    const heights = heightsOf(greyPng(513, ramp), { firstRow: "south" });
    const errors = samplesOf(512, 512, (x, y) => {
      const i = 513 * y + x;
      return Math.abs(Math.hypot(heights[i + 1] - heights[i], heights[i + 513] - heights[i]) / 4 / slope - 1);
    });
    const shareOver = (error: number): number => errors.filter((other) => other > error).length / errors.length;
    expect(shareOver(0.15)).toBeLessThan(0.02);
    expect(shareOver(0.6)).toBeLessThan(0.002);
  });

  const hills = Array.from(paintedHills(257, 257).heights, (height) => height / LEVEL);
  const rounded = hills.map(Math.round);

  test("of hills comes nearer to them, and no sample moves more than half a level", () => {
    const levels = heightsOf(greyPng(257, hills), { firstRow: "south", range: [0, 255] });
    const errorOf = (values: number[]): number =>
      Math.sqrt(values.reduce((sum, value, i) => sum + (value - hills[i]) ** 2, 0));
    expect(errorOf(levels)).toBeLessThan(0.4 * errorOf(rounded));
    expect(levels.filter((level, i) => Math.abs(level - rounded[i]) > 0.5001)).toEqual([]);
  });

  test("is smoothed alike when raw, in a TIFF or widened to 16 bits, and not at all when told", () => {
    const expected = heightsOf(greyPng(257, hills));
    const widened = encodeSamples(
      rounded.map((level) => 257 * level),
      "Uint16",
    );
    const gapOf = (heights: number[]): number =>
      heights.reduce((most, height, i) => Math.max(most, Math.abs(height - expected[i])), 0);
    expect(gapOf(heightsOf(Uint8Array.from(rounded), { format: "r8" }))).toBe(0);
    expect(gapOf(heightsOf(writeTiff({ columns: 257, rows: 257, bands: [rounded], sample: "Uint8" })))).toBe(0);
    expect(gapOf(heightsOf(widened))).toBeLessThan(0.1 * LEVEL);
    expect(heightsOf(widened, { smooth: false, firstRow: "south", range: [0, 255] })).toEqual(rounded);
  });

  test("keeps its cliffs, its plateaus and its open sea exactly", () => {
    const mesa = samplesOf(64, 64, (x, y) => (Math.hypot(x - 32, y - 32) < 20 ? 200 : 0));
    expect(heightsOf(greyPng(64, mesa), { range: [0, 255], firstRow: "south" })).toEqual(mesa);
    const beach = samplesOf(64, 8, (x) => Math.max(x - 40, 0) / 6);
    expect(heightsOf(greyPng(64, beach)).filter((height, i) => i % 64 < 39 && height !== 0)).toEqual([]);
  });

  test("whole metres are smoothed on request", () => {
    const plain = asciiGrid(
      60,
      "cellsize 30",
      samplesOf(60, 2, (x) => Math.floor(x / 10) + 5),
    );
    expect(heightsOf(plain, { smooth: true }).slice(20, 23)).toEqual(
      [6.55, 6.65, 6.75].map((height) => expect.closeTo(height, 3)),
    );
  });
});

describe("fractions from 0 to 1", () => {
  const fractions = samplesOf(4, 4, (x, y) => (x + 4 * y) / 16);
  test.each<[string, Uint8Array, HeightmapOptions]>([
    ["float32", encodeSamples(fractions, "Float32"), {}],
    ["a TIFF", writeTiff({ columns: 4, rows: 4, bands: [fractions], sample: "Float32" }), {}],
    ["a .flt", encodeSamples(fractions, "Float32"), { header: "ncols 4\nnrows 4\nbyteorder LSBFIRST" }],
    ["an ASCII grid", asciiGrid(4, "", fractions), {}],
  ])("in %s are scaled to a range, and ask for one", (_, bytes, options) => {
    expect(heightsOf(bytes, { ...options, range: [0, 500] })).toEqual(
      southFirst(fractions, 4).map((share) => 500 * share),
    );
    expect(readHeightmap(bytes, options).notes).toEqual([expect.stringMatching(/between 0 and 1.*range/)]);
  });
});

describe("no option is silently ignored", () => {
  const levels = samplesOf(8, 8, (x, y) => 20 * x + 9 * y + 3);
  const tags = { 33550: Float64Array.of(30, 30, 0), 42113: "3" };
  const files: [string, Uint8Array, HeightmapOptions][] = [
    ["png", encode({ width: 8, height: 8, channels: 1, depth: 16, data: Uint16Array.from(levels) }), {}],
    [
      "terrarium",
      encode({ width: 8, height: 8, channels: 3, data: Uint8Array.from(levels.flatMap((level) => [128, level, 7])) }),
      {},
    ],
    ["tiff", writeTiff({ columns: 8, rows: 8, bands: [levels], tags }), {}],
    ["hgt", encodeSamples(levels, "Int16", true), { fileName: "N10E010.hgt", columns: 8 }],
    ["bil", encodeSamples(levels, "Int16"), { header: "ncols 8\nnrows 8\nbyteorder I\ncellsize 2,500" }],
    ["ascii", asciiGrid(8, "cellsize 2,500", levels), {}],
    ["r16", encodeSamples(levels, "Uint16"), {}],
    ["f32", encodeSamples(levels, "Float32"), {}],
  ];
  // biome-ignore format: a table
  const options: HeightmapOptions[] = [
    { range: [0, 100] }, { range: [-50, 5000] }, { verticalScale: 2 }, { columns: 4 }, { firstRow: "south" }, { cellUnit: "feet" },
    { decimalMark: "point" }, { header: "ncols 4\nnrows 16\nbyteorder I" }, { projection: "Units FEET" },
  ];
  test.each(files)("each changes a %s file's reading, is remarked on, or is refused", (format, bytes, base) => {
    const plain = readHeightmap(bytes, base);
    expect(plain.format).toBe(format);
    for (const option of [...options, { byteOrder: format === "hgt" ? "little" : "big" } as const]) {
      let outcome: unknown;
      try {
        outcome = readHeightmap(bytes, { ...base, ...option });
      } catch (error) {
        expect(error).toHaveProperty("code", "invalid-heightmap");
      }
      expect(outcome, JSON.stringify(option)).not.toEqual(plain);
    }
  });

  test("a range must hold heights that are already metres", () => {
    const bytes = encodeSamples(levels, "Float32");
    expectRefusal(bytes, /3 to 206 m, outside the range of 0 to 100/, { range: [0, 100] });
    expect(readHeightmap(bytes, { range: [0, 300] })).toMatchObject({
      range: undefined,
      notes: [expect.stringMatching(/only checked/)],
    });
    expect(() => readHeightmap(bytes, { range: [0, 300], verticalScale: 2 })).toThrow(/not both/);
  });
});
