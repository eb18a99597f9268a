// Runs a TypeScript file against the sources: node scripts/run.mjs FILE [ARGUMENTS]
import { basename, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import { nodeBundle } from "./embed.mjs";

const [entry] = process.argv.splice(2, 1);
const outfile = fileURLToPath(new URL(`../out/run/${basename(entry)}.mjs`, import.meta.url));
await build({ ...nodeBundle(resolve(entry)), outfile });
await import(pathToFileURL(outfile).href);
