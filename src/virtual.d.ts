/** The bundled worker script; see scripts/embed.mjs. */
declare module "virtual:terrane-worker" {
  const source: string;
  export default source;
}
