// The sections that format 3 added: the optional fields of edit blocks, the players' paint, and what they have planted.
import { isPlantedId, scatterCell } from "../ecology/scatter-id.js";
import { OBJECT_HEIGHTS, orderedNames } from "../ecology/tables.js";
import type { WorldSettings } from "../generators/settings.js";
import { RECIPES } from "../generators/versions.js";
import type { EditBlock, EditChanges } from "../ground/edit-layer.js";
import { OPAQUE, PAINT_SAMPLES, type PaintSquare } from "../ground/paint.js";
import type { PlantedObject, PlantedSquare } from "../ground/planted.js";
import { byRows, squareHolding } from "../ground/square-map.js";
import type { BuildingCounts } from "./header.js";
import { pack, unpackNew } from "./packing.js";
import { BLOCK_VALUES } from "./sections.js";

export const BUILDING_SECTIONS = 6;

/** The bits that say which optional fields a block has. */
const HAS_DEPTHS = 1;
const HAS_INTACT = 2;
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

function joined<Values extends Float32Array | Uint8Array>(into: Values, parts: readonly Values[]): Values {
  parts.forEach((part, k) => into.set(part, k * part.length));
  return into;
}

/** `edits.blocks` are in the order in which they are saved. */
export function packBuilding(
  edits: EditChanges,
  settings: WorldSettings,
): { counts: BuildingCounts; sections: Uint8Array[] } {
  const { blocks } = edits;
  const { species } = namesIn(settings);
  const depths = blocks.flatMap(({ dugTo }) => (dugTo ? [dugTo] : []));
  const intact = blocks.flatMap((block) => (block.intact ? [block.intact] : []));
  const flags = Uint8Array.from(blocks, (block) => (block.dugTo ? HAS_DEPTHS : 0) | (block.intact ? HAS_INTACT : 0));
  const paint = edits.paint.sort(byRows);
  const planted = edits.planted.sort(byRows).flatMap(({ objects }) => objects);
  const numbers = new DataView(new ArrayBuffer(8 * PLANTED_NUMBERS * planted.length));
  planted.forEach(({ id, species: name, x, z, height, yaw, isOnLand, footing }, k) => {
    for (const [n, value] of [id, species.indexOf(name), x, z, height, yaw, Number(isOnLand), footing].entries())
      numbers.setFloat64(8 * (PLANTED_NUMBERS * k + n), value, true);
  });
  return {
    counts: { paintSquares: paint.length, planted: planted.length },
    sections: [
      pack(flags, 1),
      pack(joined(new Float32Array(BLOCK_VALUES * depths.length), depths), 1),
      pack(joined(new Uint8Array(BLOCK_VALUES * intact.length), intact), 1),
      pack(Float32Array.from(paint.flatMap(({ x, z }) => [x, z])), 2),
      pack(
        joined(
          new Uint8Array(PAINT_BYTES * paint.length),
          paint.map(({ samples }) => samples),
        ),
        4,
      ),
      pack(new Uint8Array(numbers.buffer), 8 * PLANTED_NUMBERS),
    ],
  };
}

function unpackFields(blocks: readonly EditBlock[], sections: Uint8Array[]): void {
  const flags = unpackNew(sections[0], Uint8Array, blocks.length, 1);
  const [withDepths, withIntact] = [HAS_DEPTHS, HAS_INTACT].map((bit) => blocks.filter((_, k) => flags[k] & bit));
  const depths = unpackNew(sections[1], Float32Array, BLOCK_VALUES * withDepths.length, 1);
  const intact = unpackNew(sections[2], Uint8Array, BLOCK_VALUES * withIntact.length, 1);
  if (!depths.every((metres) => Number.isFinite(metres) && metres <= 0) || intact.some((flag) => flag > 1))
    throw new Error("an edit is impossible.");
  withDepths.forEach((block, k) => (block.dugTo = depths.slice(k * BLOCK_VALUES, (k + 1) * BLOCK_VALUES)));
  withIntact.forEach((block, k) => (block.intact = intact.slice(k * BLOCK_VALUES, (k + 1) * BLOCK_VALUES)));
}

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

/** Gives `blocks` their optional fields, and returns the rest. */
export function unpackBuilding(
  counts: BuildingCounts,
  blocks: readonly EditBlock[],
  sections: Uint8Array[],
  settings: WorldSettings,
): Pick<EditChanges, "paint" | "planted"> {
  const names = namesIn(settings);
  unpackFields(blocks, sections);
  return {
    paint: unpackPaint(counts.paintSquares, sections.slice(3), names),
    planted: unpackPlanted(counts.planted, sections[5], names),
  };
}
