import { cpSync, existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { encode } from "fast-png";
import { afterAll, beforeAll, expect, inject, test } from "vitest";
import { launch, root } from "../support/browser.js";
import { BLOCKS, example, FIRST_EXAMPLE, FIRST_RELEASE, HTML, PAGES } from "./examples.js";
import { expectPage, hosting } from "./pages.js";
import { Project, pinned } from "./project.js";

/** What a `ts fragment` block may use without declaring it. */
const GIVEN = `
  declare const world: import("terrane").World;
  declare const terrain: import("terrane/babylon").Terrain;
  declare const scene: import("@babylonjs/core/scene.js").Scene;
  declare const camera: import("@babylonjs/core/Cameras/freeCamera.js").FreeCamera;
  declare const engine: import("@babylonjs/core/Engines/engine.js").Engine;`;

const examples = BLOCKS.filter(({ fence }) => /^(ts|typescript)\b/.test(fence)).map((block) => ({
  ...block,
  name: `${block.page.replace(/\W/g, "-")}-line-${block.line}`,
}));
// The install tests run the first example, in every bundler.
const programs = examples.filter(({ fence, code }) => fence !== "ts fragment" && code !== FIRST_EXAMPLE);
const oldFragments = examples.filter(({ page, fence }) => page === FIRST_RELEASE && fence === "ts fragment");
const needsPage = ({ code }) => /\bdocument\b/.test(code);

const project = new Project();
let browser;

beforeAll(async () => {
  await project.install(
    inject("tarball"),
    ...["@babylonjs/core", "@babylonjs/havok", "@babylonjs/loaders", "@types/node", "navcat"].map(pinned),
  );
  const hill = Uint8Array.from({ length: 64 * 64 }, (_, i) => 255 - 4 * Math.hypot((i % 64) - 32, (i >> 6) - 32));
  project.write("valley.png", encode({ width: 64, height: 64, channels: 1, data: hill }));
  for (const { name, code } of examples) project.write(`${name}.ts`, `${code}\nexport {};`);
  browser = await launch();
});
afterAll(async () => {
  await browser?.close();
  project.remove();
});

test("every example compiles", async () => {
  project.write("given.d.ts", GIVEN);
  const files = ["given.d.ts", ...examples.map(({ name }) => `${name}.ts`)];
  expect(await project.compile(files, { module: "node16", types: ["node"], skipLibCheck: true })).toBe("");
});

test.each(programs.filter((program) => !needsPage(program)))("$page, line $line, runs in Node", async ({ name }) => {
  await build({ entryPoints: [project.path(`${name}.ts`)], outfile: project.path(`${name}.js`), format: "esm" });
  await expect(project.run(process.execPath, `${name}.js`)).resolves.toBeTypeOf("string");
});

/** Bundles `name`.ts into a folder of that name, and sees it run to its end in a page. */
async function expectToRun(name) {
  // A few frames after the example's last line, so that its render loop has run too.
  const js = `for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame); window.hasRun = true;`;
  const outfile = project.path(`${name}/main.js`);
  await build({ entryPoints: [project.path(`${name}.ts`)], outfile, bundle: true, format: "esm", footer: { js } });
  project.write(`${name}/index.html`, HTML);
  cpSync(
    project.path("node_modules/@babylonjs/havok/lib/esm/HavokPhysics.wasm"),
    project.path(`${name}/HavokPhysics.wasm`),
  );
  await hosting(project.path(name), (url) => expectPage(browser, url, (page) => page.evaluate("window.hasRun")));
}

test.each(programs.filter(needsPage))("$page, line $line, runs in a browser", ({ name }) => expectToRun(name));

test("the first release's fragments run, one after another, in the scene of its first example", async () => {
  project.write(
    "fragments.ts",
    `import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
    ${example(FIRST_RELEASE, "new FreeCamera")}
    camera.maxZ = 200;
    // Frames are slow in software, so they wait until the end.
    engine.stopRenderLoop();
    CreateBox("fir", {}, scene);
    Object.assign(window, { engine, scene, camera, terrain, world: terrain.world, socket: { send() {} } });
    Object.defineProperty(window, "body", { get: () => scene.getMeshByName("ball").physicsBody });
    ${oldFragments.map(({ name }) => `await import("./${name}.ts");`).join("\n")}
    engine.runRenderLoop(() => scene.render());`,
  );
  for (const file of ["valley.png", "grass.jpg", "rock.jpg"])
    project.write(`fragments/${file}`, readFileSync(project.path("valley.png")));
  cpSync(project.path("node_modules/terrane/dist/worker.js"), project.path("fragments/terrane-worker.js"));
  expect(oldFragments).toHaveLength(9);
  await expectToRun("fragments");
});

test.each(example(FIRST_RELEASE, "npx terrane").trim().split("\n"))("the first release's %s", async (line) => {
  const [, command, ...flags] = line.split(" ");
  const printed = await project.run(project.path(`node_modules/.bin/${command}`), ...flags);
  const written = flags.includes("-o") && readFileSync(project.path(flags.at(-1)));
  expect(written ? written.length : Object.keys(JSON.parse(printed)).length).toBeGreaterThan(written ? 1000 : 0);
});

test.each(PAGES)("%s links only to files that exist", (page) => {
  const links = [...readFileSync(join(root, page), "utf8").matchAll(/\]\(([^)#:\s]+)[)#]/g)].map(([, link]) => link);
  expect(links.filter((link) => !existsSync(join(root, dirname(page), link)))).toEqual([]);
});

test("the API page names every export", () => {
  const page = readFileSync(join(root, "docs/api.md"), "utf8");
  const names = readFileSync(join(root, "test/package/exports.txt"), "utf8").match(/\w+$/gm);
  expect(names.filter((name) => !new RegExp(`\\b${name}\\b`).test(page))).toEqual([]);
});
