// Any part, seen as a sparse table of fixed-size records. One set of operations then serves every kind of part.

/** A record is one sample or one object. One that is all zeros is blank: no edit has left anything there. */
export interface Records {
  /** The bytes of one record. */
  width: number;
  /** In ascending order: the index of each sample, or the id of each object. */
  keys: number[];
  bytes: Uint8Array;
}

export const noRecords = (width: number): Records => ({ width, keys: [], bytes: new Uint8Array(0) });

/** Buffers that are soon dropped count towards the engine's next full collection, so writers share this one. */
const scratch = new Uint8Array(16_384);

/** Gathers records in the order of their keys. One must be finished before the next is made. */
export class RecordWriter {
  readonly bytes: Uint8Array;
  private readonly width: number;
  private readonly keys: number[] = [];

  constructor(width: number, most: number) {
    this.width = width;
    this.bytes = width * most <= scratch.length ? scratch.fill(0, 0, width * most) : new Uint8Array(width * most);
  }

  /** Adds a blank record, and returns where it starts in `bytes`. */
  add(key: number): number {
    return this.width * (this.keys.push(key) - 1);
  }

  /** Adds record `k` of a table, or a blank one if `k` is -1. */
  copy(key: number, { bytes, width }: Records, k: number): void {
    const at = this.add(key);
    if (k >= 0) for (let n = 0; n < width; n++) this.bytes[at + n] = bytes[k * width + n];
  }

  finish(): Records {
    const { width, keys } = this;
    return { width, keys, bytes: this.bytes.slice(0, width * keys.length) };
  }
}

function isBlank({ bytes, width }: Records, k: number): boolean {
  for (let n = k * width; n < (k + 1) * width; n++) if (bytes[n] !== 0) return false;
  return true;
}

function areEqual(a: Records, inA: number, b: Records, inB: number): boolean {
  for (let n = 0; n < a.width; n++) if (a.bytes[inA * a.width + n] !== b.bytes[inB * a.width + n]) return false;
  return true;
}

/** Calls `visit` for each key of either table, in order, with its index in each or -1. */
function join(
  a: Records,
  b: Records,
  visit: (writer: RecordWriter, key: number, inA: number, inB: number) => void,
): Records {
  const writer = new RecordWriter(a.width, a.keys.length + b.keys.length);
  for (let i = 0, k = 0; i < a.keys.length || k < b.keys.length; ) {
    const key = Math.min(a.keys[i] ?? Number.POSITIVE_INFINITY, b.keys[k] ?? Number.POSITIVE_INFINITY);
    visit(writer, key, a.keys[i] === key ? i++ : -1, b.keys[k] === key ? k++ : -1);
  }
  return writer.finish();
}

/** `base` with the records of `changes` in place of its own. The result has no blank ones. */
export const merged = (base: Records, changes: Records): Records =>
  join(base, changes, (writer, key, inBase, inChanges) => {
    if (inChanges < 0) writer.copy(key, base, inBase);
    else if (!isBlank(changes, inChanges)) writer.copy(key, changes, inChanges);
  });

/** The changes that turn one table into another, when they are `merged` into it. */
export const difference = (from: Records, to: Records): Records =>
  join(from, to, (writer, key, inFrom, inTo) => {
    if (inFrom < 0 || inTo < 0 || !areEqual(from, inFrom, to, inTo)) writer.copy(key, to, inTo);
  });

export function filtered(records: Records, isKept: (key: number) => boolean): Records {
  const writer = new RecordWriter(records.width, records.keys.length);
  records.keys.forEach((key, k) => isKept(key) && writer.copy(key, records, k));
  return writer.finish();
}
