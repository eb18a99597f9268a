import {
  BLOCK,
  BLOCK_SAMPLES,
  blockOf,
  decodeExactly,
  encodeDistance,
  fractionOf,
  MIN_CODE,
  MAX_CODE,
  sampleInBlock,
} from "../../math/blocks.js";
import { type CubeTest, sampleOf, solidVolumes } from "../../math/marching-cubes.js";
import { length2 } from "../../math/portable.js";
import { type Box, grown, type Outline, overlap } from "../area.js";
import { Footprint } from "../footprint.js";
import type { Ground } from "../ground.js";
import type { EditTotals } from "../edit-result.js";
import { type Capsule, capsuleShape } from "./capsule.js";
import { type CarvedBlock, copyOfCarved } from "./carvings.js";
import { type Cuboid, cuboidShape } from "./cuboid.js";
import type { Shape } from "./shape.js";

/** An `Edit` that `carve` or `fill` made. */
export type Sculpting =
  | ({ type: "carve" } & Capsule)
  | ({ type: "fill" } & Capsule)
  | ({ type: "carve-box" } & Cuboid)
  | ({ type: "fill-box" } & Cuboid);

export const isCarving = ({ type }: Sculpting): boolean => type.startsWith("carve");
export const shapeOf = (edit: Sculpting): Shape =>
  "size" in edit ? cuboidShape(edit, isCarving(edit)) : capsuleShape(edit);

/** The samples that an edit changed. */
export interface Extent extends Box {
  minY: number;
  maxY: number;
}

/**
 * Writes a shape into the carved blocks. It sets only the samples whose value changes, so a carve in the air leaves no
 * trace.
 */
function writeShape(
  { volumes }: Ground,
  { bounds: box, valueAt, isBox }: Shape,
  isCarve: boolean,
  before: Float64Array,
): Extent | null {
  const uncarved = isCarve ? before : volumes.read(box, "uncarved");
  const changed = new Map<number, CarvedBlock>();
  let extent: Extent | null = null;
  for (let y = box.y, at = 0; y < box.y + box.high; y++) {
    for (let z = box.z; z < box.z + box.long; z++) {
      for (let x = box.x; x < box.x + box.wide; x++, at++) {
        const distance = valueAt(x, y, z);
        if (distance === Number.POSITIVE_INFINITY) continue;
        const code = encodeDistance(isCarve ? -distance : distance);
        const fraction = isBox ? fractionOf(isCarve ? -distance : distance, code, distance < 0) : 0;
        const value = decodeExactly(code, fraction);
        if (isCarve ? value <= before[at] : value >= before[at]) continue;
        const blockX = blockOf(x);
        const blockY = blockOf(y);
        const blockZ = blockOf(z);
        const key =
          blockX - blockOf(box.x) + box.wide * (blockZ - blockOf(box.z) + box.long * (blockY - blockOf(box.y)));
        const block =
          changed.get(key) ?? copyOfCarved(volumes.carvings.at(blockX, blockY, blockZ), blockX, blockY, blockZ);
        changed.set(key, block);
        const i = sampleInBlock(x, y, z);
        block.least[i] = isCarve ? code : Math.min(block.least[i], code);
        if (isCarve) block.most[i] = Math.max(block.most[i], code);
        else if (value < uncarved[at]) block.most[i] = code;
        block.mined[i] = Math.max(block.mined[i], block.least[i]);
        if (isBox) block.fractions ??= new Uint8Array(BLOCK_SAMPLES);
        if (block.fractions) block.fractions[i] = fraction;
        extent ??= { minX: x, minY: y, minZ: z, maxX: x, maxY: y, maxZ: z };
        extent.minX = Math.min(extent.minX, x);
        extent.minZ = Math.min(extent.minZ, z);
        extent.maxX = Math.max(extent.maxX, x);
        extent.maxZ = Math.max(extent.maxZ, z);
        extent.maxY = y;
      }
    }
  }
  for (const block of changed.values()) volumes.put(block);
  return extent;
}

