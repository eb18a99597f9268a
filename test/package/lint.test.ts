import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { root } from "../support/paths.js";

const DIRECTION = "terrane(import-direction)";
const PORTABLE = "terrane(portable-math)";
const ONE = "terrane(one-declaration)";
const importing = (source) => `export * from "${source}";`;
const BANNED = "sin cos tan asin acos atan atan2 tanh exp log log2 log10 log1p pow hypot cbrt random".split(" ");

/** A folder, a line of code in it, and the rule that must refuse it; null where it is allowed. */
const CASES = [
  ["src/math", importing("../geology/rocks.js"), DIRECTION],
  ["src/geology", importing("../coarse/map.js"), DIRECTION],
  ["src/coarse/erosion", importing("../../detail/patch.js"), DIRECTION],
  ["src/detail", 'export type World = import("../world/world.js").World;', DIRECTION],
  ["src/world", 'export const maps = import("../maps/index.js");', DIRECTION],
  ["src/maps", 'import "../cli/main.js";', DIRECTION],
  ["src/cli", importing("../../plugin/index.js"), DIRECTION],
  ["src/world", importing("@babylonjs/core/scene.js"), DIRECTION],
  ["src/world", importing("node:fs"), DIRECTION],
  ["src/world", importing("fs"), DIRECTION],
  ["src/detail", importing("terrane"), DIRECTION],
  ["src/ecology", importing("../generators/versions.js"), DIRECTION],
  ["src/queries", importing("../meshing/layout.js"), DIRECTION],
  ["src/meshing", importing("../world/jobs.js"), DIRECTION],
  ["plugin/water", importing("../../src/ground/ground.js"), DIRECTION],
  ["plugin/water", importing("../streaming/node.js"), DIRECTION],
  ["plugin", importing("@babylonjs/core"), DIRECTION],
  ["plugin", importing("@babylonjs/core/Meshes/index.js"), DIRECTION],
  ["sample-game", importing("../src/index.js"), DIRECTION],
  ["sample-game", importing("terrane/worker"), DIRECTION],
  ...BANNED.map((name) => ["src/detail", `export const f = Math.${name};`, PORTABLE]),
  ["src/math", "export const { sin } = Math;", PORTABLE],
  ["src/world", "export const square = (x: number) => x ** 2;", PORTABLE],
  ["src/coarse", "export const square = (x: number) => (x **= 2);", PORTABLE],
  ["src/math", "export const [one, two] = [1, 2];", ONE],
  ["test", "export const one = 1, two = 2;", ONE],
  ["plugin", "export const move = (p: { x: number; z: number }) => { [p.x, p.z] = [1, 2]; };", ONE],
  ["plugin", "export const swap = (p: number[]) => { [p[0], p[1]] = [p[1], p[0]]; };", null],
  ["test", "export const loose: any = 1;", "typescript(no-explicit-any)"],
  ["plugin", "export const later = async () => {};\nlater();", "typescript(no-floating-promises)"],
  ["src/detail", importing("../coarse/map.js"), null],
  ["src/cli", importing("node:fs"), null],
  ["plugin/water", importing("../../src/adapter.js"), null],
  ["plugin", importing("@babylonjs/core/scene.js"), null],
  ["sample-game", importing("terrane/babylon"), null],
  ["src/detail", "export const root = Math.sqrt(2);", null],
  ["src/maps", "export const wave = Math.sin(2) ** 2;", null],
].map(([folder, code, rule], index) => ({ folder, code, rule, file: `${folder}/case-${index}.ts` }));

const project = mkdtempSync(join(tmpdir(), "terrane-lint-"));
let findings;

beforeAll(() => {
  for (const file of [".oxlintrc.json", ".gitignore", "tsconfig.json", "scripts/lint-rules.mjs"])
    cpSync(join(root, file), join(project, file));
  symlinkSync(join(root, "node_modules"), join(project, "node_modules"), "junction");
  for (const { file, code } of CASES) {
    mkdirSync(dirname(join(project, file)), { recursive: true });
    writeFileSync(join(project, file), code);
  }
  const command = ["node_modules/oxlint/bin/oxlint", "--type-aware", "--format=json", ...CASES.map(({ file }) => file)];
  findings = JSON.parse(spawnSync(process.execPath, command, { cwd: project, encoding: "utf8" }).stdout).diagnostics;
});
afterAll(() => rmSync(project, { recursive: true }));

test.each(CASES)("in $folder, $code gives $rule", ({ file, rule }) => {
  expect(findings.filter(({ filename }) => filename === file).map(({ code }) => code)).toEqual(rule ? [rule] : []);
});
