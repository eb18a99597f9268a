// Modules that exist only at build time. Vite and esbuild share them through the two adapters below.
import { relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import { compileKernels } from "./kernels.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));

export const aliases = {
  "terrane/babylon": resolve(root, "plugin/index.ts"),
  "terrane/maps": resolve(root, "src/maps/index.ts"),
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
    plugins: [esbuildEmbed()],
  };
}

/** The worker's text, and the files it was made from. Its stacks name dist/worker.js, whose source map fits it. */
async function bundleWorker() {
  const { outputFiles, metafile } = await build({ ...workerBundle(), write: false, metafile: true });
  const files = Object.keys(metafile.inputs).filter((file) => file.startsWith("src/"));
  return {
    text: `${outputFiles[0].text}//# sourceURL=terrane/dist/worker.js`,
    files: files.map((file) => resolve(root, file)),
  };
}

const makers = {
  "virtual:terrane-worker": bundleWorker,
  "virtual:terrane-patch-kernels": () => compileKernels(root, "src/detail/kernels/index.as.ts"),
  "virtual:terrane-raster-kernels": () => compileKernels(root, "src/math/kernels/index.as.ts"),
};

/** Each test file is bundled apart, and in one run the sources do not change. */
const madeForTests = process.env.VITEST && process.argv.includes("run") ? new Map() : null;

async function load(id) {
  const made = madeForTests?.get(id) ?? makers[id]();
  madeForTests?.set(id, made);
  const { text, files } = await made;
  return { code: `export default ${JSON.stringify(text)};`, files };
}

export function esbuildEmbed() {
  return {
    name: "terrane-embed",
    setup(bundler) {
      bundler.onResolve({ filter: /^virtual:terrane-/ }, ({ path }) => ({ path, namespace: "embed" }));
      bundler.onLoad({ filter: /./, namespace: "embed" }, async ({ path }) => ({
        contents: (await load(path)).code,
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

/**
 * Vitest puts a getter behind every import, which makes generation several times slower. In a bundle there are none.
 * Node loads it from a file, which spares Vitest a second of parsing for each test file.
 */
async function bundleTest(file) {
  const outfile = resolve(root, "node_modules/.tests", `${relative(root, file)}.mjs`);
  const define = { "import.meta.url": JSON.stringify(pathToFileURL(file).href) };
  await build({ ...nodeBundle(file), outfile, define, sourcemap: "inline" });
  return `import ${JSON.stringify(outfile)};`;
}

export function viteEmbed() {
  return {
    name: "terrane-embed",
    resolveId: (id) => (id in makers ? `\0${id}` : null),
    async load(id) {
      if (id.endsWith(".test.ts")) return await bundleTest(id);
      if (!id.startsWith("\0virtual:terrane-")) return null;
      const { code, files } = await load(id.slice(1));
      for (const file of files) this.addWatchFile(file);
      return code;
    },
  };
}
