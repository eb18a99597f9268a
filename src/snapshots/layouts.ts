// How each kind of part turns into records and back. Snapshots and stores hold these bytes, so they are a format.
import { isScatterId, scatterCell } from "../ecology/scatter-id.js";
import type { Point } from "../ground/area.js";
import { copyOfBlock, type EditBlock } from "../ground/edit-layer.js";
import { copyOfPaint, PAINT_SAMPLES, PAINT_SPACING, type PaintSquare } from "../ground/paint.js";
import type { Part, PartKind, Place } from "../ground/parts.js";
import type { PlantedSquare } from "../ground/planted.js";
import type { RemovedSquare } from "../ground/removed.js";
import { BLOCK_SIDE, squareHolding } from "../ground/square-map.js";
import { type CarvedBlock, copyOfCarved } from "../ground/volumes/carvings.js";
import { BLOCK, BLOCK_SAMPLES, MAX_CODE, MIN_CODE } from "../math/blocks.js";
import { checkPaint, checkPlanted, type Names } from "./names.js";
import { type Records, RecordWriter } from "./records.js";

interface Layout<Kind> {
  width: number;
  /** Whether a part may lie at a place, and have a record with a key. */
  allows(place: Place, key: number): boolean;
  /** Where a record lies, in metres. For an object it is the middle of its square metre. */
  pointOf(place: Place, key: number): Point;
  /** Its records that are not blank. */
  recordsOf(part: Kind, names: Names): Records;
  /** It takes records that are not blank, and throws if one is impossible. */
  partOf(place: Place, records: Records, names: Names): Kind;
}

/** In squares of 16 m from the origin: a little past where an edit may lie. */
export const FARTHEST_SQUARE = 100_000;
/** The same in carved blocks. */
export const FARTHEST_CARVING = { horizontal: 126_000, vertical: 4000 };
/** No number of edits moves the ground by this many metres. */
const MAX_OFFSET = 1e12;

const isWithin = ({ x, z }: Place, farthest: number): boolean => Math.max(Math.abs(x), Math.abs(z)) < farthest;
const viewOf = ({ buffer, byteOffset, length }: Uint8Array): DataView => new DataView(buffer, byteOffset, length);
const bitsOf = ({ buffer, byteOffset, length }: Float32Array): Int32Array => new Int32Array(buffer, byteOffset, length);

const IS_INTACT = 1;
const HAS_DUG_TO = 2;

/** Each float is stored as the bits in which it differs from its usual value, which are mostly none. */
const blocks: Layout<EditBlock> = {
  width: 13,
  allows: (place, key) => isWithin(place, FARTHEST_SQUARE) && key < BLOCK_SIDE * BLOCK_SIDE,
  pointOf: ({ x, z }, key) => ({
    x: x * BLOCK_SIDE + (key % BLOCK_SIDE),
    z: z * BLOCK_SIDE + Math.floor(key / BLOCK_SIDE),
  }),
  recordsOf(block) {
    const offset = bitsOf(block.offset);
    const deepest = bitsOf(block.deepest);
    const dugTo = block.dugTo && bitsOf(block.dugTo);
    const writer = new RecordWriter(this.width, offset.length);
    const view = viewOf(writer.bytes);
    for (let i = 0; i < offset.length; i++) {
      const intact = block.intact?.[i] ?? 0;
      if ((offset[i] | deepest[i] | intact) === 0) continue;
      const at = writer.add(i);
      view.setInt32(at, offset[i], true);
      view.setInt32(at + 4, deepest[i] ^ (offset[i] < 0 ? offset[i] : 0), true);
      if (dugTo) view.setInt32(at + 8, dugTo[i] ^ deepest[i], true);
      view.setUint8(at + 12, intact * IS_INTACT + (dugTo ? HAS_DUG_TO : 0));
    }
    return writer.finish();
  },
  partOf({ x, z }, { keys, bytes, width }) {
    const block = copyOfBlock(undefined, x, z);
    const flagsOf = (k: number): number => bytes[k * width + 12];
    if (keys.some((_, k) => flagsOf(k) & HAS_DUG_TO)) block.dugTo = new Float32Array(block.offset.length);
    if (keys.some((_, k) => flagsOf(k) & IS_INTACT)) block.intact = new Uint8Array(block.offset.length);
    const offset = bitsOf(block.offset);
    const deepest = bitsOf(block.deepest);
    const dugTo = block.dugTo && bitsOf(block.dugTo);
    const view = viewOf(bytes);
    const isDepth = (metres: number): boolean => metres <= 0 && metres > -MAX_OFFSET;
    keys.forEach((i, k) => {
      offset[i] = view.getInt32(k * width, true);
      deepest[i] = view.getInt32(k * width + 4, true) ^ (offset[i] < 0 ? offset[i] : 0);
      if (dugTo) dugTo[i] = view.getInt32(k * width + 8, true) ^ deepest[i];
      if (block.intact) block.intact[i] = flagsOf(k) & IS_INTACT;
      if (!(Math.abs(block.offset[i]) < MAX_OFFSET && isDepth(block.deepest[i]) && isDepth(block.dugTo?.[i] ?? 0)))
        throw new Error("an edit is impossible.");
    });
    return block;
  },
};