/** Calls `visit` with the middle of each cube that has lost solid, and the cubic metres; negative where it has gained. */
function forEachLoss(
  { bounds: box, isBox }: Shape,
  before: Float64Array,
  after: Float64Array,
  visit: (x: number, y: number, z: number, volume: number) => void,
): void {
  const isUnchanged: CubeTest = (x, y, z) => {
    const first = x - box.x + box.wide * (z - box.z + box.long * (y - box.y));
    for (let corner = 0; corner < 8; corner++)
      if (before[sampleOf(box, first, corner)] !== after[sampleOf(box, first, corner)]) return false;
    return true;
  };
  // Leaving those cubes out changes the rounding, and the volumes of capsules are recorded to the bit.
  const [was, is] = [before, after].map((values) => solidVolumes(values, box, isBox ? isUnchanged : undefined));
  const layer = box.wide * box.long;
  for (let cube = 0; cube < was.length; cube++) {
    const x = cube % box.wide;
    const y = Math.floor(cube / layer);
    const z = Math.floor((cube % layer) / box.wide);
    if (Math.abs(was[cube] - is[cube]) > 1e-9)
      visit(box.x + x + 0.5, box.y + y + 0.5, box.z + z + 0.5, was[cube] - is[cube]);
  }
}

/** Extends a change that reaches the surface to the full height of the cells there, since a cell opens as a whole. */
function withOpenedCells(extent: Extent, heights: Float32Array): Extent & { isBuried: boolean } {
  const low = Math.floor(heights.reduce((least, height) => Math.min(least, height)));
  const high = Math.floor(heights.reduce((most, height) => Math.max(most, height))) + 1;
  if (extent.maxY < low || extent.minY > high) return { ...extent, isBuried: true };
  return { ...extent, minY: Math.min(extent.minY, low), maxY: Math.max(extent.maxY, high), isBuried: false };
}

/** Takes a shape out of the ground, or puts one in. Returns a box around all that changed, if anything did. */
export function sculpt(
  ground: Ground,
  shape: Shape,
  isCarve: boolean,
  totals: EditTotals,
): (Extent & { isBuried: boolean }) | null {
  const { volumes, generator } = ground;
  const box = shape.bounds;
  const before = volumes.read(box);
  const middleX = box.x + box.wide / 2;
  const middleZ = box.z + box.long / 2;
  const mayMeetOre =
    isCarve &&
    generator.deposits
      .near(middleX, middleZ, length2(box.wide, box.long) / 2)
      .some(({ y, halfHeight }) => y + halfHeight > box.y && y - halfHeight < box.y + box.high);
  const unmined = mayMeetOre ? volumes.read(box, "unmined") : null;
  const extent = writeShape(ground, shape, isCarve, before);
  if (!extent) return null;
  ground.markCarved(extent);
  forEachLoss(shape, before, volumes.read(box), (x, y, z, volume) =>
    isCarve ? totals.addRemoved(x, y, z, volume) : totals.addFilled(-volume),
  );
  if (unmined)
    forEachLoss(shape, unmined, volumes.read(box, "unmined"), (x, y, z, volume) => {
      // Each cube is sampled at eight points, since a seam may be hardly thicker than a cube.
      for (let k = 0; k < 8; k++)
        totals.addOre(x + (k & 1) / 2 - 0.25, y + ((k >> 1) & 1) / 2 - 0.25, z + (k >> 2) / 2 - 0.25, volume / 8);
    });
  return withOpenedCells(extent, volumes.heightsOver(box));
}

/** Undoes the carves and fills at all depths under an area. Returns boxes around what changed. */
export function restoreCarvings(ground: Ground, outline: Outline): Extent[] {
  const extents: Extent[] = [];
  for (const original of ground.volumes.carvings.within(grown(outline.box, 1))) {
    const x = original.x * BLOCK;
    const y = original.y * BLOCK;
    const z = original.z * BLOCK;
    const box = { minX: x, minZ: z, maxX: x + BLOCK - 1, maxZ: z + BLOCK - 1 };
    const pieces = outline.pieces.filter((piece) => overlap(piece, box, 1));
    if (pieces.length === 0) continue;
    const columns = new Footprint({ x, z, spacing: 1, side: BLOCK }).inside(outline, pieces);
    if (columns.length === 0) continue;
    const block = copyOfCarved(original, original.x, original.y, original.z);
    for (const column of columns) {
      for (let i = column; i < block.least.length; i += BLOCK * BLOCK) {
        block.least[i] = block.mined[i] = MIN_CODE;
        block.most[i] = MAX_CODE;
        if (block.fractions) block.fractions[i] = 0;
      }
    }
    ground.volumes.put(block);
    extents.push({ ...box, minY: y, maxY: y + BLOCK - 1 });
  }
  for (const extent of extents) ground.markCarved(extent);
  return extents;
}
