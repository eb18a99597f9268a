import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import * as sources from "terrane";
import { afterAll, beforeAll, expect, inject, test } from "vitest";
import { translate } from "../../plugin/common/dialect.js";
import { withShortShaders } from "../../scripts/shorten.mjs";
import { root } from "../support/browser.js";
import { manifest, Project, pinned, run } from "./project.js";

const ENTRY_POINTS = [".", "./maps", "./babylon"];
const MOST_GZIPPED_BYTES = 240_000;

const server = new Project();
const installed = (file) => server.path(join("node_modules/terrane", file));
const node = (code) => server.run(process.execPath, "--input-type=module", "--eval", code);
const tarball = inject("tarball");

beforeAll(async () => {
  await server.install(tarball, pinned("@types/node"));
});
afterAll(() => server.remove());

test("the core and the maps run without Babylon, and an idle world lets the process exit", async () => {
  expect(existsSync(server.path("node_modules/@babylonjs"))).toBe(false);
  const printed = await node(`
    import { createWorld, TerraneError } from "terrane";
    import { drawMap } from "terrane/maps";
    const world = await createWorld({ seed: 1, size: 4096, resolution: 64, workers: 2 });
    const [x, y, z] = world.spawnPoint();
    await world.prefetch({ x, z, radius: 100 });
    const { pixels } = await drawMap(world, { width: 16 });
    const refusal = await drawMap(world, { width: 1 }).catch((error) => error);
    console.log((y - world.heightAt(x, z)).toFixed(1) + " " + pixels.length + " " + (refusal instanceof TerraneError));`);
  expect(printed.trim()).toBe("1.8 1024 true");
});

test("the worker file runs in Node too, and gives the same world", async () => {
  const printed = await node(`
    import { Worker } from "node:worker_threads";
    import { createWorld } from "terrane";
    const options = { seed: 1, size: 4096, resolution: 64 };
    const createWorker = () => new Worker(new URL(import.meta.resolve("terrane/worker")), { execArgv: [] });
    const worlds = [await createWorld({ ...options, createWorker }), await createWorld({ ...options, workers: 0 })];
    console.log(JSON.stringify(worlds.map((world) => world.spawnPoint())));`);
  const [threaded, inline] = JSON.parse(printed);
  expect(threaded).toEqual(inline);
});

/** Runs here and, as text, in the installed package. */
async function tour({ createWorld, loadWorld }: typeof sources, generator: 1 | 2) {
  const world = await createWorld({ seed: 1, size: 4096, resolution: 64, workers: 1, generator });
  const [x, y, z] = world.spawnPoint();
  world.dig({ x, z, radius: 4, depth: 2 });
  const saving = world.save();
  // Neither this nor the buffer's reuse may show, though the format loads on demand.
  const dug = world.heightAt(x, z);
  world.dig({ x, z, radius: 4, depth: 2 });
  const bytes = await saving;
  const save = bytes.join();
  const loading = loadWorld(bytes, { workers: 0 });
  bytes.fill(0);
  const loaded = await loading;
  const answers = [
    world.surfaceAt(x + 9, z),
    world.columnAt(x, z),
    world.findScatter({ x, z, radius: 60 }),
    world.raycast({ x, y: y + 50, z }, { x: 1, y: -1, z: 0 }),
    await world.sampleHeights({ x, z, spacing: 2, count: 40 }),
    await world.findRoute({ from: { x, z }, to: { x: x + 150, z: z + 90 } }),
  ];
  const isAsSaved = loaded.heightAt(x, z) === dug;
  for (const each of [world, loaded]) each.dispose();
  return JSON.stringify({ isAsSaved, answers, save });
}

test.each([1, 2] as const)("the shortened build answers as the sources do, on generator %i", async (generator) => {
  const expected = await tour(sources, generator);
  server.write(
    "tour.mjs",
    `import { writeFileSync } from "node:fs";
    import * as terrane from "terrane";
    writeFileSync("tour.json", await (${tour.toString()})(terrane, ${generator}));`,
  );
  await server.run(process.execPath, "tour.mjs");
  expect(JSON.parse(expected).isAsSaved).toBe(true);
  expect(readFileSync(server.path("tour.json"), "utf8") === expected).toBe(true);
});