const paint: Layout<PaintSquare> = {
  width: 4,
  allows: (place, key) => isWithin(place, FARTHEST_SQUARE) && key < PAINT_SAMPLES * PAINT_SAMPLES,
  pointOf: ({ x, z }, key) => ({
    x: x * BLOCK_SIDE + (key % PAINT_SAMPLES) * PAINT_SPACING,
    z: z * BLOCK_SIDE + Math.floor(key / PAINT_SAMPLES) * PAINT_SPACING,
  }),
  recordsOf({ samples }) {
    const writer = new RecordWriter(this.width, samples.length / 4);
    for (let from = 0; from < samples.length; from += 4) {
      if ((samples[from] | samples[from + 2]) === 0) continue;
      const at = writer.add(from / 4);
      for (let n = 0; n < 4; n++) writer.bytes[at + n] = samples[from + n];
    }
    return writer.finish();
  },
  partOf({ x, z }, { keys, bytes }, names) {
    checkPaint(bytes, names);
    const square = copyOfPaint(undefined, x, z);
    keys.forEach((i, k) => {
      for (let n = 0; n < 4; n++) square.samples[4 * i + n] = bytes[4 * k + n];
    });
    return square;
  },
};

const carved: Layout<CarvedBlock> = {
  width: 4,
  allows: ({ y = 0, ...place }, key) =>
    isWithin(place, FARTHEST_CARVING.horizontal) && Math.abs(y) < FARTHEST_CARVING.vertical && key < BLOCK_SAMPLES,
  pointOf: ({ x, z }, key) => ({ x: x * BLOCK + (key % BLOCK), z: z * BLOCK + (Math.floor(key / BLOCK) % BLOCK) }),
  recordsOf({ least, most, mined, fractions }) {
    const writer = new RecordWriter(this.width, BLOCK_SAMPLES);
    for (let i = 0; i < BLOCK_SAMPLES; i++) {
      const fraction = fractions?.[i] ?? 0;
      if (least[i] === MIN_CODE && most[i] === MAX_CODE && mined[i] === MIN_CODE && fraction === 0) continue;
      const at = writer.add(i);
      writer.bytes[at] = least[i] - MIN_CODE;
      writer.bytes[at + 1] = MAX_CODE - most[i];
      writer.bytes[at + 2] = mined[i] - least[i];
      writer.bytes[at + 3] = fraction;
    }
    return writer.finish();
  },
  partOf({ x, y = 0, z }, { keys, bytes }) {
    const block = copyOfCarved(undefined, x, y, z);
    keys.forEach((i, k) => {
      block.least[i] = MIN_CODE + bytes[4 * k];
      block.most[i] = MAX_CODE - bytes[4 * k + 1];
      block.mined[i] = block.least[i] + bytes[4 * k + 2];
      if (bytes[4 * k + 3] > 0) (block.fractions ??= new Uint8Array(BLOCK_SAMPLES))[i] = bytes[4 * k + 3];
    });
    return block;
  },
};

const byObject: Pick<Layout<unknown>, "allows" | "pointOf"> = {
  allows(place, id) {
    const square = isScatterId(id) && squareHolding(scatterCell(id));
    return square && square.x === place.x && square.z === place.z;
  },
  pointOf(_, id) {
    const { x, z } = scatterCell(id);
    return { x: x + 0.5, z: z + 0.5 };
  },
};

const planted: Layout<PlantedSquare> = {
  ...byObject,
  width: 43,
  recordsOf({ objects }, names) {
    const writer = new RecordWriter(this.width, objects.length);
    const view = viewOf(writer.bytes);
    for (const { id, species, x, z, height, yaw, footing, isOnLand } of objects) {
      const at = writer.add(id);
      [x, z, height, yaw, footing].forEach((value, n) => view.setFloat64(at + 8 * n, value, true));
      view.setUint16(at + 40, names.species.indexOf(species), true);
      view.setUint8(at + 42, Number(isOnLand));
    }
    return writer.finish();
  },
  partOf(place, { keys, bytes, width }, names) {
    const view = viewOf(bytes);
    const objects = keys.map((id, k) => {
      const [x, z, height, yaw, footing] = [0, 1, 2, 3, 4].map((n) => view.getFloat64(k * width + 8 * n, true));
      const species = names.species[view.getUint16(k * width + 40, true)];
      return { id, species, x, z, height, yaw, isOnLand: bytes[k * width + 42] === 1, footing };
    });
    objects.forEach(checkPlanted);
    return { x: place.x, z: place.z, objects };
  },
};

const removed: Layout<RemovedSquare> = {
  ...byObject,
  width: 1,
  recordsOf: ({ ids }) => ({ width: 1, keys: [...ids], bytes: new Uint8Array(ids.length).fill(1) }),
  partOf: ({ x, z }, { keys }) => ({ x, z, ids: keys }),
};

export const LAYOUTS: Record<PartKind, Layout<Part>> = { blocks, paint, planted, removed, carved };
