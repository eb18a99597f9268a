// Each direction of a connection is one stream of bytes. A message in it is two lengths, some JSON and a blob.
import { strFromU8, strToU8 } from "fflate";

const HEAD_BYTES = 8;
const NO_BYTES = new Uint8Array(0);

/** A message as pieces of the stream. Any number of connections may share one. */
export type Encoded = readonly Uint8Array[];

export function encode(value: object, blob: Uint8Array = NO_BYTES): Encoded {
  const json = strToU8(JSON.stringify(value));
  const head = new Uint8Array(HEAD_BYTES + json.length);
  const view = new DataView(head.buffer);
  view.setUint32(0, json.length, true);
  view.setUint32(4, blob.length, true);
  head.set(json, HEAD_BYTES);
  return blob.length > 0 ? [head, blob] : [head];
}

export const lengthOf = (message: Encoded): number => message.reduce((sum, { length }) => sum + length, 0);

export interface Received {
  /** It is as yet unchecked. */
  value: unknown;
  blob: Uint8Array;
  /** The length of the stream up to its end. */
  end: number;
}

/** Puts messages together from the stream, however it was cut. */
export class StreamReader {
  /** The bytes of the stream so far. */
  length = 0;
  private readonly maxBytes: number;
  private buffer = new Uint8Array(HEAD_BYTES);
  private filled = 0;
  /** It is null while `buffer` takes a message's lengths. */
  private jsonBytes: number | null = null;

  constructor(maxBytes: number) {
    this.maxBytes = maxBytes;
  }

  /** Gives the messages that these bytes complete. It throws if one is too long or is no JSON. */
  *read(bytes: Uint8Array): Generator<Received> {
    for (let at = 0; at < bytes.length; ) {
      const piece = bytes.subarray(at, at + this.buffer.length - this.filled);
      this.buffer.set(piece, this.filled);
      this.filled += piece.length;
      this.length += piece.length;
      at += piece.length;
      if (this.filled < this.buffer.length) return;
      const { buffer, jsonBytes } = this;
      this.filled = 0;
      this.jsonBytes = null;
      this.buffer = jsonBytes === null ? this.bufferFor(new DataView(buffer.buffer)) : new Uint8Array(HEAD_BYTES);
      if (jsonBytes !== null)
        yield { value: parse(buffer.subarray(0, jsonBytes)), blob: buffer.subarray(jsonBytes), end: this.length };
    }
  }

  private bufferFor(head: DataView): Uint8Array<ArrayBuffer> {
    this.jsonBytes = head.getUint32(0, true);
    const bytes = this.jsonBytes + head.getUint32(4, true);
    if (bytes > this.maxBytes) throw new Error(`A message has ${bytes} bytes, but may have only ${this.maxBytes}.`);
    if (this.jsonBytes === 0) throw new Error("A message is empty.");
    return new Uint8Array(bytes);
  }
}

function parse(json: Uint8Array): unknown {
  try {
    return JSON.parse(strFromU8(json));
  } catch (cause) {
    throw new Error("A message is not JSON.", { cause });
  }
}

/** Holds the messages that wait to be sent. */
export class StreamWriter {
  /** The bytes of the stream so far. */
  length = 0;
  /** How many of them have been taken. */
  taken = 0;
  private readonly pieces: Uint8Array[] = [];

  get waitingPieces(): number {
    return this.pieces.length;
  }

  write(message: Encoded): void {
    this.pieces.push(...message);
    this.length += lengthOf(message);
  }

  /** Moves the next bytes into `target`, and fills it. */
  take(target: Uint8Array): void {
    for (let at = 0; at < target.length; ) {
      const piece = this.pieces[0].subarray(0, target.length - at);
      target.set(piece, at);
      at += piece.length;
      if (piece.length < this.pieces[0].length) this.pieces[0] = this.pieces[0].subarray(piece.length);
      else this.pieces.shift();
    }
    this.taken += target.length;
  }
}
