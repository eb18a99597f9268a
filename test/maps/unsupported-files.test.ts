import { encode } from "fast-png";
import { afterEach, test, vi } from "vitest";
import { expectRefusal, samplesOf } from "../support/heightmap-files.js";
import { writeTiff } from "../support/tiff-writer.js";

/** Each is as long as a square of 16-bit samples, so that it could pass for one. */
const padded = (...parts: (string | number[])[]): Buffer =>
  Buffer.concat(
    parts.map((part) => (typeof part === "string" ? Buffer.from(part, "latin1") : Buffer.from(part))),
    2 * 15 ** 2,
  );
const table = (text: string): Buffer => Buffer.from(text.padEnd(2 * 15 ** 2));
const targa = (type: number): number[] => [0, 0, type, 0, 0, 0, 0, 0, 0, 0, 0, 0, 12, 0, 12, 0, 24, 0];
const POINTS = "10.5 20.5 103\n11.5 20.5 104\n12.5 20.5 106\n";

test.each<[string, Uint8Array, RegExp]>([
  ["JPEG", padded("\xff\xd8\xff\xe0"), /a JPEG.*magick FILE out.png/],
  ["JPEG with no JFIF", padded("\xff\xd8\xff\xdb"), /a JPEG/],
  ["EXR", padded("v/1\x01"), /OpenEXR.*32-bit TIFF/],
  ["BMP", padded("BM", [194, 1, 0, 0, 0, 0, 0, 0, 54, 0, 0, 0, 40]), /a BMP.*PNG/],
  ["TGA", padded(targa(2)), /a TGA.*PNG/],
  ["packed TGA", padded(targa(10)), /a TGA/],
  ["zip", padded("PK\x03\x04"), /zip.*Unpack/],
  ["XYZ", table(POINTS), /list of points \(XYZ or CSV\).*gdal_translate/],
  ["XYZ in UTF-16", Buffer.from(`\uFEFF${POINTS}`, "utf16le"), /list of points/],
  ["CSV of points", table(`X,Y,Höhe\r\n${POINTS.replaceAll(" ", ",")}`), /list of points/],
  ["CSV with semicolons", table(POINTS.replaceAll(" ", ";").replaceAll(".", ",")), /list of points/],
  ["CSV of heights", table("1,2,3,4,5\n2,3,4,5,6\n"), /\(CSV\).*"ncols 5"/],
])("%s is named, with how to convert it, also under another name", (_, bytes, message) => {
  for (const options of [
    {},
    { fileName: "land.asc" },
    { fileName: "land.r16" },
    { fileName: "N10E010.hgt" },
    { format: "png" } as const,
  ])
    expectRefusal(bytes, message, options);
});

afterEach(() => vi.unstubAllGlobals());

const levels = samplesOf(300, 300, (x, y) => (x * y) % 251);
const png = encode({ width: 300, height: 300, channels: 1, data: Uint8Array.from(levels) });
const tiff = writeTiff({ columns: 300, rows: 300, bands: [levels], compression: "deflate" });

test.each([
  ["PNG", "Uint8Array", png],
  ["PNG", "Float32Array", png],
  ["TIFF", "Uint8Array", tiff],
  ["TIFF", "Float32Array", tiff],
] as const)("a sound %s is not called damaged when a %s finds no memory", (_, name, bytes) => {
  const scarce = new Proxy(globalThis[name], {
    construct(target, values) {
      if (typeof values[0] === "number" && values[0] >= levels.length)
        throw new RangeError("Array buffer allocation failed");
      return Reflect.construct(target, values);
    },
  });
  vi.stubGlobal(name, scarce);
  expectRefusal(bytes, /^Memory ran out/);
});
