import { readFileSync } from "node:fs";
import { join } from "node:path";
import { crc32, deflateSync } from "node:zlib";
import { encode } from "fast-png";
import { TerraneError } from "terrane";
import { type Heightmap, readHeightmap } from "terrane/maps";
import { describe, expect, test } from "vitest";
import { forkRandom } from "../../src/math/random.js";
import { expectRefusal, heightsOf } from "../support/heightmap-files.js";
import { paintedHills } from "../support/heightmaps.js";
import { hasShared, sharedFolder } from "../support/reference-data.js";
import { encodeSamples, geoTags, type TiffPlan, writeTiff } from "../support/tiff-writer.js";

/** Built by hand, so that it can be what an encoder would not write. `rows` lack their filter bytes. */
function png(
  width: number,
  height: number,
  depth: number,
  colorType: number,
  rows: number[][],
  extra: [string, number[]][] = [],
): Buffer {
  const word = (value: number): Buffer => Buffer.from(value.toString(16).padStart(8, "0"), "hex");
  const chunk = (type: string, body: Uint8Array): Buffer => {
    const named = Buffer.concat([Buffer.from(type), body]);
    return Buffer.concat([word(body.length), named, word(crc32(named))]);
  };
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", Buffer.concat([word(width), word(height), Buffer.of(depth, colorType, 0, 0, 0)])),
    ...extra.map(([type, body]) => chunk(type, Buffer.from(body))),
    chunk("IDAT", deflateSync(Buffer.from(rows.flatMap((row) => [0].concat(row))))),
    chunk("IEND", Buffer.of()),
  ]);
}

describe("PNG", () => {
  // Black and a third in the north, two thirds and white in the south.
  // biome-ignore format: a table
  const files: [string, Uint8Array][] = [
    ["2-bit grey", png(2, 2, 2, 0, [[0b00010000], [0b10110000]])],
    ["8-bit grey", png(2, 2, 8, 0, [[0, 85], [170, 255]])],
    ["16-bit grey", png(2, 2, 16, 0, [[0, 0, 85, 85], [170, 170, 255, 255]])],
    ["grey with alpha", png(2, 2, 8, 4, [[0, 255, 85, 128], [170, 255, 255, 255]])],
    ["grey with an alpha of zero throughout", png(2, 2, 8, 4, [[0, 0, 85, 0], [170, 0, 255, 0]])],
    ["RGB", png(2, 2, 8, 2, [[0, 0, 0, 85, 85, 85], [170, 170, 170, 255, 255, 255]])],
    ["red alone", png(2, 2, 8, 2, [[0, 0, 0, 85, 0, 0], [170, 0, 0, 255, 0, 0]])],
    ["16-bit RGBA", encode({ width: 2, height: 2, depth: 16, data: Uint16Array.from([0, 21845, 43690, 65535].flatMap((level) => [level, level, level, 65535])) })],
    ["4-bit palette", png(2, 2, 4, 3, [[0x32], [0x10]], [["PLTE", [255, 170, 85, 0].flatMap((level) => [level, level, level])]])],
    ["grey with a broken colour profile", png(2, 2, 8, 0, [[0, 85], [170, 255]], [["iCCP", [65, 0, 0, 9, 9]]])],
    ["interlaced grey", encode({ width: 2, height: 2, channels: 1, data: Uint8Array.of(0, 85, 170, 255) }, { interlace: "Adam7" })],
  ];
  test.each(files)("%s is scaled to the range, south first", (_, bytes) => {
    expect(heightsOf(bytes, { range: [-100, 200] })).toEqual([100, 200, -100, 0]);
  });

  test("Terrain-RGB is recognised, and is in metres", () => {
    const bytes = png(2, 2, 8, 2, [
      [1, 134, 160, 1, 138, 136],
      [1, 134, 60, 2, 25, 38],
    ]);
    expect(readHeightmap(bytes).format).toBe("terrain-rgb");
    expect(heightsOf(bytes)).toEqual([-10, 3751, 0, 100]);
  });

  test("transparent pixels are missing", () => {
    const bytes = png(2, 2, 8, 4, [
      [51, 255, 200, 0],
      [51, 255, 51, 255],
    ]);
    expect(readHeightmap(bytes).samples).toEqual({ min: 51, max: 51, mean: 51, missing: 1 });
    expect(heightsOf(bytes)).toEqual([200, 200, 200, 200]);
    expect(heightsOf(bytes, { missingHeight: -5 })).toEqual([200, 200, 200, -5]);
  });

  test("a coloured picture is refused unless its format is given", () => {
    const bytes = png(2, 2, 8, 2, [
      [200, 40, 15, 0, 0, 0],
      [0, 0, 0, 0, 0, 0],
    ]);
    expectRefusal(bytes, /in colour.*format "png"/);
    expect(readHeightmap(bytes, { format: "png" }).samples.max).toBe(85);
  });

  test("one that is cut off, altered, oversized or overstuffed is refused by cause", () => {
    const good = png(2, 2, 8, 0, [
      [0, 85],
      [170, 255],
    ]);
    expectRefusal(good.subarray(0, 50), /cut off/);
    expectRefusal(
      good.map((byte, i) => (i === good.length - 14 ? byte ^ 1 : byte)),
      /damaged/,
    );
    expectRefusal(png(60000, 60000, 8, 0, [[0]]), /60000 by 60000.*8193/);
    expectRefusal(png(8000, 8000, 8, 0, [[0]]), /less data/);
    expectRefusal(png(2, 2, 8, 0, [Array.from({ length: 1e6 }, () => 0)]), /more data/);
  });
});

