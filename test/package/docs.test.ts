import { cpSync, existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { encode } from "fast-png";
import { afterAll, beforeAll, expect, inject, test } from "vitest";
import { launch } from "../support/browser.js";
import { root } from "../support/paths.js";
import { BLOCKS, example, FIRST_EXAMPLE, FIRST_GAME, FIRST_RELEASE, HTML, PAGES } from "./examples.js";
import { expectPage, hosting, showsTerrain } from "./pages.js";
import { pinned, Project } from "./project.js";

/** What a `ts fragment` block may use without declaring it. */
const GIVEN = `
  declare const world: import("terrane").World;
  declare const terrain: import("terrane/babylon").Terrain;
  declare const scene: import("@babylonjs/core/scene.js").Scene;
  declare const camera: import("@babylonjs/core/Cameras/freeCamera.js").FreeCamera;
  declare const engine: import("@babylonjs/core/Engines/engine.js").Engine;`;

const typed = BLOCKS.filter(({ fence }) => /^(ts|typescript)\b/.test(fence));
/** The first game's fences name a file. Each step adds to main.ts, and the last step replaces world.ts. */
const [mainSteps, worldVersions] = ["ts main.ts", "ts world.ts"].map((name) =>
  typed.filter(({ page, fence }) => page === FIRST_GAME && fence === name),
);
const examples = typed
  .filter((block) => !mainSteps.includes(block))
  .map((block) => ({
    ...block,
    name: `${block.page.replace(/\W/g, "-")}-line-${block.line}`,
    isWhole: block.fence !== "ts fragment" && !worldVersions.includes(block),
  }));
// The install tests run the first example, in every bundler.
const programs = examples.filter(({ isWhole, code }) => isWhole && code !== FIRST_EXAMPLE);
const oldFragments = examples.filter(({ page, fence }) => page === FIRST_RELEASE && fence === "ts fragment");
const needsPage = ({ code }) => /\bdocument\b/.test(code);

const read = (page) => readFileSync(join(root, page), "utf8");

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
  project.write("first-game.ts", mainSteps.map(({ code }) => code).join("\n"));
  project.write("world.ts", worldVersions.at(-1).code);
  browser = await launch();
});
afterAll(async () => {
  await browser?.close();
  project.remove();
});

test("every example compiles", async () => {
  project.write("given.d.ts", GIVEN);
  const files = ["given.d.ts", "first-game.ts", ...examples.map(({ name }) => `${name}.ts`)];
  expect(await project.compile(files, { module: "node16", types: ["node"], skipLibCheck: true })).toBe("");
});

test.each(programs.filter((program) => !needsPage(program)))("$page, line $line, runs in Node", async ({ name }) => {
  await build({ entryPoints: [project.path(`${name}.ts`)], outfile: project.path(`${name}.js`), format: "esm" });
  await expect(project.run(process.execPath, `${name}.js`)).resolves.toBeTypeOf("string");
});

/** Bundles `name`.ts into a folder of that name, and sees it run to its end in a page, which must then pass `isRight`. */
async function expectToRun(name, { html = HTML, isRight = async (_page) => true, isFirstRelease = false }) {
  // A few frames after the example's last line, so that its render loop has run too.
  const js = `for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame); window.hasRun = true;`;
  const outfile = project.path(`${name}/main.js`);
  await build({ entryPoints: [project.path(`${name}.ts`)], outfile, bundle: true, format: "esm", footer: { js } });
  project.write(`${name}/index.html`, html);
  cpSync(
    project.path("node_modules/@babylonjs/havok/lib/esm/HavokPhysics.wasm"),
    project.path(`${name}/HavokPhysics.wasm`),
  );
  const isDone = async (page) => (await page.evaluate("window.hasRun")) === true && isRight(page);
  await hosting(project.path(name), (url) => expectPage(browser, url, isDone, { isFirstRelease }));
}

test.each(programs.filter(needsPage))("$page, line $line, runs in a browser", ({ name, page, code }) => {
  // A material that got no maps would draw black ground.
  const isRight = code.includes("?.maps") ? showsTerrain : undefined;
  return expectToRun(name, { isRight, isFirstRelease: page === FIRST_RELEASE });
});

test("the first game's steps, joined in order, show the land and what the page says lies there", async () => {
  const promised = [...read(FIRST_GAME).matchAll(/"((?:Ground|Pole): [^"]+)"/g)].map(([, line]) => line);
  expect(promised).toHaveLength(2);
  // The panel would cover most of so small a page.
  const html = example(FIRST_GAME, "<canvas").replace("main.ts", "main.js").replace("<pre", "$& hidden");
  const isRight = async (page) => {
    const panel = await page.textContent("#panel");
    return promised.every((line) => panel.includes(line)) && showsTerrain(page);
  };
  await expectToRun("first-game", { html, isRight });
});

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
  await expectToRun("fragments", { isFirstRelease: true });
});

test.each(example(FIRST_RELEASE, "npx terrane").trim().split("\n"))("the first release's %s", async (line) => {
  const [, command, ...flags] = line.split(" ");
  const printed = await project.run(project.path(`node_modules/.bin/${command}`), ...flags);
  const written = flags.includes("-o") && readFileSync(project.path(flags.at(-1)));
  expect(written ? written.length : Object.keys(JSON.parse(printed)).length).toBeGreaterThan(written ? 1000 : 0);
});

const proseOf = (page) => read(page).replace(/^ *```.*\n[\s\S]*?^ *```$/gm, "");

/** Those that GitHub gives to a page's headings, and those that are written as HTML. */
function anchorsOf(page) {
  const prose = proseOf(page);
  const anchors = new Set([...prose.matchAll(/<a (?:id|name)="(.+?)"/g)].map(([, id]) => id));
  const slugs = [];
  for (const [, heading] of prose.matchAll(/^#+ (.+)$/gm)) {
    const text = heading.replace(/\]\(.*?\)/g, "").toLowerCase();
    const slug = text.replace(/[^\p{L}\p{N}_ -]/gu, "").replaceAll(" ", "-");
    const repeats = slugs.filter((earlier) => earlier === slug).length;
    anchors.add(repeats > 0 ? `${slug}-${repeats}` : slug);
    slugs.push(slug);
  }
  return anchors;
}

test.each([...PAGES, "CHANGELOG.md", "CONTRIBUTING.md"])("%s links only to files and anchors that exist", (page) => {
  const links = [...proseOf(page).matchAll(/\]\(([^):\s]+)\)/g)].map(([, link]) => link);
  const isBroken = (link) => {
    const [file, anchor] = link.split("#");
    const target = file ? join(dirname(page), file) : page;
    if (!existsSync(join(root, target))) return true;
    return anchor !== undefined && target.endsWith(".md") && !anchorsOf(target).has(anchor);
  };
  expect(links.filter(isBroken)).toEqual([]);
});

test("the README links to every page", () => {
  const readme = read("README.md");
  expect(PAGES.filter((page) => page !== "README.md" && !readme.includes(`](${page})`))).toEqual([]);
});
