// Numbers and runs of bytes, one after another. A whole number takes seven bits a byte, from the lowest up.

export class ByteWriter {
  private bytes = new Uint8Array(256);
  private length = 0;

  /** A whole number from 0 to 2⁵³. */
  count(value: number): void {
    this.makeRoom(8);
    for (; value >= 128; value = Math.floor(value / 128)) this.bytes[this.length++] = 128 + (value % 128);
    this.bytes[this.length++] = value;
  }

  integer(value: number): void {
    this.count(value < 0 ? -2 * value - 1 : 2 * value);
  }

  /** Adds some bytes, and returns them to be filled in before anything else is written. */
  reserve(length: number): Uint8Array {
    this.makeRoom(length);
    return this.bytes.subarray(this.length, (this.length += length));
  }

  /** Bytes after their number. */
  block(bytes: Uint8Array): void {
    this.count(bytes.length);
    this.reserve(bytes.length).set(bytes);
  }

  finish(): Uint8Array {
    return this.bytes.slice(0, this.length);
  }

  private makeRoom(length: number): void {
    if (this.length + length <= this.bytes.length) return;
    const bytes = new Uint8Array(2 * (this.length + length));
    bytes.set(this.bytes);
    this.bytes = bytes;
  }
}

/** Reads what a `ByteWriter` wrote. It throws at the end of the bytes. */
export class ByteReader {
  private readonly bytes: Uint8Array;
  private at = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  get left(): number {
    return this.bytes.length - this.at;
  }

  count(): number {
    let value = 0;
    for (let scale = 1; this.left > 0 && scale < Number.MAX_SAFE_INTEGER; scale *= 128) {
      const byte = this.bytes[this.at++];
      value += scale * (byte & 127);
      if (byte < 128) return value;
    }
    throw new Error("it ends in a number.");
  }

  integer(): number {
    const value = this.count();
    return value % 2 === 1 ? -(value + 1) / 2 : value / 2;
  }

  take(length: number): Uint8Array {
    if (length > this.left) throw new Error("it claims more data than it holds.");
    return this.bytes.subarray(this.at, (this.at += length));
  }

  block(): Uint8Array {
    return this.take(this.count());
  }
}