const hills = paintedHills(24, 24).heights;
const levels = Uint16Array.from(hills, (height) => height * 100);
const bytesOf = (array: Float32Array | Uint16Array): Buffer => Buffer.from(array.slice().buffer);

describe("raw samples", () => {
  test("are told apart by length, in either byte order", () => {
    const options = { firstRow: "south", range: [0, 655.35] } as const;
    for (const bytes of [bytesOf(hills), bytesOf(hills).swap32()])
      expect(heightsOf(bytes, options)).toEqual([...hills]);
    for (const bytes of [bytesOf(levels), bytesOf(levels).swap16()])
      expect(heightsOf(bytes, options).map((height) => Math.round(height * 100))).toEqual([...levels]);
  });

  test("widened from 8 bits are not mistaken for big-endian", () => {
    const widened = levels.map((level) => level & 0xff00);
    expect(readHeightmap(bytesOf(widened)).samples.max).toBe(Math.max(...widened));
  });

  test("that are not square need their format and columns", () => {
    const strip = bytesOf(levels.subarray(0, 240));
    expectRefusal(strip, /480 bytes.*format and its columns/);
    expectRefusal(strip, /whole rows of 7/, { format: "r16", columns: 7 });
    expect(readHeightmap(strip, { format: "r16", columns: 24 }).landform).toMatchObject({ columns: 24, rows: 10 });
  });

  test("other files are named for what they are", () => {
    expectRefusal(new Uint8Array(0), /empty/);
    expectRefusal(Buffer.from("II*\0abcd"), /a TIFF/);
    expectRefusal(Buffer.alloc(64, 100), /Read as "f32".*Check the format/);
  });
});

const GRID =
  "ncols 3\nnrows 2\nxllcorner 100.5\nyllcorner 0\ncellsize 2.5\nNODATA_value -9999\n10.5 -9999 1230.25\n-4 5e1 60\n";

