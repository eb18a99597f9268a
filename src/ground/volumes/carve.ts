import {
  BLOCK,
  blockOf,
  decodeDistance,
  encodeDistance,
  MIN_CODE,
  MAX_CODE,
  type SampleBox,
  sampleInBlock,
} from "../../math/blocks.js";
import { solidVolumes } from "../../math/marching-cubes.js";
import { clamp, length2 } from "../../math/portable.js";
import type { Vector } from "../../math/vector.js";
import { type Box, type Outline, overlap } from "../area.js";
import { Footprint } from "../footprint.js";
import type { Ground } from "../ground.js";
import type { EditTotals } from "../edit-result.js";
import { blankCarvedBlock, type CarvedBlock } from "./carvings.js";

/** A ball, given by its middle. With `to`, it is the capsule that the ball sweeps on its way there. */
export interface Capsule extends Vector {
  /** The x of the ball's middle, in metres. */
  x: number;
  /** The height of the ball's middle, from -20,000 to 30,000 m. */
  y: number;
  /** The z of the ball's middle, in metres. */
  z: number;
  /** The ball's radius, from 1 to 16 m. */
  radius: number;
  /** The middle of the ball at the other end, within 128 m of the first. By default the shape is a single ball. */
  to?: Vector;
}

/**
 * Samples are written out to this many metres outside a shape. That covers every edge of the lattice that its surface
 * crosses.
 */
const BAND = 1.25;
/**
 * Flat facets lie inside a curved surface. The gap is about this many metres divided by the radius, for each direction
 * in which the surface curves.
 */
const SAG = 0.1;

/**
 * Gives the signed distance function of a capsule. The capsule is grown a little, so that its facets enclose its true
 * volume.
 */
export function distanceTo({ radius, to, ...from }: Capsule): (x: number, y: number, z: number) => number {
  const [alongX, alongY, alongZ] = to ? [to.x - from.x, to.y - from.y, to.z - from.z] : [0, 0, 0];
  const square = alongX * alongX + alongY * alongY + alongZ * alongZ;
  const startX = from.x;
  const startY = from.y;
  const startZ = from.z;
  return (x, y, z) => {
    const t = square > 0 ? ((x - startX) * alongX + (y - startY) * alongY + (z - startZ) * alongZ) / square : 0;
    const share = clamp(t, 0, 1);
    const dx = x - startX - share * alongX;
    const dy = y - startY - share * alongY;
    const dz = z - startZ - share * alongZ;
    return Math.sqrt(dx * dx + dy * dy + dz * dz) - radius - ((t > 0 && t < 1 ? 1 : 2) * SAG) / radius;
  };
}

