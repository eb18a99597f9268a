import { readHeightmap } from "terrane/maps";
import { describe, expect, test } from "vitest";
import { gdalFile, HILLS, HILLS_COLUMNS, VOIDS } from "../support/gdal-files.js";
import { expectRefusal, extentOf, heightsOf, near, samplesOf, southFirst } from "../support/heightmap-files.js";
import { geoTags, type SampleName, type Tags, type TiffPlan, writeTiff } from "../support/tiff-writer.js";

const columns = 37;
const rows = 21;
const UTM = geoTags([30, 30], [500000, 4100000], { 1024: 1, 3072: 32612 });
const hills = samplesOf(columns, rows, (x, y) => Math.round(60 + 40 * Math.sin(x / 5) * Math.cos(y / 4) + y));
const tiff = (plan: Partial<TiffPlan> = {}, tags: Tags = {}): Buffer =>
  writeTiff({ columns, rows, bands: [hills], tags: { ...UTM, ...tags }, ...plan });

describe("every layout gives the same heights", () => {
  // biome-ignore format: a table
  const samples: [SampleName, scale: number, offset: number][] = [
    ["Uint8", 2, 0], ["Int8", 1, -60], ["Uint16", 70, 0], ["Int16", 70, -3000], ["Uint32", 70, 0], ["Int32", 70, -3000],
    ["Float32", 7.125, -300], ["Float64", 7.125, -300],
  ];
  test.each(samples)("of %s samples", (sample, scale, offset) => {
    const band = hills.map((height) => scale * height + offset);
    const predictors = [1, sample.startsWith("Float") ? 3 : 2] as const;
    const packings: Partial<TiffPlan>[] = [
      { compression: "none" },
      { compression: "packbits" },
      ...(["lzw", "deflate"] as const).flatMap((compression) =>
        predictors.map((predictor) => ({ compression, predictor })),
      ),
    ];
    const layouts: Partial<TiffPlan>[] = [{}, { rowsPerStrip: 4 }, { tile: [16, 16] }, { tile: [64, 32] }];
    for (const plan of packings.flatMap((packing) => layouts.map((layout) => ({ ...packing, ...layout })))) {
      for (const isBigEndian of [false, true]) {
        const heights = heightsOf(tiff({ ...plan, sample, isBigEndian, bands: [band] }), { smooth: false });
        expect(heights, JSON.stringify({ ...plan, isBigEndian })).toEqual(southFirst(band, columns));
      }
    }
  });

  test.each([false, true])("in a BigTIFF, big-endian: %s", (isBigEndian) => {
    for (const layout of [{}, { rowsPerStrip: 4 }, { tile: [16, 16], compression: "lzw" }] as Partial<TiffPlan>[]) {
      const bytes = tiff({ ...layout, isBigEndian, isBigTiff: true });
      expect(heightsOf(bytes)).toEqual(southFirst(hills, columns));
      expect(extentOf(bytes)).toEqual([1080, 600]);
    }
  });

  test("with LZW long enough to fill its table several times", () => {
    const noisy = samplesOf(150, 150, (x, y) => (x * x * 31 + y * y * y * 17 + x * y) % 9000);
    expect(heightsOf(tiff({ columns: 150, rows: 150, bands: [noisy], compression: "lzw" }))).toEqual(
      southFirst(noisy, 150),
    );
  });

  test.each([false, true])("in three equal bands, planar: %s", (isPlanar) => {
    const plan = { bands: [hills, hills, hills], isPlanar, compression: "lzw", predictor: 2, rowsPerStrip: 8 } as const;
    expect(heightsOf(tiff({ ...plan, bands: [...plan.bands] }))).toEqual(southFirst(hills, columns));
  });
});

test.each(["bigtiff.tif", "float16.tif"])("GDAL's %s gives its heights and its voids", (name) => {
  const expected = HILLS.map((height, i) => (VOIDS.includes(i) ? -7 : height));
  expect(heightsOf(gdalFile(name), { missingHeight: -7 })).toEqual(southFirst(expected, HILLS_COLUMNS));
});

