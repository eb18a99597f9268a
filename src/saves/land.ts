// The sections of format 1 that hold edits: the edit blocks, and the header's list of removed objects.
import { isScatterId, scatterCell } from "../ecology/scatter-id.js";
import { copyOfBlock, type EditBlock } from "../ground/edit-layer.js";
import type { RemovedSquare } from "../ground/removed.js";
import { squareHolding } from "../ground/square-map.js";
import { forRuns, inSlices, mapInSteps, type Steps } from "../math/steps.js";
import { tileKey } from "../math/cache.js";
import { describe } from "../options/validate.js";
import { FARTHEST_SQUARE } from "../snapshots/layouts.js";
import type { Packer } from "./packer.js";
import type { Unpacked } from "./packing.js";
import { BLOCK_VALUES, joined, packedAs, placesOf, spare } from "./sections.js";

export const LAND_SECTIONS = 2;

export function* landArraysOf(blocks: readonly EditBlock[]): Steps<Unpacked[]> {
  const values = yield* joined(Float32Array, blocks, ({ offset, deepest }) => [offset, deepest]);
  return [yield* placesOf(blocks), spare(values, 1)];
}

export const isSquare = (coordinate: number): boolean =>
  Number.isInteger(coordinate) && Math.abs(coordinate) < FARTHEST_SQUARE;

export async function unpackLand(count: number, sections: Uint8Array[], packer: Packer): Promise<EditBlock[]> {
  const [places, values] = await packer.unpackAll([
    packedAs("Float32Array", sections[0], 2 * count, 2),
    packedAs("Float32Array", sections[1], 2 * BLOCK_VALUES * count, 1),
  ]);
  const blockAt = (_: unknown, k: number): EditBlock => {
    const block = copyOfBlock(undefined, places[2 * k], places[2 * k + 1]);
    let sum = 0;
    for (let i = 0, at = 2 * k * BLOCK_VALUES; i < BLOCK_VALUES; i++, at++) {
      sum += block.offset[i] = values[at];
      sum += block.deepest[i] = values[at + BLOCK_VALUES];
    }
    if (!isSquare(block.x) || !isSquare(block.z) || !Number.isFinite(sum)) throw new Error("an edit is impossible.");
    return block;
  };
  return await inSlices(mapInSteps({ length: count }, blockAt));
}

/** The items of a JSON list of the ids, in ascending order. */
export function* removedIdsOf(squares: readonly RemovedSquare[]): Steps<string> {
  // Ids of one layout rise with x, so those of one column of squares make a run of the whole list.
  const runs = new Map<string, number[]>();
  yield* mapInSteps(squares, ({ x, ids }) => {
    for (const id of ids) {
      const key = `${Math.floor(id / 0x4000000000000)} ${x}`;
      if (!runs.get(key)?.push(id)) runs.set(key, [id]);
    }
  });
  const ordered = [...runs.values()].sort((a, b) => a[0] - b[0]);
  return (yield* mapInSteps(ordered, (ids) => Float64Array.from(ids).sort().join(), 1)).join();
}

export function* removedSquaresOf(ids: readonly unknown[]): Steps<RemovedSquare[]> {
  const squares = new Map<number, RemovedSquare & { ids: number[] }>();
  yield* forRuns(ids.length, 512, (start, end) => {
    for (const [k, id] of (ids.slice(start, end) as number[]).entries()) {
      if (!isScatterId(id))
        throw new Error(
          `header.removedScatter.${start + k} is ${describe(id)}, but must be the id of a scattered object.`,
        );
      const { x, z } = squareHolding(scatterCell(id));
      if (!squares.get(tileKey(0, x, z))?.ids.push(id)) squares.set(tileKey(0, x, z), { x, z, ids: [id] });
    }
  });
  return yield* mapInSteps([...squares.values()], (square) => ({
    ...square,
    ids: [...new Set(square.ids)].sort((a, b) => a - b),
  }));
}
