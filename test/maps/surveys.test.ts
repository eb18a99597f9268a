import { readFileSync } from "node:fs";
import { join } from "node:path";
import { encode } from "fast-png";
import { type HeightmapOptions, readHeightmap } from "terrane/maps";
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
import { hasShared, sharedFolder } from "../support/reference-data.js";
import { encodeSamples, type SampleName } from "../support/tiff-writer.js";

describe("an SRTM tile", () => {
  const coast = samplesOf(1201, 1201, (x, y) => (x === 600 && y === 600 ? -32768 : x + Math.floor(y / 2) - 40));
  const bytes = encodeSamples(coast, "Int16", true);

  test("gives its heights, its voids and, by its name, its extent", () => {
    const { landform, ...rest } = readHeightmap(bytes, { fileName: "tiles/s61w072.SRTMGL3.hgt" });
    expect(rest).toMatchObject({ format: "hgt", samples: { min: -40, max: 1760, missing: 1 }, notes: [] });
    // The degree from 61° to 60° south.
    expect([rest.size, (landform.columns - 1) / (landform.rows - 1)]).toEqual(near([111421, 54.955 / 111.421], 0.001));
    expect([landform.heights[0], landform.heights.at(-1)]).toEqual([560, 1160]);
  });

  test("is known with no name, and says that its extent is not", () => {
    const { landform, ...rest } = readHeightmap(bytes);
    expect(rest).toMatchObject({ format: "hgt", size: undefined, notes: [expect.stringMatching(/fileName/)] });
    expect(Math.abs(landform.heights[600 * 1202] - 860)).toBeLessThan(1);
  });

  test("is not confused with levels of the same length, and is refused when cut off", () => {
    const levels = coast.map((height) => 30 * Math.max(height, 0));
    expect(readHeightmap(encodeSamples(levels, "Uint16", true)).format).toBe("r16");
    expectRefusal(bytes.subarray(0, 2e6), /SRTM.*cut off/, { fileName: "N44W072.hgt" });
  });
});

const shore = samplesOf(8, 8, (x, y) => 41 * x + 13 * y - 30);

test("signed raw samples are not silently read as spikes", () => {
  const bytes = encodeSamples(shore, "Int16");
  expectRefusal(bytes, /signed metres.*"i16"/);
  expect(heightsOf(bytes, { format: "i16" })).toEqual(southFirst(shore, 8));
  expect(readHeightmap(bytes, { format: "r16" }).notes).toEqual([expect.stringMatching(/signed metres/)]);
});

