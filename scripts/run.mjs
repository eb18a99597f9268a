// Runs a TypeScript file against the sources: node scripts/run.mjs FILE [ARGUMENTS]
import { basename, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import { aliases, esbuildEmbed } from "./embed.mjs";

const [entry] = process.argv.splice(2, 1);
const outfile = fileURLToPath(new URL(`../out/run/${basename(entry)}.mjs`, import.meta.url));
await build({
  entryPoints: [resolve(entry)],
  outfile,
  bundle: true,
  format: "esm",
  platform: "node",
  target: "es2022",
  packages: "external",
  alias: aliases,
  plugins: [esbuildEmbed()],
});
await import(pathToFileURL(outfile).href);