test("shortened shaders come to the same words and signs, in both languages", () => {
  const tokens = (code: string, toWgsl: boolean) =>
    translate(code, toWgsl).match(/[\w.]+|[-+*/<>=!&|]=|([-+<>&|])\1|\/\*|\S/g);
  const files = readdirSync(join(root, "plugin"), { recursive: true, encoding: "utf8" });
  for (const file of files.filter((name) => /shaders?\.ts$/.test(name))) {
    const source = readFileSync(join(root, "plugin", file), "utf8");
    const short = withShortShaders(file, source);
    for (const toWgsl of [false, true]) expect(tokens(short, toWgsl), file).toEqual(tokens(source, toWgsl));
  }
});

test("the command line bakes a world that the core opens", async () => {
  const terrane = server.path("node_modules/.bin/terrane");
  expect(await server.run(terrane, "--version")).toContain(manifest.version);
  await server.run(terrane, "bake", "--seed", "baked", "--size", "2048", "--out", "world.terrane");
  const printed = await node(`
    import { readFileSync } from "node:fs";
    import { loadWorld } from "terrane";
    console.log((await loadWorld(readFileSync("world.terrane"))).seed);`);
  expect(printed.trim()).toBe("baked");
});

test("publint finds nothing", async () => {
  expect(await run(root, "npx", "publint", "run", tarball, "--strict", "--level", "warning")).toContain("All good");
});

test("types resolve under bundler and node16", async () => {
  const report = await run(root, "npx", "attw", tarball, "--profile", "esm-only", "--entrypoints", ...ENTRY_POINTS);
  expect(report).toContain("terrane/babylon");
  server.write(
    "typed.ts",
    `import { createWorld } from "terrane";
    import { drawMap } from "terrane/maps";
    const world = await createWorld({ seed: 1 });
    export const width: number = (await drawMap(world)).width;
    // @ts-expect-error: this is an error only if the types are really there.
    world.heightAt("north", 0);`,
  );
  await server.compile(["typed.ts"], { module: "node16", lib: ["es2022"], types: ["node"] });
  await server.compile(["typed.ts"], { module: "esnext", moduleResolution: "bundler" });
});

/** A game's minified bundle of some entry points, Babylon apart: the chunks that a page loads at once, and all of them. */
async function bundled(entryPoints) {
  server.write("game.js", entryPoints.map((entry) => `export * from "terrane${entry.slice(1)}";`).join(""));
  const { outputFiles, metafile } = await build({
    absWorkingDir: server.folder,
    entryPoints: ["game.js"],
    outdir: "site",
    external: ["@babylonjs/*"],
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    write: false,
    metafile: true,
  });
  const loaded = new Set(["site/game.js"]);
  for (const file of loaded)
    for (const { path, kind, external } of metafile.outputs[file].imports)
      if (kind === "import-statement" && !external) loaded.add(path);
  const names = new Set([...loaded].map((file) => basename(file)));
  return { atOnce: outputFiles.filter(({ path }) => names.has(basename(path))), all: outputFiles };
}

test("the plugin with its worker weighs at most 240 kB gzipped", async () => {
  const { atOnce, all } = await bundled(["./babylon"]);
  const weigh = (files) => files.reduce((sum, { contents }) => sum + gzipSync(contents, { level: 9 }).length, 0);
  console.log(`Gzipped: ${weigh(atOnce)} bytes, and ${weigh(all)} with the chunks that load on demand.`);
  expect(weigh(atOnce)).toBeLessThanOrEqual(MOST_GZIPPED_BYTES);
});

test("all entry points share one copy of the core", async () => {
  const copies = ({ all }) => all.flatMap(({ text }) => text.match(/name=["`]TerraneError["`]/g) ?? []).length;
  // The other is the worker's.
  expect(copies(await bundled(ENTRY_POINTS))).toBe(2);
});

test("the exports are those on record", async () => {
  const lines = ENTRY_POINTS.flatMap((entry) => {
    const declarations = readFileSync(installed(manifest.exports[entry].types), "utf8");
    const lists = /export (type )?{([^}]*)} from "[^"]+";/g;
    // Any other kind of export would slip past the record.
    expect(
      declarations
        .replace(lists, "")
        .replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, "")
        .trim(),
    ).toBe("");
    return [...declarations.matchAll(lists)]
      .flatMap(([, type = "", names]) =>
        names
          .split(",")
          .map((name) => name.trim())
          .filter(Boolean)
          .map((name) => type + name),
      )
      .map((name) => `terrane${entry.slice(1)}: ${name}\n`)
      .sort();
  });
  await expect(lines.join("")).toMatchFileSnapshot("./exports.txt");
});
