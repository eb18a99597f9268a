import { mkdirSync } from "node:fs";
import { resolve } from "node:path";
import { execFileSync } from "node:child_process";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { nodeBundle } from "../../scripts/embed.mjs";
import { example } from "../package/examples.js";

test("the navigation example walks round the trees, and after a dig round the pit", async () => {
  const contents = `${example("docs/navigation.md", "sampleMesh")}
    console.log(JSON.stringify({ trees, east, pit, before, after }));`;
  const outfile = resolve("out/navigation.mjs");
  mkdirSync("out", { recursive: true });
  await build({
    ...nodeBundle(""),
    entryPoints: undefined,
    stdin: { contents, loader: "ts", resolveDir: process.cwd() },
    outfile,
  });
  const printed = execFileSync(process.execPath, [outfile], { encoding: "utf8", maxBuffer: 1e8 });
  const { trees, east, pit, before, after } = JSON.parse(printed.split("\n")[1]);
  const nearest = (steps, { x, z }) => Math.min(...steps.map((step) => Math.hypot(step.x - x, step.z - z)));

  for (const steps of [before, after]) expect(nearest(steps.slice(-1), east)).toBeLessThan(1);
  expect(
    Math.min(...trees.map(({ position, solidRadius }) => nearest(before, position) - solidRadius)),
  ).toBeGreaterThan(0.2);
  expect(nearest(before, pit)).toBeLessThan(3);
  expect(nearest(after, pit)).toBeGreaterThan(5);
});