test("16-bit floats keep their sign and their fractions, and infinity is missing", () => {
  const bits = [0xc000, 0x3555, 0x0001, 0x70e2, 0xfc00, 0x7e00];
  const bytes = tiff({ columns: 6, rows: 2, bands: [[...bits, ...bits]], sample: "Uint16" }, { 339: [3] });
  expect(heightsOf(bytes, { missingHeight: 7 }).slice(6)).toEqual([-2, 0.333251953125, 2 ** -24, 10000, 7, 7]);
});

test.each<[string, SampleName, number, Tags]>([
  ["a declared mark", "Uint16", 65535, { 42113: "65535" }],
  ["a mark of zero", "Int16", 0, { 42113: "0" }],
  ["a mark that a float cannot hold exactly", "Float32", -999.9, { 42113: "-999.9" }],
  ["the least float", "Float32", -3.4028234663852886e38, { 42113: "-3.40282e+38" }],
  ["NaN", "Float64", Number.NaN, { 42113: "nan" }],
  ["a void that is not declared", "Int16", -32768, {}],
])("%s is missing data", (_, sample, mark, tags) => {
  const bytes = tiff({ sample, bands: [hills.with(40, mark)] }, tags);
  expect(readHeightmap(bytes).samples.missing).toBe(1);
  expect(heightsOf(bytes, { missingHeight: -7 })).toEqual(southFirst(hills.with(40, -7), columns));
});

test("so are transparent samples, and blocks that are left out", () => {
  const alpha = hills.map((_, i) => (i < 5 ? 0 : 255));
  expect(readHeightmap(tiff({ bands: [hills, alpha] }, { 338: [2] })).samples.missing).toBe(5);
  expectRefusal(tiff({}, { 273: [0], 279: [0], 42113: "-1" }), /Every sample/);
});

describe("cells", () => {
  const placed = (...place: Parameters<typeof geoTags>): Buffer => tiff({}, geoTags(...place));

  test("in degrees, in Web Mercator, in feet and of unequal sides give the true extent", () => {
    expect(extentOf(tiff())).toEqual([1080, 600]);
    // At 60°, a degree is 55,800 m east and 111,412 m north, and Mercator doubles lengths.
    expect(extentOf(placed([0.001, 0.001], [10, 60.0105], { 1024: 2 }))).toEqual(near([2008.8, 2228.2], 0.003));
    expect(extentOf(placed([100, 100], [0, -8398688], { 1024: 1, 3072: 3857 }))).toEqual(near([1800, 1000], 0.001));
    expect(extentOf(placed([100, 100], [0, 0], { 1024: 1, 3076: 9002 }))).toEqual(near([1097.28, 609.6], 1e-9));
    expect(extentOf(placed([10, 30], [0, 0], { 1024: 1, 3076: 9001 }))).toEqual([360, 600]);
  });

  test("in degrees on the Moon are the Moon's", () => {
    const keys = { 34735: [1, 1, 0, 2, 1024, 0, 1, 2, 2057, 34736, 1, 0], 34736: Float64Array.of(1737400) };
    const bytes = tiff({}, { ...geoTags([0.01, 0.01], [0, 0.1], {}), ...keys });
    expect(readHeightmap(bytes).size).toEqual(near([36 * 303.23], 0.001)[0]);
  });

  test("whose unit is not named, or whose projection distorts, are remarked on", () => {
    const bytes = placed([100, 100], [0, 0], { 1024: 1, 3072: 40001 });
    expect(readHeightmap(bytes)).toMatchObject({ size: 3600, notes: [expect.stringMatching(/EPSG:40001.*"feet"/)] });
    expect(readHeightmap(bytes, { cellUnit: "feet" }).size).toBeCloseTo(1097.28);
    expect(readHeightmap(tiff({}, { 34737: "World Equidistant Cylindrical|" })).notes.join()).toMatch(/distorts/);
  });

  test("that run from the south are not mirrored", () => {
    const matrix = Float64Array.of(30, 0, 0, 5e5, 0, 30, 0, 4e6, 0, 0, 0, 0, 0, 0, 0, 1);
    expect(heightsOf(tiff({}, { 34264: matrix }))).toEqual(hills);
  });
});

