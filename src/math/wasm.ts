import { messageOf, TerraneError } from "../errors.js";

/** Starts a WebAssembly module that the build has embedded as hexadecimal text. */
export function instantiate<Exports>(hex: string): Exports & { memory: WebAssembly.Memory } {
  try {
    const bytes = new Uint8Array(hex.length / 2);
    for (let k = 0; k < bytes.length; k++) bytes[k] = Number.parseInt(hex.slice(2 * k, 2 * k + 2), 16);
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Exports & { memory: WebAssembly.Memory };
  } catch (cause) {
    const advice = "Terrane needs WebAssembly with SIMD; under a Content-Security-Policy, allow 'wasm-unsafe-eval'";
    throw new TerraneError("unsupported-platform", `${advice}: ${messageOf(cause)}`, { cause });
  }
}
