import { readHeightmap } from "terrane/maps";
import { describe, expect, test } from "vitest";
import {
  asciiGrid,
  expectRefusal,
  extentOf,
  heightsOf,
  near,
  samplesOf,
  southFirst,
} from "../support/heightmap-files.js";
import { encodeSamples, type SampleName, writeTiff } from "../support/tiff-writer.js";

const slope = samplesOf(6, 4, (x, y) => 10 + 7 * x + 20 * y);
const expected = southFirst(slope, 6);
const envi = (lines: string, type = 2): string =>
  `ENVI\ndescription = {\n  made up, lines = 9}\nsamples = 6\nlines   = 4\ndata type = ${type}\nbyte order = 0\n${lines}`;
const shorts = encodeSamples(slope, "Int16");

describe("an ENVI file", () => {
  // biome-ignore format: a table
  test.each<[SampleName, number]>([
    ["Uint8", 1], ["Int16", 2], ["Int32", 3], ["Float32", 4], ["Float64", 5], ["Uint16", 12], ["Uint32", 13],
  ])("of %s is read in either byte order, after its offset", (sample, type) => {
    for (const order of [0, 1]) {
      const bytes = Buffer.concat([Buffer.alloc(3), encodeSamples(slope, sample, order === 1)]);
      const header = envi("header offset = 3", type).replace("order = 0", `order = ${order}`);
      expect(heightsOf(bytes, { header, smooth: false })).toEqual(expected);
    }
  });

  test("follows its gain, its offset and its mark for missing data", () => {
    const header = envi(
      "; a remark = 1\r\nData Gain Values = {0.5}\r\ndata offset values = {\r\n100}\r\ndata ignore value = 17",
    );
    const metres = slope.map((value) => (value === 17 ? 0 : 100 + value / 2));
    expect(heightsOf(shorts, { header, missingHeight: 0 })).toEqual(southFirst(metres, 6));
  });

  // At 60°, a degree is 55,800 m east and 111,412 m north.
  test.each([
    ["map info = {UTM, 1, 1, 500000, 4100000, 30, 10, 10, North, WGS-84}", [150, 30]],
    ["map info = {State Plane (NAD 83), 1, 1, 5, 4, 100, 100, 3104, units=Feet}", [152.4, 91.44]],
    ["map info = {Geographic Lat/Lon, 1, 1003, 7, 50, 0.01, 0.01, WGS-84}", [2790, 3342]],
    ["map info = {Geographic Lat/Lon, 1, 3, 0, 216000, 36, 36, WGS-84, units=Seconds}", [2790, 3342]],
    ["pixel size = {2, 2, units=Km}", [10000, 6000]],
  ])("is placed by %s", (line, extent) => {
    expect(extentOf(shorts, { header: envi(line) })).toEqual(near(extent, 0.06));
    expect([readHeightmap(shorts, { header: envi(line) }).size]).toEqual(near([Math.max(...extent)], 0.001));
  });

  test("whose rows run from the south is not mirrored", () => {
    expect(
      heightsOf(shorts, { header: envi("map info = {UTM, 1, 1, 5e5, 4e6, 30, 30, 10, North, rotation=180}") }),
    ).toEqual(slope);
  });

  test.each([
    [envi("", 6), /data type is 6.*gdal_translate/],
    [envi("", 4), /48 bytes.*6 by 4 samples of 32 bits/],
    [envi("").replace("byte order = 0", ""), /no "byte order".*byteOrder/],
    [envi("map info = {UTM, 1, 1, 500000}"), /map info.*item 5 must be a number/],
    [envi("map info = {UTM, 1, 1, 500000,5, 4100000,5, 2,5, 2,5, 10, North}"), /map info.*decimal points/],
    [envi("data gain values = {0,5}"), /gain values.*one number for each band/],
  ])("that is wrong is refused by cause: %#", (header, message) => {
    expectRefusal(shorts, message, { header });
  });
});

describe("of several bands", () => {
  const bands = [1, 2, 3, 4, 5].map((factor) => slope.map((height) => factor * height));
  const ORDERS = {
    bsq: bands.flat(),
    bil: [0, 1, 2, 3].flatMap((row) => bands.flatMap((band) => band.slice(6 * row, 6 * row + 6))),
    bip: slope.flatMap((_, i) => bands.map((band) => band[i])),
  };

  test.each(Object.entries(ORDERS))("in the order %s, the one asked for is read by either header", (order, samples) => {
    const bytes = encodeSamples(samples, "Int16");
    for (const header of [
      envi(`bands = 5\ninterleave = ${order}`),
      `ncols 6\nnrows 4\nnbands 5\nbyteorder I\nlayout ${order}`,
    ]) {
      expect(heightsOf(bytes, { header, band: 4 })).toEqual(southFirst(bands[3], 6));
      expectRefusal(bytes, /5 bands.*give the band, from 1 to 5/, { header });
      expectRefusal(bytes, /no band 6/, { header, band: 6 });
    }
  });

  test.each([false, true])("in a TIFF, planar: %s, it is read with its own scale", (isPlanar) => {
    const tags = { 262: [1], 42112: '<Item sample="0" role="scale">9</Item><Item sample="3" role="scale">0.25</Item>' };
    const bytes = writeTiff({
      columns: 6,
      rows: 4,
      bands,
      isPlanar,
      rowsPerStrip: 3,
      compression: "lzw",
      predictor: 2,
      tags,
    });
    expect(heightsOf(bytes, { band: 4 })).toEqual(expected);
    expect(heightsOf(bytes, { band: 5 })).toEqual(southFirst(bands[4], 6));
    expectRefusal(bytes, /5 bands.*give the band/);
  });

  test("none is chosen in a format that has none", () => {
    expectRefusal(asciiGrid(6, "", slope), /band has no bearing/, { band: 1 });
  });
});

describe("missing data", () => {
  const filled = southFirst(slope.with(0, 0), 6);

  test.each(["-inf", "inf", "-Infinity", "-1.#INF", "1.#QNAN", "-nan(ind)", "NA", "null"])(
    "may be marked %s",
    (word) => {
      const grid = `ncols 6\nnrows 4\nNODATA_value ${word}\n${word} ${slope.slice(1).join(" ")}`;
      const floats = encodeSamples(slope.with(0, Number.NEGATIVE_INFINITY), "Float32");
      const options = { missingHeight: 0 };
      expect(heightsOf(Buffer.from(grid), options)).toEqual(filled);
      expect(heightsOf(floats, { ...options, header: `ncols 6\nnrows 4\nbyteorder I\nnodata ${word}` })).toEqual(
        filled,
      );
      expect(heightsOf(floats, { ...options, header: envi(`data ignore value = ${word}`, 4) })).toEqual(filled);
      const tiff = writeTiff({
        columns: 6,
        rows: 4,
        bands: [slope.with(0, Number.NEGATIVE_INFINITY)],
        sample: "Float32",
        tags: { 42113: word },
      });
      expect(heightsOf(tiff, options)).toEqual(filled);
    },
  );

  test("may be the least float in a grid whose header rounds it", () => {
    const grid = asciiGrid(6, "NODATA_value -3.40282e+38", slope.with(0, -3.4028234663852886e38));
    expect(heightsOf(grid, { missingHeight: 0 })).toEqual(filled);
  });
});