/** The samples that a capsule may change, with a border of samples that lie beyond the band and stay as they are. */
export function boxAroundCapsule({ radius, to, ...from }: Capsule): SampleBox {
  const reach = radius + (2 * SAG) / radius + BAND;
  const [[x, wide], [y, high], [z, long]] = (["x", "y", "z"] as const).map((axis) => {
    const least = Math.floor(Math.min(from[axis], (to ?? from)[axis]) - reach);
    return [least, Math.ceil(Math.max(from[axis], (to ?? from)[axis]) + reach) - least + 1];
  });
  return { x, y, z, wide, high, long };
}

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
  shape: Capsule,
  isCarve: boolean,
  box: SampleBox,
  before: Float64Array,
): Extent | null {
  const distanceAt = distanceTo(shape);
  const uncarved = isCarve ? before : volumes.read(box, "uncarved");
  const changed = new Map<number, CarvedBlock>();
  let extent: Extent | null = null;
  for (let y = box.y, at = 0; y < box.y + box.high; y++) {
    for (let z = box.z; z < box.z + box.long; z++) {
      for (let x = box.x; x < box.x + box.wide; x++, at++) {
        const distance = distanceAt(x, y, z);
        if (distance >= BAND) continue;
        const code = encodeDistance(isCarve ? -distance : distance);
        if (isCarve ? decodeDistance(code) <= before[at] : decodeDistance(code) >= before[at]) continue;
        const blockX = blockOf(x);
        const blockY = blockOf(y);
        const blockZ = blockOf(z);
        const key =
          blockX - blockOf(box.x) + box.wide * (blockZ - blockOf(box.z) + box.long * (blockY - blockOf(box.y)));
        const block =
          changed.get(key) ?? volumes.carvings.at(blockX, blockY, blockZ) ?? blankCarvedBlock(blockX, blockY, blockZ);
        changed.set(key, block);
        const i = sampleInBlock(x, y, z);
        block.least[i] = isCarve ? code : Math.min(block.least[i], code);
        if (isCarve) block.most[i] = Math.max(block.most[i], code);
        else if (decodeDistance(code) < uncarved[at]) block.most[i] = code;
        block.mined[i] = Math.max(block.mined[i], block.least[i]);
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
  box: SampleBox,
  before: Float64Array,
  after: Float64Array,
  visit: (x: number, y: number, z: number, volume: number) => void,
): void {
  const was = solidVolumes(before, box);
  const is = solidVolumes(after, box);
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
  shape: Capsule,
  isCarve: boolean,
  totals: EditTotals,
): (Extent & { isBuried: boolean }) | null {
  const { volumes, generator } = ground;
  const box = boxAroundCapsule(shape);
  const before = volumes.read(box);
  const middleX = box.x + box.wide / 2;
  const middleZ = box.z + box.long / 2;
  const mayMeetOre =
    isCarve &&
    generator.deposits
      .near(middleX, middleZ, length2(box.wide, box.long) / 2)
      .some(({ y, halfHeight }) => y + halfHeight > box.y && y - halfHeight < box.y + box.high);
  const unmined = mayMeetOre ? volumes.read(box, "unmined") : null;
  const extent = writeShape(ground, shape, isCarve, box, before);
  if (!extent) return null;
  ground.markCarved(extent);
  forEachLoss(box, before, volumes.read(box), (x, y, z, volume) =>
    isCarve ? totals.addRemoved(x, y, z, volume) : totals.addFilled(-volume),
  );
  if (unmined)
    forEachLoss(box, unmined, volumes.read(box, "unmined"), (x, y, z, volume) => {
      // Each cube is sampled at eight points, since a seam may be hardly thicker than a cube.
      for (let k = 0; k < 8; k++)
        totals.addOre(x + (k & 1) / 2 - 0.25, y + ((k >> 1) & 1) / 2 - 0.25, z + (k >> 2) / 2 - 0.25, volume / 8);
    });
  return withOpenedCells(extent, volumes.heightsOver(box));
}

/** Undoes the carves and fills at all depths under an area. Returns boxes around what changed. */
export function restoreCarvings(ground: Ground, outline: Outline): Extent[] {
  const extents: Extent[] = [];
  for (const block of ground.volumes.carvings.blocks) {
    const x = block.x * BLOCK;
    const y = block.y * BLOCK;
    const z = block.z * BLOCK;
    const box = { minX: x, minZ: z, maxX: x + BLOCK - 1, maxZ: z + BLOCK - 1 };
    if (!overlap(outline.box, box, 1)) continue;
    const pieces = outline.pieces.filter((piece) => overlap(piece, box, 1));
    if (pieces.length === 0) continue;
    const columns = new Footprint({ x, z, spacing: 1, side: BLOCK }).inside(outline, pieces);
    if (columns.length === 0) continue;
    for (const column of columns) {
      for (let i = column; i < block.least.length; i += BLOCK * BLOCK) {
        block.least[i] = block.mined[i] = MIN_CODE;
        block.most[i] = MAX_CODE;
      }
    }
    ground.volumes.put(block);
    extents.push({ ...box, minY: y, maxY: y + BLOCK - 1 });
  }
  for (const extent of extents) ground.markCarved(extent);
  return extents;
}
