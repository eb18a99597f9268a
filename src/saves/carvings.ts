import { blankCarvedBlock, CARVED_BYTES, type CarvedBlock } from "../ground/volumes/carvings.js";
import { BLOCK_SAMPLES } from "../math/blocks.js";
import { pack, unpackNew } from "./packing.js";

export const CARVING_SECTIONS = 2;
/** In blocks from the origin: a little past where a carve may lie. */
const FARTHEST = { horizontal: 126_000, vertical: 4000 };

/** `mined` is nearly always `least`, so what is stored is their difference. */
export function packCarvings(blocks: CarvedBlock[]): Uint8Array[] {
  blocks.sort((a, b) => a.z - b.z || a.x - b.x || a.y - b.y);
  const codes = new Uint8Array(CARVED_BYTES * blocks.length);
  blocks.forEach(({ least, most, mined }, k) => {
    [least, most, mined.map((code, i) => code - least[i])].forEach((part, plane) =>
      codes.set(part, (plane * blocks.length + k) * BLOCK_SAMPLES),
    );
  });
  return [pack(Float32Array.from(blocks.flatMap(({ x, y, z }) => [x, y, z])), 3), pack(codes, 1)];
}

export function unpackCarvings(count: number, sections: Uint8Array[]): CarvedBlock[] {
  const codes = unpackNew(sections[1], Uint8Array, CARVED_BYTES * count, 1);
  const coordinates = unpackNew(sections[0], Float32Array, 3 * count, 3);
  if (
    !coordinates.every(
      (coordinate, k) =>
        Number.isInteger(coordinate) && Math.abs(coordinate) < (k % 3 === 1 ? FARTHEST.vertical : FARTHEST.horizontal),
    )
  )
    throw new Error("a carving is impossible.");
  return Array.from({ length: count }, (_, k) => {
    const block = blankCarvedBlock(coordinates[3 * k], coordinates[3 * k + 1], coordinates[3 * k + 2]);
    [block.least, block.most, block.mined].forEach((part, plane) =>
      part.set(codes.subarray((plane * count + k) * BLOCK_SAMPLES, (plane * count + k + 1) * BLOCK_SAMPLES)),
    );
    for (let i = 0; i < BLOCK_SAMPLES; i++) block.mined[i] += block.least[i];
    return block;
  });
}
