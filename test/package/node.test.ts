import { existsSync, readdirSync, readFileSync } from "node:fs";
import { SourceMap, type SourceMapping } from "node:module";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import * as sources from "terrane";
import { afterAll, beforeAll, expect, inject, test } from "vitest";
import { root } from "../support/paths.js";
import { RUNTIMES } from "../support/runtimes.js";
import { sharedWorld } from "../support/worlds.js";
import { manifest, pinned, Project, run } from "./project.js";

const ENTRY_POINTS = [".", "./maps", "./net", "./babylon"];
const MAX_GZIPPED_BYTES = 400_000;
const TINY = { generator: 2, seed: 1, size: 4096, resolution: 64 } as const;

const server = new Project();
const installed = (file) => server.path(join("node_modules/terrane", file));
const node = (code) => server.run(process.execPath, "--input-type=module", "--eval", code);
const tarball = inject("tarball");

beforeAll(async () => {
  await server.install(tarball, pinned("@types/node"));
});
afterAll(() => server.remove());

test.each(Object.entries(RUNTIMES))(
  "in %s, the core and the maps run without Babylon, and an idle world lets the process exit",
  async (name, [command, ...flags]) => {
    expect(existsSync(server.path("node_modules/@babylonjs"))).toBe(false);
    server.write(
      "idle.mjs",
      `import { createWorld, loadWorld, TerraneError } from "terrane";
      import { drawMap } from "terrane/maps";
      const made = await createWorld(${JSON.stringify({ ...TINY, workers: 2 })});
      const world = await loadWorld(await made.save());
      const [x, y, z] = world.spawnPoint();
      await world.prefetch({ x, z, radius: 100 });
      const { pixels } = await drawMap(world, { width: 16 });
      const refusal = await drawMap(world, { width: 1 }).catch((error) => error);
      const runtime = globalThis.Bun ? "Bun" : globalThis.Deno ? "Deno" : "Node";
      console.log(JSON.stringify([runtime, y, world.heightAt(x, z), pixels.length, refusal instanceof TerraneError]));`,
    );
    const world = await sharedWorld(TINY);
    const [x, y, z] = world.spawnPoint();
    const printed = await server.run(command, ...flags, "idle.mjs");
    expect(JSON.parse(printed)).toEqual([name, y, world.heightAt(x, z), 1024, true]);
  },
);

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

test.each([1, 2] as const)("the build answers as the sources do, on generator %i", async (generator) => {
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

test("an error in a worker reaches the game with a stack that the shipped source map explains", async () => {
  const stack = await node(`
    import { Worker } from "node:worker_threads";
    import { createWorld } from "terrane";
    const { postMessage } = Worker.prototype;
    const world = await createWorld({ seed: 1, size: 4096, resolution: 64, workers: 1 });
    Worker.prototype.postMessage = function (message, transfer) {
      postMessage.call(this, { ...message, input: { ...message.input, input: null } }, transfer);
    };
    await world.sampleHeights({ x: 0, z: 0, spacing: 1, count: 8 }).catch((error) => console.log(error.stack));`);
  const [, line, column] = stack.match(/terrane\/dist\/worker\.js:(\d+):(\d+)/).map(Number);
  const map = JSON.parse(readFileSync(installed("dist/worker.js.map"), "utf8"));
  const { originalSource, originalLine } = new SourceMap(map).findEntry(line - 1, column - 1) as SourceMapping;
  expect(originalSource).toMatch(/^\.\.\/src\/.*\.ts$/);
  // The line that first reads the region, which the job was given as null.
  expect(map.sourcesContent[map.sources.indexOf(originalSource)].split("\n")[originalLine]).toMatch(/region|level/);
});

test("every script has a source map", () => {
  const scripts = readdirSync(installed("dist"), { recursive: true, encoding: "utf8" }).filter((file) =>
    file.endsWith(".js"),
  );
  expect(scripts.length).toBeGreaterThan(10);
  for (const file of scripts) {
    expect(readFileSync(installed(`dist/${file}`), "utf8").slice(-200)).toContain(
      `sourceMappingURL=${basename(file)}.map`,
    );
    expect(existsSync(installed(`dist/${file}.map`)), file).toBe(true);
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

test("the plugin with its worker weighs at most 400 kB gzipped", async () => {
  const { atOnce, all } = await bundled(["./babylon"]);
  const weigh = (files) => files.reduce((sum, { contents }) => sum + gzipSync(contents, { level: 9 }).length, 0);
  console.log(`Gzipped: ${weigh(atOnce)} bytes, and ${weigh(all)} with the chunks that load on demand.`);
  expect(weigh(atOnce)).toBeLessThanOrEqual(MAX_GZIPPED_BYTES);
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
