/** A source of arrays that hold zeros. */
export interface Allocator {
  bytes(count: number): Uint8Array;
  floats(count: number): Float32Array;
  doubles(count: number): Float64Array;
}

/** Arrays that may be kept. */
export const HEAP: Allocator = {
  bytes: (count) => new Uint8Array(count),
  floats: (count) => new Float32Array(count),
  doubles: (count) => new Float64Array(count),
};

/** Arrays that are good until `reset`. Large ones that are made anew for every job keep the garbage collector busy. */
export class Arena implements Allocator {
  private buffer = new ArrayBuffer(0);
  private used = 0;

  reset(): this {
    this.used = 0;
    return this;
  }

  bytes(count: number): Uint8Array {
    const room = 8 * Math.ceil(count / 8);
    if (this.used + room > this.buffer.byteLength) {
      this.buffer = new ArrayBuffer(Math.max(2 * this.buffer.byteLength, room));
      this.used = 0;
    }
    this.used += room;
    return new Uint8Array(this.buffer, this.used - room, count).fill(0);
  }

  floats(count: number): Float32Array {
    const { buffer, byteOffset } = this.bytes(4 * count);
    return new Float32Array(buffer, byteOffset, count);
  }

  doubles(count: number): Float64Array {
    const { buffer, byteOffset } = this.bytes(8 * count);
    return new Float64Array(buffer, byteOffset, count);
  }
}
