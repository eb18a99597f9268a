import binaries from "virtual:terrane-kernels";
import { messageOf, TerraneError } from "../errors.js";

/** The WebAssembly modules that the build has embedded. A worker must be sent them before its first job. */
export const KERNEL_BINARIES = binaries;
export type KernelBinaries = typeof binaries;

const PAGE_BYTES = 65536;

export type Instance<Exports> = Exports & { memory: WebAssembly.Memory };

const instances: Partial<Record<keyof KernelBinaries, object>> = {};

/** The value of the character code of a lower-case hexadecimal digit. */
const digitOf = (code: number): number => (code & 15) + 9 * (code >> 6);

function instantiate(hex: string): object {
  try {
    const bytes = new Uint8Array(hex.length / 2);
    for (let k = 0; k < bytes.length; k++)
      bytes[k] = 16 * digitOf(hex.charCodeAt(2 * k)) + digitOf(hex.charCodeAt(2 * k + 1));
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
  } catch (cause) {
    const advice = "Terrane needs WebAssembly with SIMD; under a Content-Security-Policy, allow 'wasm-unsafe-eval'";
    throw new TerraneError("unsupported-platform", `${advice}: ${messageOf(cause)}`, { cause });
  }
}

/** This thread's one instance of a module, which starts on first use. `Exports` declares the part that the caller uses. */
export function kernelsOf<Exports>(name: keyof KernelBinaries): Instance<Exports> {
  return (instances[name] ??= instantiate(binaries[name])) as Instance<Exports>;
}

/** Growing a memory makes every earlier view of it empty. */
export function growTo(memory: WebAssembly.Memory, bytes: number): void {
  if (bytes > memory.buffer.byteLength) memory.grow(Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES));
}
