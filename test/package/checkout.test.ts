import { execFile } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, expect, test } from "vitest";
import { root } from "../support/browser.js";
import { copyCheckout, manifest, Project, run } from "./project.js";

const windows = new Project();
afterAll(() => windows.remove());

test("git leaves line ends alone, even where it is set to change them", async () => {
  const converted = await run(root, "git", "-c", "core.autocrlf=true", "cat-file", "--filters", "HEAD:.ci/run");
  expect([converted.startsWith("#!"), converted.includes("\r")]).toEqual([true, false]);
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
