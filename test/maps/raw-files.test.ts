import { readHeightmap } from "terrane/maps";
import { describe, expect, test } from "vitest";
import { expectRefusal, heightsOf, samplesOf } from "../support/heightmap-files.js";
import { encodeSamples } from "../support/tiff-writer.js";

/** From 0 to 1. */
const hills = (side: number): number[] =>
  samplesOf(side, side, (x, y) => 0.5 + 0.3 * Math.sin(x / 23) * Math.cos(y / 17) + 0.2 * Math.sin((x + 2 * y) / 11));
const levelsOf = (side: number, low: number, high: number): number[] =>
  hills(side).map((share) => Math.round(low + (high - low) * share));
const AS_STORED = { firstRow: "south", verticalScale: 1, smooth: false } as const;

describe("8-bit samples", () => {
  const levels = levelsOf(513, 0, 255);
  const unity = Buffer.concat([Uint8Array.from(levels)], 2 * 513 ** 2);

  test("padded with as many zeros, as from Unity, are read, and the other reading is named", () => {
    const { landform, ...rest } = readHeightmap(unity, { ...AS_STORED, fileName: "terrain.raw" });
    expect(rest).toMatchObject({
      format: "r8",
      columns: 513,
      rows: 513,
      notes: [expect.stringMatching(/Unity.*8-bit.*"r16"/)],
    });
    expect(landform.heights.every((height, i) => height === levels[i])).toBe(true);
    expect(readHeightmap(unity, { ...AS_STORED, format: "r8" })).toMatchObject({ rows: 513, notes: [] });
  });

  test("are named when such a file is said to be something else", () => {
    expect(readHeightmap(unity, { fileName: "terrain.r16" }).notes).toContainEqual(
      expect.stringMatching(/Unity.*"r8"/),
    );
    expect(readHeightmap(unity, { ...AS_STORED, format: "r8", columns: 513 }).notes).toEqual([
      expect.stringMatching(/Unity.*leave out/),
    ]);
  });

  test("are not taken for a quarter as many floats", () => {
    const low = levelsOf(64, 0, 66);
    expect(heightsOf(Uint8Array.from(low), AS_STORED)).toEqual(low);
    expect(readHeightmap(Uint8Array.from(low)).notes).toEqual([expect.stringMatching(/8-bit.*"f32"/)]);
  });

  test.each([
    ["of the whole range", levelsOf(64, 0, 65535)],
    ["of low land", levelsOf(64, 0, 200)],
    ["widened from 8", levelsOf(64, 0, 255).map((level) => 257 * level)],
  ])("are not seen in 16 bits %s whose southern half is sea", (_, wide) => {
    const coast = wide.map((level, i) => (i < 2048 ? level : 0));
    const bytes = encodeSamples(coast, "Uint16");
    expect(heightsOf(bytes, { ...AS_STORED, verticalScale: 1 / 8 })).toEqual(coast.map((level) => level / 8));
    expect(readHeightmap(bytes).notes).toEqual([expect.stringMatching(/read as 16-bit.*"r8"/)]);
  });
});

describe("text as long as a square of samples", () => {
  const texts = [
    "Download failed. Please sign in.\n",
    '{"error":403}',
    "12\n",
    "Höhenmodell für Köln. ",
    "Высоты не найдены. ",
  ];

  test.each([32, 64, 2048])("of %d bytes is refused as text", (length) => {
    const saved = texts.flatMap((text) => [
      Buffer.from(text.repeat(length)),
      Buffer.from(text.padEnd(length)),
      Buffer.from(`\uFEFF${text.repeat(length)}`, "utf16le"),
    ]);
    for (const bytes of [
      ...saved,
      Buffer.from(texts[0].repeat(length), "utf16le"),
      Buffer.from(texts[3].repeat(length), "latin1"),
    ]) {
      for (const fileName of [undefined, "land.raw", "land.r16", "N10E010.hgt"])
        expectRefusal(bytes.subarray(0, length), /The file is text/, { fileName });
    }
  });

  test("is read when its format is given, and one letter throughout is remarked on", () => {
    expect(readHeightmap(Buffer.from(texts[0].slice(0, 32)), { format: "r16" }).columns).toBe(4);
    expect(readHeightmap(Buffer.alloc(32, "x")).notes).toEqual([expect.stringMatching(/may not be a heightmap/)]);
  });

  test.each([1, 256, 257])("is not seen in land whose bytes are all printable, in steps of %d", (step) => {
    const rugged = samplesOf(17, 17, (x, y) => Math.round(80 + 40 * Math.sin(x) * Math.cos(y)));
    const mesa = samplesOf(32, 32, (x, y) => (Math.hypot(x - 16, y - 16) < 9 ? 100 : 40));
    for (const levels of [levelsOf(32, 32, 126), mesa, rugged]) {
      const wide = levels.map((level) => step * level);
      expect(heightsOf(encodeSamples(wide, "Uint16"), { ...AS_STORED, verticalScale: 1 / step })).toEqual(levels);
      expect(heightsOf(Uint8Array.from(levels), { ...AS_STORED, fileName: "land.r8" })).toEqual(levels);
    }
  });
});
