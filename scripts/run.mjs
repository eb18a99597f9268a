// Runs a TypeScript file against the sources: node scripts/run.mjs FILE [ARGUMENTS]
import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { nodeBundle } from "./embed.mjs";

const [entry] = process.argv.splice(2, 1);
// The bundle lies in the file's own package, where it finds what that has installed.
let home = dirname(resolve(entry));
while (!existsSync(join(home, "package.json")) && home !== dirname(home)) home = dirname(home);
const outfile = join(home, `out/run/${basename(entry)}.mjs`);
await build({ ...nodeBundle(resolve(entry)), outfile });
await import(pathToFileURL(outfile).href);
