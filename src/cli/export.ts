import { extname } from "node:path";
import { encode } from "fast-png";
import { MAX_HEIGHTMAP_SIDE } from "../options/landform.js";
import { type Command, outOf, REGION_FLAG, regionOf } from "./command.js";
import { type Flags, UsageError } from "./flags.js";

type Format = "png" | "r16" | "f32";

const FORMATS: Record<string, Format | undefined> = { png: "png", r16: "r16", raw: "r16", f32: "f32", r32: "f32" };
const FULL_SCALE = 65535;
/** Cells a side when no spacing is given. */
const DEFAULT_CELLS = 1024;

/** Encodes heights with the northern row first, as in an image. */
function encodeHeights(heights: Float32Array, side: number, format: Format, [low, high]: number[]): Uint8Array {
  const heightAt = (i: number): number => heights[(side - 1 - Math.floor(i / side)) * side + (i % side)];
  const levelAt = (i: number): number => Math.round((FULL_SCALE * (heightAt(i) - low)) / (high - low));
  if (format === "png") {
    const data = new Uint16Array(heights.length).map((_, i) => levelAt(i));
    return encode({ width: side, height: side, data, depth: 16, channels: 1 });
  }
  const view = new DataView(new ArrayBuffer(heights.length * (format === "r16" ? 2 : 4)));
  for (let i = 0; i < heights.length; i++) {
    if (format === "r16") view.setUint16(2 * i, levelAt(i), true);
    else view.setFloat32(4 * i, heightAt(i), true);
  }
  return new Uint8Array(view.buffer);
}

/** With a heightmap, `--range` describes that file, so the export's range has a second name. */
function givenRangeOf(flags: Flags, format: Format): number[] | undefined {
  const names = flags.has("heightmap") ? ["out-range"] : ["out-range", "range"];
  const [name, second] = names.filter((flag) => flags.has(flag));
  if (second) throw new UsageError("Give --range or --out-range, not both.");
  const range = name ? flags.numbers(name, 2) : undefined;
  if (range && format === "f32") throw new UsageError(`--${name} scales 16-bit levels, and f32 holds metres.`);
  if (range && range[0] >= range[1])
    throw new UsageError(`--${name} is ${range.join(",")}, but LOW must be below HIGH.`);
  return range;
}

export const exportCommand: Command = {
  summary: "write heights as 16-bit PNG, .r16 or float32, with the scale in FILE.json",
  example: "--generator 2 --seed 42 --region 0,0,2048 --spacing 1 -o heights.r16",
  flags: {
    out: ["FILE", "the heightmap to write"],
    format: ["png|r16|f32", "default: by the file's extension"],
    spacing: [
      "METRES",
      `1, 2, 4 and so on (default: the least that gives ${DEFAULT_CELLS + 1} samples a side or fewer)`,
    ],
    range: ["LOW,HIGH", "metres at levels 0 and 65535, for exports that must fit together (default: its own)"],
    "out-range": ["LOW,HIGH", "the same, where --range describes a --heightmap"],
    ...REGION_FLAG,
  },
  prepare(flags) {
    const file = outOf(flags);
    const given = flags.number("spacing");
    const region = regionOf(flags);
    const name = flags.text("format") ?? extname(file).slice(1).toLowerCase();
    const format = Object.hasOwn(FORMATS, name) ? FORMATS[name] : undefined;
    if (!format) throw new UsageError(`The format "${name}" is not known. Give --format png, r16 or f32.`);
    if (given !== undefined && !(given >= 1 && Number.isInteger(Math.log2(given))))
      throw new UsageError(`--spacing is ${given}, but must be 1, 2, 4 and so on.`);
    const givenRange = givenRangeOf(flags, format);
    return async (world) => {
      const { x, z, size } = region ?? { x: 0, z: 0, size: world.size };
      const spacing = given ?? 2 ** Math.max(Math.ceil(Math.log2(Math.abs(size) / DEFAULT_CELLS)), 0);
      const side = Math.ceil(size / spacing) + 1;
      if (side < 2 || side > MAX_HEIGHTMAP_SIDE)
        throw new UsageError(
          `That is ${side} samples a side, and must be 2 to ${MAX_HEIGHTMAP_SIDE}. Change --spacing or --region.`,
        );
      const corner = { x: x - size / 2, z: z - size / 2 };
      const heights = await world.sampleHeights({ ...corner, spacing, count: side });
      const lowest = heights.reduce((least, height) => Math.min(least, height));
      const highest = heights.reduce((most, height) => Math.max(most, height));
      const ownRange = [Math.floor(lowest), Math.ceil(Math.max(highest, Math.floor(lowest) + 1))];
      const range = givenRange ?? ownRange;
      if (lowest < range[0] || highest > range[1])
        throw new UsageError(
          `The heights run from ${ownRange.join(" to ")} m, and the range ${range.join(",")} would cut them off. Widen it.`,
        );
      const isRangeTaken = flags.has("heightmap") && flags.has("range") && !givenRange && format !== "f32";
      const hint = isRangeTaken ? " --range described the heightmap; --out-range sets the export's." : "";
      const note = {
        format,
        columns: side,
        rows: side,
        spacing,
        size: (side - 1) * spacing,
        range,
        southWest: corner,
        firstRow: "north",
        ...(format === "png" ? {} : { byteOrder: "little" }),
        seed: world.seed,
      };
      return {
        text: `Wrote ${file} and ${file}.json: ${side} by ${side} heights, ${spacing} m apart, from ${range[0]} to ${range[1]} m.${hint}`,
        data: { file, ...note },
        files: [
          [file, encodeHeights(heights, side, format, range)],
          [`${file}.json`, `${JSON.stringify(note, null, 2)}\n`],
        ],
      };
    };
  },
};
