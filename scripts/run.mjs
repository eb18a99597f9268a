// Runs a TypeScript file against the sources: node scripts/run.mjs FILE [ARGUMENTS]
import { basename, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import { aliases, esbuildEmbed } from "./embed.mjs";

/** The build scripts find the checkout from their own place, so they must not be bundled. */
const leaveScriptsInPlace = {
  name: "leave-scripts-in-place",
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.mjs$/ }, ({ path, resolveDir }) => ({
      path: pathToFileURL(resolve(resolveDir, path)).href,
      external: true,
    }));
  },
};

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
  plugins: [esbuildEmbed(), leaveScriptsInPlace],
});
await import(pathToFileURL(outfile).href);
