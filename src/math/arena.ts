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
  private space: Uint8Array;
  private readonly isFixed: boolean;
  private used = 0;

  /** Without a fixed `space`, it grows as it must. */
  constructor(space?: Uint8Array) {
    this.space = space ?? new Uint8Array(0);
    this.isFixed = space !== undefined;
  }

  holds({ buffer }: ArrayBufferView): boolean {
    return buffer === this.space.buffer;
  }

  reset(): this {
    this.used = 0;
    return this;
  }

  bytes(count: number): Uint8Array {
    const room = 16 * Math.ceil(count / 16);
    if (this.used + room > this.space.length) {
      if (this.isFixed) throw new Error("The kernels' memory is full.");
      this.space = new Uint8Array(Math.max(2 * this.space.length, room));
      this.used = 0;
    }
    this.used += room;
    return this.space.subarray(this.used - room, this.used - room + count).fill(0);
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
