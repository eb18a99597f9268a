// The sections that format 3 added: the optional fields of blocks, the players' paint, and what they have planted.
import { isPlantedId, scatterCell } from "../ecology/scatter-id.js";
import { OBJECT_HEIGHTS, orderedNames } from "../ecology/tables.js";
import type { WorldSettings } from "../generators/settings.js";
import { RECIPES } from "../generators/versions.js";
import type { EditChanges } from "../ground/edit-layer.js";
import { OPAQUE, PAINT_SAMPLES, type PaintSquare } from "../ground/paint.js";
import type { PlantedObject, PlantedSquare } from "../ground/planted.js";
import { byRows, squareHolding } from "../ground/square-map.js";
import { BLOCK_SAMPLES } from "../math/blocks.js";
import type { BuildingCounts } from "./header.js";
import { type NumbersType, pack, unpackNew } from "./packing.js";
import { BLOCK_VALUES, type SavedWorld } from "./sections.js";

export const BUILDING_SECTIONS = 9;

const PAINT_BYTES = 4 * PAINT_SAMPLES * PAINT_SAMPLES;
const PLANTED_NUMBERS = 8;

/** The names that a save's indices count. */
interface SavedNames {
  /** As `GroundLayers.names` has them. A dropped layer is undefined. */
  layers: readonly (string | undefined)[];
  species: readonly string[];
}

function namesIn({ generator, ecology }: WorldSettings): SavedNames {
  const builtIn = RECIPES[generator].ecology;
  const { layers } = ecology ?? builtIn;
  return {
    layers: orderedNames(Object.keys(builtIn.layers), layers).map((name) => (name in layers ? name : undefined)),
    species: Object.keys(ecology?.species ?? {}).sort(),
  };
}

type Bulk = Float32Array | Uint8Array;

function joined<Values extends Bulk>(Type: NumbersType<Values>, parts: readonly Values[]): Values {
  const values = new Type(parts.length * (parts[0]?.length ?? 0));
  parts.forEach((part, k) => values.set(part, k * part.length));
  return values;
}

/** Two sections for a field that only some blocks have: which do, and its values. */
function packOptional<Values extends Bulk>(Type: NumbersType<Values>, fields: (Values | undefined)[]): Uint8Array[] {
  const flags = Uint8Array.from(fields, (values) => (values ? 1 : 0));
  const present = fields.filter((values) => values !== undefined);
  return [pack(flags, 1), pack(joined(Type, present), 1)];
}

function unpackOptional<Values extends Bulk>(
  Type: NumbersType<Values>,
  count: number,
  length: number,
  sections: Uint8Array[],
  isSane: (value: number) => boolean,
): (Values | undefined)[] {
  const flags = unpackNew(sections[0], Uint8Array, count, 1);
  const values = unpackNew(sections[1], Type, length * flags.filter(Boolean).length, 1);
  if (!values.every(isSane)) throw new Error("an edit is impossible.");
  let end = 0;
  return Array.from(flags, (flag) => (flag ? (values.slice(end, (end += length)) as Values) : undefined));
}

/** The edit blocks and the carved blocks must be in the order in which they are saved. */
export function packBuilding({ edits, carved, coarse }: SavedWorld): Uint8Array[] {
  const { species } = namesIn(coarse.settings);
  const paint = edits.paint.sort(byRows);
  const planted = edits.planted.sort(byRows).flatMap(({ objects }) => objects);
  const numbers = new DataView(new ArrayBuffer(8 * PLANTED_NUMBERS * planted.length));
  planted.forEach(({ id, species: name, x, z, height, yaw, isOnLand, footing }, k) => {
    for (const [n, value] of [id, species.indexOf(name), x, z, height, yaw, Number(isOnLand), footing].entries())
      numbers.setFloat64(8 * (PLANTED_NUMBERS * k + n), value, true);
  });
  const depths = edits.blocks.map(({ dugTo }) => dugTo);
  const intact = edits.blocks.map((block) => block.intact);
  const fractions = carved.map((block) => block.fractions);
  const samples = paint.map((square) => square.samples);
  return [
    ...packOptional(Float32Array, depths),
    ...packOptional(Uint8Array, intact),
    ...packOptional(Uint8Array, fractions),
    pack(Float32Array.from(paint.flatMap(({ x, z }) => [x, z])), 2),
    pack(joined(Uint8Array, samples), 4),
    pack(new Uint8Array(numbers.buffer), 8 * PLANTED_NUMBERS),
  ];
}

