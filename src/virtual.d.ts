/** The bundled worker script; see scripts/embed.mjs. */
declare module "virtual:terrane-worker" {
  const source: string;
  export default source;
}

/** WebAssembly modules, in hexadecimal text; see scripts/kernels.mjs. */
declare module "virtual:terrane-patch-kernels" {
  const binary: string;
  export default binary;
}

declare module "virtual:terrane-raster-kernels" {
  const binary: string;
  export default binary;
}

declare module "virtual:terrane-bake-kernels" {
  const binary: string;
  export default binary;
}