test("heights follow the file's unit, scale and offset", () => {
  const top = (tags: Tags): number => Math.max(...heightsOf(tiff({}, tags)));
  const item = (role: string, value: string): string => `<Item name="X" sample="0" role="${role}">${value}</Item>`;
  const summit = Math.max(...hills);
  expect(top(geoTags([30, 30], [0, 0], { 1024: 1, 3076: 9001, 4099: 9002 }))).toBeCloseTo(0.3048 * summit);
  expect(top(geoTags([30, 30], [0, 0], { 1024: 1, 3076: 9002, 4099: 9001 }))).toBe(summit);
  expect(top({ 42112: item("unittype", "US survey foot") })).toBeCloseTo(0.3048 * summit);
  expect(top({ 42112: item("scale", "0.1") + item("offset", "50") })).toBeCloseTo(50 + 0.1 * summit);
  const inFeet = tiff({}, geoTags([30, 30], [0, 0], { 1024: 1, 3076: 9002 }));
  expect(readHeightmap(inFeet).notes).toEqual([expect.stringMatching(/taken as feet too/)]);
  expect(Math.max(...heightsOf(inFeet, { verticalScale: 1 }))).toBe(summit);
});

test("a plain TIFF is grey levels, and says that it might have been metres", () => {
  const plain = tiff({ sample: "Uint16", tags: {} });
  expect(readHeightmap(plain)).toMatchObject({
    range: [0, 1000],
    size: undefined,
    notes: [expect.stringMatching(/grey levels/)],
  });
  expect(heightsOf(plain, { verticalScale: 1 })).toEqual(southFirst(hills, columns));
  const inverted = tiff({ sample: "Uint16", bands: [hills.map((level) => 65535 - level)], tags: { 262: [0] } });
  expect(heightsOf(inverted)).toEqual(heightsOf(plain));
});

test("one that is damaged, or of a kind that is not read, is refused by cause", () => {
  const packed = tiff({ compression: "deflate" });
  expectRefusal(packed.subarray(0, -10), /cut off/);
  expectRefusal(
    packed.map((byte, i) => (i === packed.length - 1 ? byte ^ 1 : byte)),
    /checksum/,
  );
  expectRefusal(tiff({ compression: "lzw" }).fill(255, 400, 410), /LZW code/);
  for (const compression of ["lzw", "deflate", "packbits"] as const) {
    expectRefusal(tiff({ compression }, { 256: [30] }), /damaged/);
    expectRefusal(tiff({ compression }, { 256: [40] }), /less data/);
  }
  expectRefusal(tiff({}, { 256: [60000] }), /60000 by 21.*8193/);
  expectRefusal(tiff({}, { 259: [50000] }), /Zstandard.*gdal_translate/);
  expectRefusal(tiff({}, { 258: [64] }), /64-bit signed.*gdal_translate/);
  expectRefusal(gdalFile("lzma.tif"), /LZMA.*gdal_translate/);
  expectRefusal(tiff({}, { 262: [3] }), /palette/);
  expectRefusal(tiff({}, { 274: [3] }), /turned/);
  expectRefusal(tiff({ bands: [hills, hills.toReversed(), hills] }), /3 bands that differ.*give the band/);
  expectRefusal(tiff({ sample: "Int32" }, { 339: [3] }), /byte order or its format/);
});

test("a chain of images that loops is not followed", () => {
  const bytes = tiff();
  bytes.writeUInt32LE(8, 10 + 12 * bytes.readUInt16LE(8));
  expect(readHeightmap(bytes).notes).toEqual([expect.stringMatching(/several images/)]);
});
