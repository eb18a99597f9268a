// Modules that exist only at build time. Vite and esbuild share them through the two adapters below.
import { readdirSync } from "node:fs";
import { relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import { compileKernels } from "./kernels.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));

export const aliases = {
  "terrane/babylon": resolve(root, "plugin/index.ts"),
  "terrane/maps": resolve(root, "src/maps/index.ts"),
  "terrane/net": resolve(root, "src/net/index.ts"),
  terrane: resolve(root, "src/index.ts"),
};

/** The esbuild options that make the worker as one script. */
export function workerBundle() {
  return {
    absWorkingDir: root,
    entryPoints: ["src/world/worker-script.ts"],
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    // The page sends its kernels to each worker, so that the package holds them only once.
    plugins: [esbuildEmbed({ "virtual:terrane-kernels": {} })],
  };
}

/** The worker's text, and the files it was made from. Its stacks name dist/worker.js, whose source map fits it. */
async function bundleWorker() {
  const { outputFiles, metafile } = await build({ ...workerBundle(), write: false, metafile: true });
  const files = Object.keys(metafile.inputs).filter((file) => file.startsWith("src/"));
  return {
    value: `${outputFiles[0].text}//# sourceURL=terrane/dist/worker.js`,
    files: files.map((file) => resolve(root, file)),
  };
}

const makers = {
  "virtual:terrane-worker": bundleWorker,
  "virtual:terrane-kernels": () => compileKernels(root),
};

/** In `vitest run` the sources do not change, so whatever is built can be kept. */
export const IS_ONE_TEST_RUN = Boolean(process.env.VITEST) && process.argv.includes("run");
const built = new Map();

function once(name, make) {
  if (!IS_ONE_TEST_RUN || !built.has(name)) built.set(name, make());
  return built.get(name);
}

async function load(id) {
  const { value, files } = await once(id, makers[id]);
  return { code: `export default ${JSON.stringify(value)};`, files };
}

/** `given` holds values to embed in place of the usual ones. */
export function esbuildEmbed(given = {}) {
  return {
    name: "terrane-embed",
    setup(bundler) {
      bundler.onResolve({ filter: /^virtual:terrane-/ }, ({ path }) => ({ path, namespace: "embed" }));
      bundler.onLoad({ filter: /./, namespace: "embed" }, async ({ path }) => ({
        contents: path in given ? `export default ${JSON.stringify(given[path])};` : (await load(path)).code,
      }));
    },
  };
}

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

/** The esbuild options that make one Node module of a file and the sources it imports. */
export function nodeBundle(entry) {
  const plugins = [esbuildEmbed(), leaveScriptsInPlace];
  return {
    entryPoints: [entry],
    bundle: true,
    format: "esm",
    platform: "node",
    target: "es2022",
    packages: "external",
    alias: aliases,
    plugins,
  };
}

const TEST_BUNDLES = resolve(root, "node_modules/.tests");

/**
 * Vitest puts a getter behind every import, which makes generation several times slower, so Node loads bundles instead.
 * The tests share chunks: test files in one process then share optimised code, Havok and the worlds of `sharedWorld`.
 */
async function bundleTests() {
  const folder = resolve(root, "test");
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".test.ts"));
  await build({
    ...nodeBundle(""),
    entryPoints: files.map((file) => resolve(folder, file)),
    outbase: folder,
    outdir: TEST_BUNDLES,
    outExtension: { ".js": ".mjs" },
    splitting: true,
    sourcemap: "inline",
  });
}

async function importOfBundle(test) {
  await once("tests", bundleTests);
  const bundle = resolve(TEST_BUNDLES, relative(resolve(root, "test"), test).replace(/ts$/, "mjs"));
  return `import ${JSON.stringify(bundle)};`;
}

export function viteEmbed() {
  return {
    name: "terrane-embed",
    resolveId: (id) => (id in makers ? `\0${id}` : null),
    async load(id) {
      if (id.endsWith(".test.ts")) return await importOfBundle(id);
      if (!id.startsWith("\0virtual:terrane-")) return null;
      const { code, files } = await load(id.slice(1));
      for (const file of files) this.addWatchFile(file);
      return code;
    },
  };
}