describe("an ESRI ASCII grid", () => {
  const clean = readHeightmap(Buffer.from(GRID));

  test("gives its size, and fills what has no data from around it", () => {
    expect(clean).toMatchObject({ size: 5, format: "ascii", samples: { min: -4, max: 1230.25, missing: 1 } });
    expect([...clean.landform.heights]).toEqual([-4, 50, 60, 10.5, expect.closeTo(269.35, 2), 1230.25]);
  });

  test.each<[string, string | Buffer]>([
    ["a byte-order mark", `\uFEFF${GRID}`],
    ["UTF-16", Buffer.from(`\uFEFF${GRID}`, "utf16le")],
    ["big-endian UTF-16 without a mark", Buffer.from(GRID, "utf16le").swap16()],
    ["CRLF", GRID.replaceAll("\n", "\r\n")],
    ["CR", GRID.replaceAll("\n", "\r")],
    ["capitals", GRID.toUpperCase()],
    ["tabs", GRID.replaceAll(" ", "\t")],
    ["blank lines and indents", `\n\n${GRID.replaceAll("\n", " \n\n  ")}`],
    ["decimal commas", GRID.replaceAll(".", ",")],
    ["semicolons and decimal commas", GRID.replaceAll(".", ",").replaceAll(" ", ";")],
    ["commas between values", GRID.replaceAll(" ", ",")],
    ["a comma and a space between values", GRID.replaceAll(" ", ", ")],
    ["nan for no data", GRID.replaceAll("-9999", "nan")],
    ["no line for no data", GRID.replace("NODATA_value -9999\n", "")],
  ])("reads the same with %s", (_, saved) => {
    expect(readHeightmap(Buffer.from(saved))).toEqual(clean);
  });

  test("whose commas could be thousands is refused until the decimal mark is given", () => {
    const doubtful = Buffer.from("ncols 2\nnrows 2\ncellsize 30\n980 990\n1,010 1,020\n");
    expectRefusal(doubtful, /Line 5: "1,010".*decimal mark/);
    expect(readHeightmap(doubtful, { decimalMark: "point" }).samples.max).toBe(1020);
    expect(readHeightmap(doubtful, { decimalMark: "comma" }).samples.min).toBeCloseTo(1.01);
  });

  test.each([
    [GRID.replace("1230.25", "1,230.25"), /Line 7: "1,230.25" has a comma/],
    [GRID.replace("5e1", "fifty"), /Line 8: "fifty" is not a number/],
    [GRID.replace(" 60", ""), /has 5 values.*promises 3 by 2/],
    [GRID.replace("nrows 2\n", ""), /no nrows/],
    [GRID.replace("ncols 3", "ncols 3000000"), /3000000 by 2/],
    [GRID.replace("cellsize", "celsize"), /Line 5: "celsize"/],
  ])("that is wrong is refused by line and cause: %#", (text, message) => {
    expectRefusal(Buffer.from(text), message);
  });
});

