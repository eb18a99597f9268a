// Installs the dependencies if any is missing or differs from the lockfile, so that a fresh clone needs one command.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const root = new URL("..", import.meta.url);
const read = (path) => JSON.parse(readFileSync(new URL(path, root), "utf8"));

const { dependencies, devDependencies } = read("package.json");
const { packages } = read("package-lock.json");

function isInstalled(name) {
  const manifest = `node_modules/${name}/package.json`;
  return existsSync(new URL(manifest, root)) && read(manifest).version === packages[`node_modules/${name}`]?.version;
}

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  // The sample and the tests run on the sources, so `prepare` need not build dist.
  execSync("npm install --include=dev --ignore-scripts --no-audit --no-fund", { cwd: root, stdio: "inherit" });
  // Bun's own script moves its binary into place.
  execSync("npm rebuild bun", { cwd: root, stdio: "inherit" });
}