describe("a .bil or .flt", () => {
  const strip = shore.slice(0, 40).with(9, -500);
  const expected = southFirst(strip.with(9, 0), 8);
  const SHAPE = "NROWS 5\nNCOLS 8\nNODATA -500\n";
  const BIL = `${SHAPE}BYTEORDER M\nLAYOUT BIL\nNBANDS 1\nNBITS 16\nULXMAP 500000\nULYMAP 4100000\nXDIM 2.5\nYDIM 2.5\n`;
  const bil = encodeSamples(strip, "Int16", true);

  // biome-ignore format: a table
  test.each<[SampleName, isBigEndian: boolean, string]>([
    ["Int16", true, "BYTEORDER M\nNBITS 16\nPIXELTYPE SIGNEDINT"],
    ["Int16", false, "BYTEORDER I\nNBITS 16"],
    ["Int32", false, "BYTEORDER I\nNBITS 32"],
    ["Float32", false, "BYTEORDER I\nNBITS 32\nPIXELTYPE FLOAT"],
    ["Float32", false, "byteorder LSBFIRST"],
    ["Float32", true, "byteorder MSBFIRST"],
  ])("of %s, big-endian %s, is read by %j", (sample, isBigEndian, lines) => {
    expect(heightsOf(encodeSamples(strip, sample, isBigEndian), { header: SHAPE + lines, missingHeight: 0 })).toEqual(expected);
  });

  test.each<[string, string | Buffer]>([
    ["a byte-order mark", Buffer.from(`\uFEFF${BIL}`)],
    ["UTF-16", Buffer.from(`\uFEFF${BIL}`, "utf16le")],
    ["a remark in Windows-1252", Buffer.from(`Modèle de terrain\n${BIL}`, "latin1")],
    ["CR and small letters", BIL.replaceAll("\n", "\r").toLowerCase()],
    ["decimal commas and tabs", BIL.replaceAll(".", ",").replaceAll(" ", "\t")],
    ["equals signs", BIL.replaceAll(" ", " = ")],
    ["remarks after values", BIL.replaceAll("\n", " as measured\n")],
    ["an unsigned mark for missing data", BIL.replace("-500", "65036")],
  ])("reads the same when its header has %s", (_, header) => {
    expect(readHeightmap(bil, { header })).toMatchObject({ size: 17.5, notes: [], samples: { min: -30, missing: 1 } });
  });

  test("may skip bytes, and pad its rows", () => {
    const padded = [0, 0, ...samplesOf(9, 5, (x, y) => (x < 8 ? strip[8 * y + x] : 9999))];
    const header = `${BIL}SKIPBYTES 4\nBANDROWBYTES 16\nTOTALROWBYTES 18`;
    expect(heightsOf(encodeSamples(padded, "Int16", true), { header, missingHeight: 0 })).toEqual(expected);
  });

  test("says what its header leaves open, and is refused where they disagree", () => {
    expect(readHeightmap(bil, { header: SHAPE })).toMatchObject({
      samples: { min: -30 },
      notes: [expect.stringMatching(/no byte order, and "big"/)],
    });
    expect(readHeightmap(bil, { header: `${BIL}NODAT 11` }).notes).toEqual([expect.stringMatching(/Line 12.*"NODAT"/)]);
    expectRefusal(bil, /\.hdr file/, { fileName: "a.bil" });
    expectRefusal(bil.subarray(2), /78 bytes.*8 by 5 samples of 16 bits/, { header: BIL });
    expectRefusal(bil, /3 bands/, { header: BIL.replace("NBANDS 1", "NBANDS 3") });
    expectRefusal(bil, /byteorder is "X"/, { header: BIL.replace("ORDER M", "ORDER X") });
    expectRefusal(bil, /ENVI header has no "lines"/, { header: "ENVI\nsamples = 8\n" });
  });
});

describe("a Terrarium tile", () => {
  const picture = (colorAt: (i: number) => number[]): Uint8Array =>
    encode({
      width: 32,
      height: 32,
      channels: 3,
      data: Uint8Array.from(samplesOf(32, 32, (x, y) => 32 * y + x).flatMap(colorAt)),
    });
  const slope = samplesOf(32, 32, (x, y) => 37.25 * x + 11.5 * y - 200);
  const tile = picture((i) => [16, 8, 0].map((shift) => (((slope[i] + 32768) * 256) >> shift) & 255));

  test("is recognised, and is in metres", () => {
    expect(readHeightmap(tile)).toMatchObject({ format: "terrarium", size: undefined });
    expect(heightsOf(tile)).toEqual(southFirst(slope, 32));
  });

  test("is placed by its name, and by no other numbers", () => {
    // Zoom 10 has tiles of 39,136 m at the equator, and row 297 lies at 60° north.
    expect(extentOf(tile, { fileName: "tiles/10/500/297.png" })).toEqual(near([18957, 18957], 0.005));
    expect(readHeightmap(tile, { fileName: "map_2024_12_21.png" }).size).toBeUndefined();
  });

  test("is not seen in a picture whose reds happen to fit", () => {
    expectRefusal(
      picture((i) => [100 + (i % 32), 180 - (i % 32), 40]),
      /in colour.*"terrarium"/,
    );
  });
});