export const countsOf = ({ paint, planted }: EditChanges): BuildingCounts => ({
  paintSquares: paint.length,
  planted: planted.reduce((sum, { objects }) => sum + objects.length, 0),
});

function unpackPaint(count: number, sections: Uint8Array[], { layers }: SavedNames): PaintSquare[] {
  const places = unpackNew(sections[0], Float32Array, 2 * count, 2);
  const samples = unpackNew(sections[1], Uint8Array, PAINT_BYTES * count, 4);
  let isSane = places.every((coordinate) => Number.isInteger(coordinate) && Math.abs(coordinate) < 1e5);
  for (let at = 0; at < samples.length && isSane; at += 2)
    isSane =
      samples[at] === 0
        ? samples[at + 1] === 0
        : layers[samples[at + 1]] !== undefined && samples[at] + samples[at ^ 2] <= OPAQUE;
  if (!isSane) throw new Error("some paint is impossible.");
  return Array.from({ length: count }, (_, k) => ({
    x: places[2 * k],
    z: places[2 * k + 1],
    samples: samples.slice(k * PAINT_BYTES, (k + 1) * PAINT_BYTES),
  }));
}

function isSane({ id, species, x, z, height, yaw, footing }: PlantedObject): boolean {
  if (!Number.isInteger(id) || !isPlantedId(id) || species === undefined) return false;
  const cell = scatterCell(id);
  const isInRange = height >= OBJECT_HEIGHTS[0] && height <= OBJECT_HEIGHTS[1] && Number.isFinite(yaw + footing);
  return isInRange && cell.x === Math.floor(x) && cell.z === Math.floor(z);
}

function unpackPlanted(count: number, section: Uint8Array, names: SavedNames): PlantedSquare[] {
  const numbers = new DataView(unpackNew(section, Uint8Array, 8 * PLANTED_NUMBERS * count, 8 * PLANTED_NUMBERS).buffer);
  const squares: (PlantedSquare & { objects: PlantedObject[] })[] = [];
  for (let k = 0; k < count; k++) {
    const [id, species, x, z, height, yaw, isOnLand, footing] = Array.from({ length: PLANTED_NUMBERS }, (_, n) =>
      numbers.getFloat64(8 * (PLANTED_NUMBERS * k + n), true),
    );
    const object = { id, species: names.species[species], x, z, height, yaw, isOnLand: isOnLand === 1, footing };
    const square = squareHolding(object);
    const last = squares.at(-1);
    const order = last ? byRows(square, last) : 1;
    const isInOrder = order > 0 || (order === 0 && id > (last?.objects.at(-1)?.id ?? 0));
    if (!isSane(object) || !isInOrder) throw new Error("a planted object is impossible.");
    if (order > 0) squares.push({ ...square, objects: [object] });
    else last?.objects.push(object);
  }
  return squares;
}

/** Adds what the sections hold to a world that has been read from the earlier ones. */
export function unpackBuilding(
  { edits, carved, coarse }: SavedWorld,
  counts: BuildingCounts,
  sections: Uint8Array[],
): void {
  const { blocks } = edits;
  const names = namesIn(coarse.settings);
  const isDepth = (metres: number): boolean => Number.isFinite(metres) && metres <= 0;
  const depths = unpackOptional(Float32Array, blocks.length, BLOCK_VALUES, sections, isDepth);
  const intact = unpackOptional(Uint8Array, blocks.length, BLOCK_VALUES, sections.slice(2), (flag) => flag <= 1);
  const fractions = unpackOptional(Uint8Array, carved.length, BLOCK_SAMPLES, sections.slice(4), () => true);
  blocks.forEach((block, k) => Object.assign(block, { dugTo: depths[k], intact: intact[k] }));
  carved.forEach((block, k) => (block.fractions = fractions[k]));
  edits.paint = unpackPaint(counts.paintSquares, sections.slice(6), names);
  edits.planted = unpackPlanted(counts.planted, sections[8], names);
}
