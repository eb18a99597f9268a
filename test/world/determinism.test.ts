import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { nodeBundle } from "../../scripts/embed.mjs";
import { fingerprints } from "../support/fingerprint.js";
import { RUNTIMES } from "../support/runtimes.js";

let expected: string;
beforeAll(async () => {
  expected = await fingerprints(0);
});

test.each([1, 3])("%i workers give the same worlds as none, to the bit", async (workers) => {
  expect(await fingerprints(workers)).toBe(expected);
});

test("JavaScriptCore gives the same worlds as V8, to the bit", async () => {
  const outfile = join(process.cwd(), "out/fingerprint.mjs");
  const contents =
    'import { fingerprints } from "./test/support/fingerprint.ts"; console.log(process.versions.webkit ? await fingerprints(0) : "not JavaScriptCore");';
  mkdirSync("out", { recursive: true });
  await build({ ...nodeBundle(""), entryPoints: undefined, stdin: { contents, resolveDir: process.cwd() }, outfile });
  expect(
    execFileSync(RUNTIMES.Bun[0], [outfile], {
      encoding: "utf8",
      env: { ...process.env, DO_NOT_TRACK: "1" },
    }).trim(),
  ).toBe(expected);
});
