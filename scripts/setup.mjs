// Installs the dependencies if any is missing or differs from the lockfile, so that a fresh clone needs one command.
// With --together it also installs those of the multiplayer sample, which no other command needs.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

/** `native` is the one package whose own script must run: it moves a binary into place, or builds one. */
function install(folder, native) {
  const root = new URL(`../${folder}`, import.meta.url);
  const read = (path) => JSON.parse(readFileSync(new URL(path, root), "utf8"));
  const { dependencies, devDependencies } = read("package.json");
  const { packages } = read("package-lock.json");
  const isInstalled = (name) => {
    const manifest = `node_modules/${name}/package.json`;
    return existsSync(new URL(manifest, root)) && read(manifest).version === packages[`node_modules/${name}`]?.version;
  };
  if (Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) return;
  // The sample and the tests run on the sources, so `prepare` need not build dist.
  execSync("npm install --include=dev --ignore-scripts --no-audit --no-fund", { cwd: root, stdio: "inherit" });
  execSync(`npm rebuild ${native}`, { cwd: root, stdio: "inherit" });
}

install("", "bun");
if (process.argv.includes("--together")) install("sample-together/", "better-sqlite3");
