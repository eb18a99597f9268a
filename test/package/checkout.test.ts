import { execFile } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, expect, test } from "vitest";
import { root } from "../support/paths.js";
import { blocksOf } from "./examples.js";
import { copyCheckout, manifest, Project, run } from "./project.js";

const windows = new Project();
const fork = new Project();
afterAll(() => [windows, fork].forEach((project) => project.remove()));

test("git checks every text file out with Unix line ends, whatever core.autocrlf says", async () => {
  const files = [".ci/run", "src/index.ts", "test/package/exports.txt", "README.md"];
  const attributes = await run(root, "git", "check-attr", "eol", "--", ...files);
  expect(attributes.trim().split("\n")).toEqual(files.map((file) => `${file}: eol: lf`));
});

test("sources with Windows line ends build the same scripts, with no shell or other program to be found", async () => {
  for (const file of (await copyCheckout(windows)).filter((name) => /\.(ts|mjs|json)$/.test(name)))
    windows.write(file, readFileSync(windows.path(file), "utf8").replaceAll("\n", "\r\n"));
  symlinkSync(join(root, "node_modules"), windows.path("node_modules"), "junction");
  await promisify(execFile)(process.execPath, ["scripts/build.mjs"], { cwd: windows.folder, env: { PATH: "" } });
  // These two hold all the code, and no paths. Packing has built the checkout's own.
  for (const script of ["dist/worker.js", "dist/terrane.global.js"])
    expect(readFileSync(windows.path(script)).equals(readFileSync(join(root, script))), script).toBe(true);
  expect(readFileSync(windows.path("dist/cli.js"), "utf8")).toMatch(/^#!\/usr\/bin\/env node\n/);
  expect(readdirSync(windows.path("dist/types"))).toContain("plugin");
});

test.each(Object.entries<string>(manifest.scripts))("npm run %s needs no POSIX shell", (_, command) => {
  expect(command).toMatch(/^(node|vite|vitest|oxlint|tsc|biome)( [\w./=!-]+)*$/);
});

test("the contributors' examples compile as the files that they name", async () => {
  await copyCheckout(fork);
  symlinkSync(join(root, "node_modules"), fork.path("node_modules"), "junction");
  const examples = blocksOf("CONTRIBUTING.md").filter(({ fence }) => fence.startsWith("ts src/"));
  const files = examples.map(({ fence }) => fence.slice("ts ".length));
  examples.forEach(({ code }, k) => fork.write(files[k], code));
  expect(files).toContainEqual(expect.stringMatching(/recipe\.ts$/));
  expect(await fork.compile([...files, "src/virtual.d.ts"], { target: "ES2023", skipLibCheck: true })).toBe("");
});