/** Damages each file in turn, by a seeded draw. `read` gets the bytes, the file's index and the round. */
function expectSurvival(
  originals: Uint8Array[],
  rounds: number,
  read: (bytes: Buffer, kind: number, round: number) => Heightmap,
): void {
  const random = forkRandom("1", "mutation");
  const below = (limit: number): number => Math.floor(random.range(0, limit));
  const outcomes = { read: 0, refused: 0 };
  for (let round = 0; round < rounds; round++) {
    const kind = round % originals.length;
    let bytes = Buffer.from(originals[kind]);
    for (let edits = 1 + below(4); edits > 0; edits--) bytes[below(round % 3 ? bytes.length : 60)] = below(256);
    if (round % 7 === 0)
      bytes = Buffer.concat([bytes.subarray(0, below(bytes.length)), bytes.subarray(below(bytes.length))]);
    let heightmap: Heightmap | undefined;
    try {
      heightmap = read(bytes, kind, round);
    } catch (error) {
      if (!(error instanceof TerraneError && error.code === "invalid-heightmap")) throw error;
    }
    outcomes[heightmap ? "read" : "refused"]++;
    if (!heightmap) continue;
    const { landform, size = 1 } = heightmap;
    const isWhole = landform.heights.length === landform.columns * landform.rows && size > 0 && Number.isFinite(size);
    expect(isWhole && landform.heights.every(Number.isFinite), `round ${round}`).toBe(true);
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(rounds / 10);
}

test("a mutated file is read to finite heights, or refused with a TerraneError", () => {
  const grey = encode({ width: 24, height: 24, channels: 1, depth: 16, data: levels });
  /** With checksums made good, the damage gets past the first guard and into the decoder. */
  const resealed = (bytes: Buffer): Buffer => {
    for (let start = 8; start + 12 <= bytes.length && start + 12 + bytes.readUInt32BE(start) <= bytes.length; ) {
      const end = start + 8 + bytes.readUInt32BE(start);
      bytes.writeUInt32BE(crc32(bytes.subarray(start + 4, end)), end);
      start = end + 4;
    }
    return bytes;
  };
  const originals = [
    Buffer.from(grey),
    png(
      2,
      2,
      4,
      3,
      [[0x10], [0x01]],
      [
        ["PLTE", [0, 0, 0, 9, 9, 9]],
        ["tRNS", [0]],
      ],
    ),
    bytesOf(levels),
    bytesOf(hills),
    Buffer.from(GRID),
  ];
  expectSurvival(originals, 10000, (bytes, kind, round) =>
    readHeightmap(kind < 2 && round % 4 ? resealed(bytes) : bytes),
  );
});

const patch = [...levels.subarray(0, 144)].map((level) => level >> 4);
const surveyTiff = (plan: Partial<TiffPlan>): Buffer =>
  writeTiff({
    columns: 12,
    rows: 12,
    bands: [patch],
    tags: { ...geoTags([0.001, 0.001], [7, 45], { 1024: 2 }), 42113: "-1" },
    ...plan,
  });

test("so is a mutated TIFF", () => {
  const plans: Partial<TiffPlan>[] = [
    { rowsPerStrip: 5 },
    { rowsPerStrip: 5, isBigTiff: true },
    { compression: "lzw", predictor: 2, isBigEndian: true },
    { compression: "deflate", predictor: 3, sample: "Float32", tile: [16, 16] },
    { compression: "packbits", sample: "Uint16", tags: {} },
    { compression: "lzw", sample: "Float64", tile: [8, 8] },
  ];
  expectSurvival(plans.map(surveyTiff), 3000, (bytes) => readHeightmap(bytes));
});

test("and a mutated .hgt, .bil, header, projection or grid in degrees", () => {
  const samples = encodeSamples(patch, "Int16", true);
  const place = "xllcorner 7\nyllcorner 45\ncellsize 0.001\n";
  const header = `ncols 12\nnrows 12\nnbits 16\nbyteorder M\npixeltype signedint\nskipbytes 0\n${place}`;
  const projection = 'PROJCS["UTM",GEOGCS["WGS 84",UNIT["Degree",0.01745]],UNIT["Meter",1.0]]';
  const envi = `ENVI\nsamples=12\nlines=6\nbands=2\ndata type=2\nbyte order=1\ndata gain values={1,2}\nmap info={UTM,1,1,7,45,3,3,units=Feet}`;
  const readers: [Uint8Array, (bytes: Buffer) => Heightmap][] = [
    [samples, (bytes) => readHeightmap(bytes, { fileName: "N45E007.hgt", columns: 12 })],
    [samples, (bytes) => readHeightmap(bytes, { header })],
    [Buffer.from(header), (bytes) => readHeightmap(samples, { header: bytes })],
    [Buffer.from(envi), (bytes) => readHeightmap(samples, { header: bytes, band: 2 })],
    [Buffer.from(projection), (bytes) => readHeightmap(samples, { header, projection: bytes })],
    [Buffer.from(`ncols 2\nnrows 2\n${place}1 2 3 4`), (bytes) => readHeightmap(bytes)],
  ];
  expectSurvival(
    readers.map(([bytes]) => bytes),
    5000,
    (bytes, kind) => readers[kind][1](bytes),
  );
});

test("damage to a deflated TIFF's samples never passes unseen", () => {
  const good = surveyTiff({ compression: "deflate" });
  const expected = heightsOf(good);
  let refused = 0;
  for (let bit = 8 * good.lastIndexOf("789c", undefined, "hex"); bit < 8 * good.length; bit++) {
    let heights = expected;
    try {
      heights = heightsOf(good.map((byte, i) => (i === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte)));
    } catch {
      refused++;
    }
    expect(heights).toEqual(expected);
  }
  expect(refused).toBeGreaterThan(1000);
});

describe("real files", () => {
  const folder = join(sharedFolder, "data/heightmaps");
  type Entry = Record<"width" | "height" | "min" | "max" | "mean", number> & { file: string; nodataCells?: number };
  const index: Entry[] = hasShared ? JSON.parse(readFileSync(join(folder, "index.json"), "utf8")) : [];
  if (!hasShared) test.skip("skipped: the heightmaps in ../shared/data are absent", () => {});
  for (const { file, width, height, min, max, mean, nodataCells = 0 } of index) {
    test(`${file} reads to the min, max and mean of its index`, () => {
      expect(readHeightmap(readFileSync(join(folder, file)))).toMatchObject({
        landform: { columns: width, rows: height },
        samples: {
          min: expect.closeTo(min, 2),
          max: expect.closeTo(max, 2),
          mean: expect.closeTo(mean, 2),
          missing: nodataCells,
        },
      });
    });
  }
});
