// The memory of the kernels that work on a site: its cover, its scatter and its maps.
import { Arena } from "./arena.js";
import { type Instance, kernelsOf } from "./wasm.js";

/** Several times what a chunk needs. It is set once, so that views stay good. Pages that are never touched cost nothing. */
const MEMORY_BYTES = 1 << 24;
const PAGE_BYTES = 65536;

/** A constant that kernels export: the place of something in their memory. */
export interface Address {
  readonly value: number;
}

let arena: Arena | undefined;

export function siteKernels<Exports>(): Instance<Exports> {
  const kernels = kernelsOf<Exports & { freeSpace(): number }>("site");
  if (!arena) {
    kernels.memory.grow((MEMORY_BYTES - kernels.memory.buffer.byteLength) / PAGE_BYTES);
    arena = new Arena(new Uint8Array(kernels.memory.buffer, kernels.freeSpace()));
  }
  return kernels;
}

/** Arrays from here can be passed to those kernels without a copy. */
export function siteArena(): Arena {
  siteKernels();
  return arena as Arena;
}

/** An array's place for those kernels, or 0 for none. One that lies elsewhere is copied into the arena. */
export function addressOf(array: ArrayBufferView | null): number {
  if (!array) return 0;
  const { buffer, byteOffset, byteLength } = array;
  if (siteArena().holds(array)) return byteOffset;
  const copy = siteArena().bytes(byteLength);
  copy.set(new Uint8Array(buffer, byteOffset, byteLength));
  return copy.byteOffset;
}
