// Builds dist: the ES modules with their declarations, the worker script and the script-tag build.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { minify } from "terser";
import { aliases, bundleWorker, esbuildEmbed, squeezed } from "./embed.mjs";
import {
  namesOfMembersOnly,
  withoutIdleMethods,
  withoutPairs,
  withShortClasses,
  withShortShaders,
} from "./shorten.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");
const common = { absWorkingDir: root, bundle: true, target: "es2022", alias: aliases };

function shortened() {
  return {
    name: "shortened",
    setup(bundler) {
      bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const source = withoutPairs(path, readFileSync(path, "utf8"));
        const code = /plugin.*shaders?\.ts$/.test(path) ? withShortShaders(path, source) : source;
        return { contents: withShortClasses(path, code), loader: "ts" };
      });
    },
  };
}

/**
 * Bundlers make a chunk for each set of importers, so a part that is loaded on demand would cut what it shares with the
 * rest into many small chunks, which gzip badly. Importing its whole entry point, which is loaded by then, prevents that.
 */
const fewChunks = {
  name: "few-chunks",
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) =>
      kind === "dynamic-import"
        ? { path: relative(root, join(resolveDir, path)).replaceAll(sep, "/"), namespace: "on-demand" }
        : null,
    );
    bundler.onLoad({ filter: /./, namespace: "on-demand" }, ({ path }) => ({
      contents: `import {} from "${path.startsWith("plugin/") ? "terrane/babylon" : "terrane"}"; export * from "./${path}";`,
      resolveDir: root,
    }));
  },
};

/** Functions stay whole, or Terser would make closures in hot loops. It takes seconds, so only a release has it. */
const COMPRESS = { passes: 3, unsafe_arrows: true, pure_getters: true, reduce_funcs: false, inline: 1 };

/** Folds constants, which a game's bundler may not. Names and indents stay, and so do the marks for tree shaking. */
async function folded(module) {
  const names = { mangle: false, keep_fnames: true, keep_classnames: true };
  const format = { beautify: true, indent_level: 2, preserve_annotations: true };
  const { code } = await minify(module, { module: true, ecma: 2022, compress: { ...COMPRESS }, format, ...names });
  return code;
}

const sources = ["src", "plugin"]
  .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((file) => join(root, folder, file)))
  .filter((file) => file.endsWith(".ts"));

async function buildWorker() {
  const { text } = await bundleWorker([shortened()]);
  // Only plain objects cross to another thread, and Terser spares the language's own names.
  const regex = new RegExp(`^(${namesOfMembersOnly(sources).join("|")})$`);
  const { code } = await minify(withoutIdleMethods(text), {
    ecma: 2022,
    compress: { ...COMPRESS },
    mangle: { properties: { regex } },
  });
  return squeezed(code);
}

const worker = await buildWorker();
const embed = esbuildEmbed({ "virtual:terrane-worker": worker });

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
      babylon: "plugin/index.ts",
      cli: "src/cli/main.ts",
    },
    outdir: dist,
    chunkNames: "chunks/[hash]",
    format: "esm",
    splitting: true,
    external: ["@babylonjs/*", "node:*"],
    metafile: true,
    plugins: [embed, fewChunks, shortened()],
  });
  for (const file of readdirSync(join(dist, "chunks")).map((name) => join(dist, "chunks", name)))
    writeFileSync(file, await folded(readFileSync(file, "utf8")));
  const cli = join(dist, "cli.js");
  writeFileSync(cli, `#!/usr/bin/env node\n${readFileSync(cli, "utf8").replace(/^#!.*\n/, "")}`);
  chmodSync(cli, 0o755);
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
    plugins: [babylonFromGlobal, embed],
  });
}

function writeLicences(inputs) {
  const folders = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const notices = [...folders].map((folder) => {
    const file = readdirSync(join(root, folder)).find((name) => /^licen[cs]e/i.test(name));
    if (!file) throw new Error(`${folder} is bundled, but has no licence file.`);
    return `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(join(root, folder, file), "utf8")}`;
  });
  writeFileSync(join(dist, "THIRD-PARTY-LICENSES.txt"), notices.join("\n---\n\n"));
}

rmSync(dist, { recursive: true, force: true });
writeLicences(await buildModules());
writeFileSync(join(dist, "worker.js"), worker);
await buildGlobal();
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"], {
  cwd: root,
  stdio: "inherit",
});
