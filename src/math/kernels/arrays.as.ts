// AssemblyScript. Arrays that read and round as JavaScript's typed arrays do, but have no check of their bounds.
// They are good until the kernel returns. run-kernel.ts copies a caller's arrays into such ones.

const HEADER_BYTES = 16;
/** Some kernels work four samples at a time, and so run a little past an array's end. */
const SPARE_BYTES = 64;

/** The end of the arrays in use. Set it back to free those made since. */
export let arraysEnd: usize = 0;

/** Tells the caller why a kernel stopped. */
export let isOutOfMemory = false;

export function freeFrom(end: usize): void { arraysEnd = max(end, (__heap_base + 15) & ~15); }

/** It may hold anything. */
export function allocate(length: i32, itemBytes: i32): usize {
  const address = arraysEnd + HEADER_BYTES;
  arraysEnd = (address + <usize>length * <usize>itemBytes + SPARE_BYTES + 15) & ~15;
  const missingPages = <i32>(arraysEnd >> 16) + 1 - memory.size();
  if (missingPages > 0 && memory.grow(missingPages) < 0) {
    isOutOfMemory = true;
    unreachable();
  }
  store<i32>(address - 4, length);
  return address;
}

/** Holds each `Stored`, and reads it as a `Value`. */
@unmanaged export class Items<Stored, Value> {
  @inline get address(): usize { return changetype<usize>(this); }
  @inline get length(): i32 { return load<i32>(this.address - 4); }
  /** Samples a side, if it is a square raster. */
  @inline get side(): i32 { return <i32>sqrt(<f64>this.length); }
  @inline @operator("[]") at(index: i32): Value { return <Value>load<Stored>(this.address + ((<usize>index) << alignof<Stored>())); }
  @inline @operator("[]=") put(index: i32, value: Value): void { store<Stored>(this.address + ((<usize>index) << alignof<Stored>()), <Stored>value); }

  fill(value: Value): Items<Stored, Value> {
    if (value === 0) memory.fill(this.address, 0, <usize>this.length << alignof<Stored>());
    else for (let i = 0, length = this.length; i < length; i++) this[i] = value;
    return this;
  }

  copyFrom(other: Items<Stored, Value>): Items<Stored, Value> {
    memory.copy(this.address, other.address, <usize>this.length << alignof<Stored>());
    return this;
  }

  slice(): Items<Stored, Value> { return changetype<Items<Stored, Value>>(allocate(this.length, sizeof<Stored>())).copyFrom(this); }
}

export type Floats = Items<f32, f64>;
export type Doubles = Items<f64, f64>;
export type Ints = Items<i32, i32>;
export type Shorts = Items<u16, i32>;
export type Bytes = Items<u8, i32>;

// New arrays hold zeros.
export function floats(length: i32): Floats { return changetype<Floats>(allocate(length, 4)).fill(0); }
export function doubles(length: i32): Doubles { return changetype<Doubles>(allocate(length, 8)).fill(0); }
export function ints(length: i32): Ints { return changetype<Ints>(allocate(length, 4)).fill(0); }
export function bytes(length: i32): Bytes { return changetype<Bytes>(allocate(length, 1)).fill(0); }
