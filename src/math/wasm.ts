import binaries from "virtual:terrane-kernels";
import { messageOf, TerraneError } from "../errors.js";

/** The WebAssembly modules that the build has embedded. A worker must be sent them before its first job. */
export const KERNEL_BINARIES: KernelBinaries = binaries;
export type KernelBinaries = Record<"coarse" | "patch" | "site", string>;

/** It spells the memory's type out, since a game in Node may have no types for WebAssembly. */
export type Instance<Exports> = Exports & { memory: { buffer: ArrayBuffer; grow(pages: number): number } };

const modules: Partial<Record<keyof KernelBinaries, WebAssembly.Module>> = {};
const instances: Partial<Record<keyof KernelBinaries, object>> = {};

/** The value of the character code of a lower-case hexadecimal digit. */
const digitOf = (code: number): number => (code & 15) + 9 * (code >> 6);

function compile(hex: string): WebAssembly.Module {
  const bytes = new Uint8Array(hex.length / 2);
  for (let k = 0; k < bytes.length; k++)
    bytes[k] = 16 * digitOf(hex.charCodeAt(2 * k)) + digitOf(hex.charCodeAt(2 * k + 1));
  return new WebAssembly.Module(bytes);
}

/** Starts a new instance of a module. `Exports` declares the part that the caller uses. */
export function instantiate<Exports>(name: keyof KernelBinaries): Instance<Exports> {
  try {
    return new WebAssembly.Instance((modules[name] ??= compile(binaries[name]))).exports as Instance<Exports>;
  } catch (cause) {
    const advice = "Terrane needs WebAssembly with SIMD; under a Content-Security-Policy, allow 'wasm-unsafe-eval'";
    throw new TerraneError("unsupported-platform", `${advice}: ${messageOf(cause)}`, { cause });
  }
}

/** This thread's one instance of a module, which starts on first use. */
export function kernelsOf<Exports>(name: keyof KernelBinaries): Instance<Exports> {
  return (instances[name] ??= instantiate(name)) as Instance<Exports>;
}