describe("the cells of an ASCII grid", () => {
  const grid = (header: string): Buffer =>
    asciiGrid(
      31,
      header,
      samplesOf(31, 31, (x, y) => 3 * x + 6 * y),
    );

  test("of unequal sides give the true shape, and keep a slope even", () => {
    const { landform, size } = readHeightmap(grid("dx 30\ndy 10"));
    expect([size, landform.columns, landform.rows]).toEqual([900, 91, 31]);
    expect([...landform.heights]).toEqual(samplesOf(91, 31, (x, y) => expect.closeTo(x + 6 * (30 - y), 4)));
  });

  test("in degrees are known by their size, and said to be", () => {
    const bytes = grid("xllcorner 7\nyllcorner 44.354167\ncellsize 0.0416667");
    // At 45°, a degree is 78,847 m east and 111,132 m north.
    expect(extentOf(bytes)).toEqual(near([1.25 * 78847, 1.25 * 111132], 0.01));
    expect(readHeightmap(bytes).notes).toEqual([expect.stringMatching(/taken as degrees/)]);
    expect(readHeightmap(bytes, { cellUnit: "metres" })).toMatchObject({ size: expect.closeTo(1.25), notes: [] });
    expect(readHeightmap(grid("cellsize 0.0416667")).notes.at(-1)).toMatch(/no latitude/);
  });

  test("that could be either are said to be, and those off the globe are metres", () => {
    expect(readHeightmap(grid("xllcorner 7\nyllcorner 44\ncellsize 0.25"), { verticalScale: 0.01 }).notes).toEqual([
      expect.stringMatching(/taken as metres.*"degrees"/),
    ]);
    const survey = grid("xllcorner 500000\nyllcorner 4100000\ncellsize 0.01");
    expect(readHeightmap(survey)).toMatchObject({ size: expect.closeTo(0.3), notes: [] });
    expectRefusal(survey, /off the globe/, { cellUnit: "degrees" });
  });

  test("whose projection is not understood are still read, with a note", () => {
    expect(readHeightmap(grid("cellsize 30"), { projection: 'LOCAL_CS["Site"]' })).toMatchObject({
      size: 900,
      notes: [expect.stringMatching(/passed over/)],
    });
  });

  const GLOBE =
    'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.25]],UNIT["Degree",0.0174532925199433]]';
  const projected = (method: string, unit: number): string =>
    `PROJCS["P",${GLOBE},PROJECTION["${method}"],UNIT["U",${unit}]]`;
  // biome-ignore format: a table
  test.each<[string, HeightmapOptions["projection"], string, number]>([
    ["degrees", GLOBE, "yllcenter -1.5\ncellsize 0.1", 3 * 111319],
    ["degrees, in UTF-16", Buffer.from(`\uFEFF${GLOBE}`, "utf16le"), "yllcenter -1.5\ncellsize 0.1", 3 * 111319],
    ["degrees, in the old form", "Projection    GEOGRAPHIC\nUnits DD", "yllcenter -1.5\ncellsize 0.1", 3 * 111319],
    ["Web Mercator", projected("Mercator_Auxiliary_Sphere", 1), "yllcenter 8398238\ncellsize 100", 1500],
    ["metres", `${projected("Transverse_Mercator", 1)},VERTCS["V",UNIT["Foot",0.3048]]`, "yllcenter 8398238\ncellsize 100", 3000],
    ["feet", projected("Lambert_Conformal_Conic", 0.3048006), "cellsize 100", 914.4],
  ])("follow a projection in %s", (_, projection, header, size) => {
    expect([readHeightmap(grid(header), { projection }).size]).toEqual(near([size], 0.001));
  });
});

describe("real surveys", () => {
  const folder = join(sharedFolder, "data/surveys");
  type Entry = Record<"columns" | "rows" | "min" | "max" | "mean", number> & { file: string };
  /** Metres east and north, from the index's words. The tile's is that of zoom 8 at 37.2° north. */
  const EXTENTS: Record<string, number[]> = {
    "N44W072.hgt": [79500, 111000],
    "terrarium_8_45_99.png": [124200, 124200],
    "grandcanyon.tif": [511 * 61.7, 511 * 61.7],
    "srtm.tif": [464 * 74, 456 * 92],
  };
  const index: Entry[] = hasShared ? JSON.parse(readFileSync(join(folder, "index.json"), "utf8")) : [];
  if (!hasShared) test.skip("skipped: the surveys in ../shared/data are absent", () => {});
  for (const { file, columns, rows, min, max, mean } of index) {
    test(`${file} reads to the values and the extent of its index`, () => {
      const bytes = readFileSync(join(folder, file));
      expect(readHeightmap(bytes)).toMatchObject({
        columns,
        rows,
        range: undefined,
        samples: { min, max, mean: expect.closeTo(mean, 2) },
      });
      expect(extentOf(bytes, { fileName: file })).toEqual(near(EXTENTS[file], 0.01));
    });
  }
});
