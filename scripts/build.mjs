// Builds dist: the ES modules with their declarations, the worker script and the script-tag build, with source maps.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { aliases, esbuildEmbed, workerBundle } from "./embed.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");
const common = {
  absWorkingDir: root,
  bundle: true,
  target: "es2022",
  alias: aliases,
  sourcemap: true,
  // On a page with an AMD loader, lerc would hand itself to that loader and not to us.
  define: { define: "undefined" },
};

/**
 * One build for all entry points, so that they share one copy of the core. Libraries are bundled: the page must run
 * the very noise that is inlined in the worker, and a plain page needs no import map entries for them.
 */
async function buildModules() {
  const { metafile } = await build({
    ...common,
    entryPoints: {
      index: "src/index.ts",
      maps: "src/maps/index.ts",
      net: "src/net/index.ts",
      babylon: "plugin/index.ts",
      cli: "src/cli/main.ts",
    },
    outdir: dist,
    chunkNames: "chunks/[name]-[hash]",
    format: "esm",
    splitting: true,
    external: ["@babylonjs/*", "node:*"],
    metafile: true,
    plugins: [esbuildEmbed()],
  });
  chmodSync(join(dist, "cli.js"), 0o755);
  return Object.keys(metafile.inputs);
}

const babylonFromGlobal = {
  name: "babylon-from-global",
  setup(bundler) {
    bundler.onResolve({ filter: /^@babylonjs\/core\// }, () => ({ path: "BABYLON", namespace: "global" }));
    bundler.onLoad({ filter: /./, namespace: "global" }, () => ({
      contents: `if (!globalThis.BABYLON) throw new Error("Load babylon.js before terrane.global.js.");
        module.exports = globalThis.BABYLON;`,
    }));
  },
};

async function buildGlobal() {
  const contents = Object.keys(aliases)
    .map((entry) => `export * from "${entry}";`)
    .join("\n");
  await build({
    ...common,
    stdin: { contents, resolveDir: root },
    outfile: join(dist, "terrane.global.js"),
    format: "iife",
    globalName: "globalThis.TERRANE",
    minify: true,
    plugins: [babylonFromGlobal, esbuildEmbed()],
  });
}

function writeLicences(inputs) {
  const folders = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const notices = [...folders].map((folder) => {
    const library = folder.split("node_modules/").at(-1);
    const file = readdirSync(join(root, folder)).find((name) => /^licen[cs]e/i.test(name));
    // For a package that ships no licence file, we keep one.
    const path = file ? join(root, folder, file) : join(root, "scripts/licences", `${library}.txt`);
    return `${library}\n\n${readFileSync(path, "utf8")}`;
  });
  writeFileSync(join(dist, "THIRD-PARTY-LICENSES.txt"), notices.join("\n---\n\n"));
}

rmSync(dist, { recursive: true, force: true });
writeLicences(await buildModules());
await build({ ...workerBundle(), outfile: join(dist, "worker.js"), sourcemap: true });
await buildGlobal();
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"], {
  cwd: root,
  stdio: "inherit",
});
