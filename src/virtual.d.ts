/** The bundled worker script; see scripts/embed.mjs. */
declare module "virtual:terrane-worker" {
  const source: string;
  export default source;
}

/** WebAssembly modules, in hexadecimal text; see scripts/kernels.mjs. In a worker it starts empty. */
declare module "virtual:terrane-kernels" {
  const binaries: Record<"coarse" | "patch" | "site", string>;
  export default binaries;
}
