// AssemblyScript. A binary min-heap of cells, which breaks ties as heap.ts does. There is one at a time.
import { allocate } from "./arrays.as";

@unmanaged class Entry {
  key: f32;
  cell: i32;
}

let entries: usize = 0;
export let heapSize = 0;

@inline function entryAt(slot: i32): Entry { return changetype<Entry>(entries + ((<usize>slot) << 3)); }
@inline function move(from: i32, to: i32): void { store<u64>(changetype<usize>(entryAt(to)), load<u64>(changetype<usize>(entryAt(from)))); }

/** Starts an empty heap in the caller's memory, which needs eight bytes for each entry. */
export function useHeap(address: usize): void {
  entries = address;
  heapSize = 0;
}

export function startHeap(capacity: i32): void { useHeap(allocate(capacity + 1, 8)); }

export function push(cell: i32, key: f64): void {
  let slot = heapSize++;
  for (; slot > 0 && <f64>entryAt((slot - 1) >> 1).key > key; slot = (slot - 1) >> 1) move((slot - 1) >> 1, slot);
  entryAt(slot).key = <f32>key;
  entryAt(slot).cell = cell;
}

export function pop(): i32 {
  const top = entryAt(0).cell;
  const size = --heapSize;
  const key = entryAt(size).key;
  let slot = 0;
  for (let child = 1; child < size; child = 2 * slot + 1) {
    child += <i32>(child + 1 < size) & <i32>(entryAt(child + 1).key < entryAt(child).key);
    if (entryAt(child).key >= key) break;
    move(child, slot);
    slot = child;
  }
  move(size, slot);
  return top;
}
