import { messageOf, TerraneError } from "../errors.js";

/** Starts a WebAssembly module that the build has embedded as base64. */
export function instantiate<Exports>(base64: string): Exports & { memory: WebAssembly.Memory } {
  try {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Exports & { memory: WebAssembly.Memory };
  } catch (cause) {
    const advice = "Terrane needs WebAssembly with SIMD; under a Content-Security-Policy, allow 'wasm-unsafe-eval'";
    throw new TerraneError("unsupported-platform", `${advice}: ${messageOf(cause)}`, { cause });
  }
}
