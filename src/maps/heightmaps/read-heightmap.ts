import type { HeightmapLandform } from "../../coarse/landforms/settings.js";
import { groundCellOf } from "./cells.js";
import {
  checkedBytes,
  type HeightmapFormat,
  type HeightmapOptions,
  type ReadContext,
  createReadContext,
} from "./options.js";
import { fillGaps, isOutOfMemory, type Raster, refuse } from "./raster.js";
import { readRaster } from "./read-raster.js";
import { withSquareCells } from "./square-cells.js";
import { coarseStepOf, smoothTerraces } from "./terraces.js";
import { loadDecompressors } from "./tiff/decoders.js";
import { reliefOf, verticalScaleOf } from "./vertical-scale.js";

/** What {@link readHeightmap} found in a file. */
export interface Heightmap {
  /**
   * The `landform` option for `createWorld`. Its heights are in metres, start in the south, and have square cells and
   * no gaps.
   */
  landform: HeightmapLandform;
  /** The length of the longer side in metres, or undefined if the file does not say. */
  size: number | undefined;
  /** The format that the file was read as. */
  format: HeightmapFormat;
  /**
   * The number of samples in a row of the file. The landform may have another number if the file's cells are not
   * square.
   */
  columns: number;
  /** The number of rows in the file. The landform may have another number if the file's cells are not square. */
  rows: number;
  /** The heights in metres that black and white were scaled to, or undefined for a file that holds heights. */
  range: readonly [number, number] | undefined;
  /** Statistics of the file's samples, in its own units, such as grey levels or metres. */
  samples: {
    /** The lowest sample. */
    min: number;
    /** The highest sample. */
    max: number;
    /** The mean of the samples that have data. */
    mean: number;
    /** How many samples have no data. */
    missing: number;
  };
  /** What the file left open and what was assumed, as sentences to show to whoever chose the file. */
  notes: string[];
}

function measure(values: Float32Array): Heightmap["samples"] {
  let min = Number.POSITIVE_INFINITY;
  let max = Number.NEGATIVE_INFINITY;
  let sum = 0;
  let missing = 0;
  for (const value of values) {
    if (Number.isNaN(value)) missing++;
    else [min, max, sum] = [Math.min(min, value), Math.max(max, value), sum + value];
  }
  return { min, max, mean: sum / (values.length - missing), missing };
}

/**
 * Refuses an option that does not apply to the file. A harmless one gets only a note, so that one call can serve many
 * files.
 */
function checkOptionsApply({ format, columns, cells, system, values }: Raster, context: ReadContext): void {
  const isOneOf = (...formats: HeightmapFormat[]): boolean => formats.includes(format);
  const unused = (option: string): string =>
    `The ${option} has no bearing on this file, which was read as "${format}".`;
  if (context.columns && context.columns !== columns)
    refuse(`The file says that it has ${columns} columns, and not the ${context.columns} that were given.`);
  if (context.header !== undefined && format !== "bil") refuse(unused("header"));
  if (context.projection !== undefined && !isOneOf("ascii", "bil")) refuse(unused("projection"));
  if (context.metadata !== undefined && !isOneOf("tiff", "ascii", "bil")) refuse(unused("metadata"));
  if (context.band && !isOneOf("tiff", "bil")) refuse(unused("band"));
  if (context.cellUnit && !cells) refuse(`${unused("cellUnit")} It gives no size for its cells.`);
  if (context.smooth && values.some((value) => value % 1) && format !== "png")
    refuse("The samples are not whole numbers, so they have no steps to smooth.");
  if (context.projection !== undefined && !cells && !system?.heightUnit)
    context.notes.push(`${unused("projection")} It gives no size for its cells.`);
  if (context.byteOrder && !isOneOf("r16", "i16", "f32", "hgt", "bil")) context.notes.push(unused("byteOrder"));
  if (context.decimalMark && !isOneOf("ascii", "bil")) context.notes.push(unused("decimalMark"));
}

function read(bytes: Uint8Array, context: ReadContext): Heightmap {
  const raster = readRaster(bytes, context);
  checkOptionsApply(raster, context);
  const { format, values, columns, rows } = raster;
  const samples = measure(values);
  if (samples.missing === values.length) refuse("Every sample of the heightmap is marked as missing.");
  const cell = groundCellOf(raster, reliefOf(raster, samples, context), context);
  if (cell && !(Math.min(cell.east, cell.north) > 1e-9 && Math.max(cell.east, cell.north) < 1e9))
    refuse(`The file's cells are ${cell.east} by ${cell.north} m, which no survey's are. Check the cellUnit.`);
  const { toMetres, range } = verticalScaleOf(raster, samples, cell?.isInFeet ?? false, context);
  const step = coarseStepOf(values, raster.fullScale ?? raster.possibleScale);
  if (context.smooth ?? step) smoothTerraces(values, columns, step ?? 1);

  const isSouthFirst = context.firstRow ? context.firstRow === "south" : raster.isSouthFirst;
  const heights = new Float32Array(values.length);
  for (let row = 0; row < rows; row++) {
    const start = (isSouthFirst ? row : rows - 1 - row) * columns;
    for (let column = 0; column < columns; column++) {
      const value = values[start + column];
      heights[row * columns + column] = Number.isNaN(value) ? (context.missingHeight ?? value) : toMetres(value);
    }
  }
  if (samples.missing > 0) fillGaps(heights, columns);
  const { size, ...grid } = cell
    ? withSquareCells({ heights, columns, rows }, cell)
    : { heights, columns, rows, size: undefined };
  return {
    landform: { type: "heightmap", ...grid },
    size,
    format,
    columns,
    rows,
    range,
    samples,
    notes: context.notes,
  };
}

function explainMemory(error: unknown): never {
  if (!isOutOfMemory(error)) throw error;
  return refuse("Memory ran out while the heightmap was being read. Free some, or make the heightmap smaller.", error);
}

/**
 * Reads a heightmap file of 2 to 8,193 samples a side. For a TIFF in Zstandard or LERC, use {@link readHeightmapAsync}.
 *
 * @throws A `TerraneError`. Its code is `"invalid-heightmap"` if the file is damaged, ambiguous or too large for
 * memory, and `"invalid-argument"` if an option is misspelt, of the wrong type or out of range.
 */
export function readHeightmap(bytes: Uint8Array | ArrayBuffer, options: HeightmapOptions = {}): Heightmap {
  try {
    return read(checkedBytes(bytes), createReadContext(options));
  } catch (error) {
    return explainMemory(error);
  }
}

/**
 * Reads a heightmap file as {@link readHeightmap} does, and rejects with the same errors. It also reads a TIFF in
 * Zstandard or LERC, and loads the decoder only when it meets one.
 */
export async function readHeightmapAsync(
  bytes: Uint8Array | ArrayBuffer,
  options: HeightmapOptions = {},
): Promise<Heightmap> {
  try {
    const file = checkedBytes(bytes);
    const context = createReadContext(options);
    const decompressors = (context.format ?? "tiff") === "tiff" ? await loadDecompressors(file) : {};
    return read(file, { ...context, decompressors });
  } catch (error) {
    return explainMemory(error);
  }
}
