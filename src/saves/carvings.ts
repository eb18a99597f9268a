import { CARVED_BYTES, type CarvedBlock, copyOfCarved } from "../ground/volumes/carvings.js";
import { inSlices, mapInSteps, type Steps } from "../math/steps.js";
import { BLOCK_SAMPLES } from "../math/blocks.js";
import { FARTHEST_CARVING } from "../snapshots/layouts.js";
import type { Packer } from "./packer.js";
import type { Unpacked } from "./packing.js";
import { packedAs, placesOf, spare } from "./sections.js";

export const CARVING_SECTIONS = 2;

/** `mined` is nearly always `least`, so what is stored is their difference. */
export function* carvingArraysOf(blocks: readonly CarvedBlock[]): Steps<Unpacked[]> {
  const plane = blocks.length * BLOCK_SAMPLES;
  const codes = new Uint8Array(CARVED_BYTES * blocks.length);
  yield* mapInSteps(blocks, ({ least, most, mined }, k) => {
    const first = k * BLOCK_SAMPLES;
    codes.set(least, first);
    codes.set(most, plane + first);
    for (let i = 0; i < BLOCK_SAMPLES; i++) codes[2 * plane + first + i] = mined[i] - least[i];
  });
  return [yield* placesOf(blocks), spare(codes, 1)];
}

export async function unpackCarvings(count: number, sections: Uint8Array[], packer: Packer): Promise<CarvedBlock[]> {
  const [codes, places] = await packer.unpackAll([
    packedAs("Uint8Array", sections[1], CARVED_BYTES * count, 1),
    packedAs("Float32Array", sections[0], 3 * count, 3),
  ]);
  const isPossible = (coordinate: number, axis: number): boolean =>
    Number.isInteger(coordinate) && Math.abs(coordinate) < FARTHEST_CARVING[axis === 1 ? "vertical" : "horizontal"];
  const blockAt = (_: unknown, k: number): CarvedBlock => {
    const place = places.subarray(3 * k, 3 * k + 3);
    if (!place.every(isPossible)) throw new Error("a carving is impossible.");
    const block = copyOfCarved(undefined, place[0], place[1], place[2]);
    [block.least, block.most, block.mined].forEach((part, plane) =>
      part.set(codes.subarray((plane * count + k) * BLOCK_SAMPLES, (plane * count + k + 1) * BLOCK_SAMPLES)),
    );
    for (let i = 0; i < BLOCK_SAMPLES; i++) block.mined[i] += block.least[i];
    return block;
  };
  return await inSlices(mapInSteps({ length: count }, blockAt));
}
