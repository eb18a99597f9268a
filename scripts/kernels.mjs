// Compiles AssemblyScript. The compiler takes seconds to load, so its output is cached by the hash of the sources.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";

// `--debug` names the kernels in a profile.
const FLAGS = process.env.TERRANE_PROFILE ? ["--debug"] : [];
/** The script that compiles a module, and all else that its output depends on. */
const TOOLS = [
  "scripts/compile-kernel.mjs",
  "scripts/hoist-invariants.mjs",
  "node_modules/assemblyscript/package.json",
];

/** The entry of each WebAssembly module. */
const ENTRIES = {
  coarse: "src/coarse/kernels/index.as.ts",
  patch: "src/detail/kernels/index.as.ts",
  site: "src/meshing/kernels/index.as.ts",
};

/** A file and all that it imports. */
function sourcesOf(file, found = new Set()) {
  if (found.has(file)) return found;
  found.add(file);
  for (const [, path] of readFileSync(file, "utf8").matchAll(/from "(\.[^"]+)"/g))
    sourcesOf(join(dirname(file), `${path}.ts`), found);
  return found;
}

async function compile(root, entry) {
  const files = [...sourcesOf(join(root, entry))];
  const hash = createHash("sha256").update([entry, ...FLAGS].join(" "));
  for (const file of [...TOOLS.map((tool) => join(root, tool)), ...files].filter((path) => existsSync(path)))
    hash.update(readFileSync(file));
  const folder = join(root, "node_modules/.cache/terrane");
  const binary = join(folder, `${hash.digest("hex").slice(0, 24)}.wasm`);
  if (!existsSync(binary)) {
    // Under another name first, so that a build running beside this one never reads half a file.
    const partial = `${binary}.${process.pid}.${Math.random()}.wasm`;
    mkdirSync(folder, { recursive: true });
    // In a process of its own, since Vite's module runner cannot import anything once it has returned this file.
    await promisify(execFile)(process.execPath, [join(root, TOOLS[0]), entry, partial, ...FLAGS], { cwd: root });
    renameSync(partial, binary);
  }
  // Hexadecimal keeps the bytes apart, so gzip packs it better than base64.
  return { text: readFileSync(binary).toString("hex"), files };
}

/** Gives each module's binary by its name, and the files that they were made from. */
export async function compileKernels(root) {
  const modules = await Promise.all(Object.values(ENTRIES).map((entry) => compile(root, entry)));
  return {
    value: Object.fromEntries(Object.keys(ENTRIES).map((name, k) => [name, modules[k].text])),
    files: modules.flatMap(({ files }) => files),
  };
}
