// The sections that format 3 added: the optional fields of blocks, the players' paint, and what they have planted.
import { PAINT_SAMPLES, type PaintSquare } from "../ground/paint.js";
import type { Parts } from "../ground/parts.js";
import type { PlantedObject, PlantedSquare } from "../ground/planted.js";
import { byRows, squareHolding } from "../ground/square-map.js";
import { inSlices, mapInSteps, type Steps } from "../math/steps.js";
import { BLOCK_SAMPLES } from "../math/blocks.js";
import { checkPaint, checkPlanted, type Names } from "../snapshots/names.js";
import type { BuildingCounts } from "./header.js";
import { isSquare } from "./land.js";
import type { Packer } from "./packer.js";
import type { Numbers, NumbersName, NumbersNamed, Unpacked } from "./packing.js";
import { BLOCK_VALUES, joined, packedAs, placesOf, spare } from "./sections.js";

export const BUILDING_SECTIONS = 9;

const PAINT_BYTES = 4 * PAINT_SAMPLES * PAINT_SAMPLES;
const PLANTED_NUMBERS = 8;

/** Two sections for a field that only some blocks have: which do, and its values. */
function* optionalArraysOf<Block, Values extends Numbers>(
  Type: new (length: number) => Values,
  blocks: readonly Block[],
  fieldOf: (block: Block) => Values | undefined,
): Steps<Unpacked[]> {
  const flags = new Uint8Array(blocks.length);
  const present: Values[] = [];
  yield* mapInSteps(
    blocks,
    (block, k) => {
      const values = fieldOf(block);
      flags[k] = values ? 1 : 0;
      if (values) present.push(values);
    },
    1024,
  );
  return [spare(flags, 1), spare(yield* joined(Type, present, (values) => [values]), 1)];
}

function* plantedArrayOf(squares: readonly PlantedSquare[], { species }: Names): Steps<Unpacked> {
  const numbers = new DataView(new ArrayBuffer(8 * PLANTED_NUMBERS * countPlanted(squares)));
  let at = 0;
  yield* mapInSteps(
    squares,
    ({ objects }) => {
      for (const { id, species: name, x, z, height, yaw, isOnLand, footing } of objects)
        for (const value of [id, species.indexOf(name), x, z, height, yaw, Number(isOnLand), footing])
          numbers.setFloat64(8 * at++, value, true);
    },
    16,
  );
  return spare(new Uint8Array(numbers.buffer), 8 * PLANTED_NUMBERS);
}

/** The parts must be in the order in which they are saved. */
export function* buildingArraysOf({ blocks, carved, paint, planted }: Parts, names: Names): Steps<Unpacked[]> {
  return [
    ...(yield* optionalArraysOf(Float32Array, blocks, ({ dugTo }) => dugTo)),
    ...(yield* optionalArraysOf(Uint8Array, blocks, ({ intact }) => intact)),
    ...(yield* optionalArraysOf(Uint8Array, carved, ({ fractions }) => fractions)),
    yield* placesOf(paint),
    spare(yield* joined(Uint8Array, paint, ({ samples }) => [samples]), 4),
    yield* plantedArrayOf(planted, names),
  ];
}

const countPlanted = (squares: readonly PlantedSquare[]): number =>
  squares.reduce((sum, { objects }) => sum + objects.length, 0);

export const countsOf = ({ paint, planted }: Parts): BuildingCounts => ({
  paintSquares: paint.length,
  planted: countPlanted(planted),
});

function* paintOf(places: Float32Array, bytes: Uint8Array, names: Names): Steps<PaintSquare[]> {
  if (!places.every(isSquare)) throw new Error("some paint is impossible.");
  const squareAt = (_: unknown, k: number): PaintSquare => {
    const samples = bytes.slice(k * PAINT_BYTES, (k + 1) * PAINT_BYTES);
    checkPaint(samples, names);
    return { x: places[2 * k], z: places[2 * k + 1], samples };
  };
  return yield* mapInSteps({ length: places.length / 2 }, squareAt, 16);
}

function* plantedOf(bytes: Uint8Array, names: Names): Steps<PlantedSquare[]> {
  const numbers = new DataView(bytes.buffer);
  const squares: (PlantedSquare & { objects: PlantedObject[] })[] = [];
  yield* mapInSteps({ length: bytes.length / (8 * PLANTED_NUMBERS) }, (_, k) => {
    const [id, species, x, z, height, yaw, isOnLand, footing] = Array.from({ length: PLANTED_NUMBERS }, (_, n) =>
      numbers.getFloat64(8 * (PLANTED_NUMBERS * k + n), true),
    );
    const object = { id, species: names.species[species], x, z, height, yaw, isOnLand: isOnLand === 1, footing };
    checkPlanted(object);
    const square = squareHolding(object);
    const last = squares.at(-1);
    const order = last ? byRows(square, last) : 1;
    if (order > 0) squares.push({ ...square, objects: [object] });
    else if (order === 0 && id > (last?.objects.at(-1)?.id ?? 0)) last?.objects.push(object);
    else throw new Error("a planted object is impossible.");
  });
  return squares;
}

/** Adds what the sections hold to the parts that have been read from the earlier ones. */
export async function unpackBuilding(
  parts: Parts,
  counts: BuildingCounts,
  sections: Uint8Array[],
  names: Names,
  packer: Packer,
): Promise<void> {
  const { blocks, carved } = parts;
  const unpackOptional = async <Block, Name extends NumbersName>(
    [first, type, length]: [section: number, type: Name, length: number],
    list: Block[],
    isPossible: (value: number) => boolean,
    set: (block: Block, values: NumbersNamed<Name>) => void,
  ): Promise<void> => {
    const [flags] = await packer.unpackAll([packedAs("Uint8Array", sections[first], list.length, 1)]);
    const having = list.filter((_, k) => flags[k]);
    const [all] = await packer.unpackAll([packedAs(type, sections[first + 1], length * having.length, 1)]);
    const give = (block: Block, k: number): void => {
      const values = all.slice(k * length, (k + 1) * length);
      for (let i = 0; i < length; i++) if (!isPossible(values[i])) throw new Error("an edit is impossible.");
      set(block, values as NumbersNamed<Name>);
    };
    await inSlices(mapInSteps(having, give));
  };
  const isDepth = (metres: number): boolean => Number.isFinite(metres) && metres <= 0;
  const isFlag = (flag: number): boolean => flag <= 1;
  await unpackOptional([0, "Float32Array", BLOCK_VALUES], blocks, isDepth, (block, values) => (block.dugTo = values));
  await unpackOptional([2, "Uint8Array", BLOCK_VALUES], blocks, isFlag, (block, values) => (block.intact = values));
  await unpackOptional(
    [4, "Uint8Array", BLOCK_SAMPLES],
    carved,
    Number.isFinite,
    (block, values) => (block.fractions = values),
  );
  const [places, samples, objects] = await packer.unpackAll([
    packedAs("Float32Array", sections[6], 2 * counts.paintSquares, 2),
    packedAs("Uint8Array", sections[7], PAINT_BYTES * counts.paintSquares, 4),
    packedAs("Uint8Array", sections[8], 8 * PLANTED_NUMBERS * counts.planted, 8 * PLANTED_NUMBERS),
  ]);
  parts.paint = await inSlices(paintOf(places, samples, names));
  parts.planted = await inSlices(plantedOf(objects, names));
}
