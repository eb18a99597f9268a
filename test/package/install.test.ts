import { spawn } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { afterAll, beforeAll, describe, expect, inject, test } from "vitest";
import { launch, open } from "../support/browser.js";
import { example, FIRST_EXAMPLE, FIRST_RELEASE, HTML } from "./examples.js";
import { expectPage, hosting, showsTerrain } from "./pages.js";
import { copyCheckout, manifest, Project, pinned, userEnvironment } from "./project.js";

const GUIDE = "docs/guide.md";
/** With the example's sky, this needs the chunks for saves and for a game's own art before a frame is drawn. */
const ON_DEMAND = `import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
await terrain.world.save();
const box = CreateBox("box", {}, scene);
const grass = RawTexture.CreateRGBATexture(new Uint8Array(4), 1, 1, scene);
const art = { ground: { textures: { grass } }, scatter: { meshes: { conifer: box }, wind: true } };
(await Terrain.CreateAsync(scene, { world: terrain.world, ...art })).dispose();
box.dispose();
`;
const WHOLE_EXAMPLE = FIRST_EXAMPLE.replace("engine.runRenderLoop", `${ON_DEMAND}$&`);
/** It loads the same code, and a software renderer draws it several times as fast. One build runs the example as it is. */
const lightened = (code: string) =>
  code.replace(/generator: \d+,/, '$& size: 4096, quality: "low", viewDistance: 300,');
const [game, repository, fromGit, oldest] = [0, 1, 2, 3].map(() => new Project());
let browser;
const tarball = inject("tarball");

/** A git repository of the working tree. */
async function makeRepository() {
  await copyCheckout(repository);
  const settings = ["user.name=test", "user.email=test@localhost", "commit.gpgsign=false"].flatMap((setting) => [
    "-c",
    setting,
  ]);
  for (const command of [["init"], ["add", "."], ["commit", "--no-verify", "-m", "Copy"]])
    await repository.run("git", ...settings, ...command);
}

beforeAll(async () => {
  const babylon = pinned("@babylonjs/core");
  const tools = [pinned("vite"), pinned("esbuild"), "webpack@5", "webpack-cli@6"];
  await game.install(tarball, babylon, "babylonjs@9", ...tools);
  game.write("main.js", lightened(WHOLE_EXAMPLE));
  game.write("index.html", HTML);
  browser = await launch();
});
afterAll(async () => {
  await browser?.close();
  for (const project of [game, repository, fromGit, oldest]) project.remove();
});

const expectTerrain = (folder, headers = {}) =>
  hosting(folder, (url) => expectPage(browser, url, showsTerrain), headers);

async function bundle(project, entry, folder) {
  const esbuild = game.path("node_modules/.bin/esbuild");
  await project.run(esbuild, entry, "--bundle", "--format=esm", `--outfile=${folder}/main.js`);
  project.write(`${folder}/index.html`, HTML);
  return project.path(folder);
}

describe("the README's example shows terrain with no configuration", () => {
  test("in Vite's dev server", async () => {
    const command = ["node_modules/vite/bin/vite.js", "--host", "127.0.0.1", "--port", "0"];
    const vite = spawn(process.execPath, command, { cwd: game.folder, env: userEnvironment });
    let printed = "";
    for (const stream of [vite.stdout, vite.stderr]) stream.on("data", (text) => (printed += text));
    try {
      const address = () => stripVTControlCharacters(printed).match(/http:\S+\//)?.[0];
      await expect.poll(address, { timeout: 60_000 }).toBeDefined();
      await expectPage(browser, address(), showsTerrain);
    } finally {
      vite.kill();
    }
  });

  test("in a Vite build", async () => {
    await game.run("npx", "vite", "build", "--outDir", "by-vite");
    await expectTerrain(game.path("by-vite"));
  });

  test("in a webpack 5 build", async () => {
    // Its minifier takes half a minute over Babylon, and the Vite build has one.
    const quick = "--no-optimization-minimize";
    await game.run("npx", "webpack", "./main.js", "--mode", "production", "--output-path", "by-webpack", quick);
    game.write("by-webpack/index.html", HTML);
    await expectTerrain(game.path("by-webpack"));
  });

  test("in an esbuild bundle", async () => {
    game.write("whole.js", WHOLE_EXAMPLE);
    await expectTerrain(await bundle(game, "whole.js", "by-esbuild"));
  });

  test("in a plain page", async () => {
    game.write("plain.html", HTML.replace("<script", `${example(GUIDE, "importmap")}<script`));
    await hosting(game.folder, (url) => expectPage(browser, `${url}plain.html`, showsTerrain));
  });
});

test("a git URL installs the very files of the tarball, so all of the above holds for it", async () => {
  await makeRepository();
  await fromGit.install(`git+file://${repository.folder}`);
  const contents = (project) => {
    const folder = project.path("node_modules/terrane");
    const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name));
    return new Map(paths.map((path) => [relative(folder, path), readFileSync(path)]));
  };
  const cloned = contents(fromGit);
  const packed = contents(game);
  expect([...cloned.keys()]).toContain("dist/babylon.js");
  expect(new Set(cloned.keys())).toEqual(new Set(packed.keys()));
  expect([...packed.keys()].filter((file) => !packed.get(file).equals(cloned.get(file)))).toEqual([]);
});

test.each([GUIDE, FIRST_RELEASE])(
  "the Playground scene of %s shows terrain from the script-tag build",
  async (page) => {
    const scene = example(page, "createScene").replace("https://example.com/", "/node_modules/terrane/dist/");
    game.write(
      "playground.js",
      `const engine = new BABYLON.Engine(document.querySelector("canvas"));
    ${scene}
    const scene = await createScene();
    engine.runRenderLoop(() => scene.render());`,
    );
    const babylon = '<script src="/node_modules/babylonjs/babylon.js"></script>';
    game.write("playground.html", HTML.replace("<script", `${babylon}<script`).replace("main.js", "playground.js"));
    await hosting(game.folder, (url) =>
      expectPage(browser, `${url}playground.html`, showsTerrain, { isFirstRelease: page === FIRST_RELEASE }),
    );
  },
);

describe("under the guide's Content-Security-Policy", () => {
  const headers = { "Content-Security-Policy": example(GUIDE, "default-src").match(/default-src.*/)[0] };

  async function strictSite(name, code) {
    game.write(`${name}.js`, code);
    const folder = await bundle(game, `${name}.js`, name);
    // The policy also forbids the page's inline style.
    game.write(`${name}/page.css`, `canvas { ${HTML.match(/style="(.*?)"/)[1]} }`);
    game.write(`${name}/index.html`, `${HTML.replace(/style=".*?"/, "")}<link rel="stylesheet" href="page.css">`);
    cpSync(game.path("node_modules/terrane/dist/worker.js"), join(folder, "terrane-worker.js"));
    return folder;
  }

  test("createWorker shows terrain", async () => {
    const [options] = example(GUIDE, "createWorker").match(/{\s+generator.*}/s);
    await expectTerrain(
      await strictSite("strict", lightened(FIRST_EXAMPLE.replace(/{ generator.*}/, options))),
      headers,
    );
  });

  test("the default worker is refused, with an error that names the way out", async () => {
    const code = `import { createWorld } from "terrane";
      window.outcome = createWorld().then(() => "made", (error) => error.code + ": " + error.message);`;
    const check = async (url) => {
      const { page } = await open(browser, url);
      expect(await page.evaluate("outcome")).toMatch(/^worker-failed: .*createWorker/s);
      await page.close();
    };
    await hosting(await strictSite("blocked", code), check, headers);
  });
});

test("the lowest Babylon and Havok that the package allows draw terrain that a ray of Havok's hits", async () => {
  const lowest = Object.entries<string>(manifest.peerDependencies).map(
    ([name, range]) => `${name}@${range.match(/[\d.]+/)?.[0]}`,
  );
  await oldest.install(tarball, ...lowest);
  oldest.write(
    "main.js",
    `${FIRST_EXAMPLE}
    import { HavokPlugin } from "@babylonjs/core/Physics/v2/Plugins/havokPlugin.js";
    import HavokPhysics from "@babylonjs/havok";
    scene.enablePhysics(new Vector3(0, -9.81, 0), new HavokPlugin(true, await HavokPhysics()));
    const { x, z } = camera.position;
    terrain.world.dig({ x, z, radius: 3, depth: 1 });
    await terrain.whenReadyAsync();
    const hit = scene.getPhysicsEngine().raycast(camera.position, camera.position.subtractFromFloats(0, 10, 0));
    if (!(Math.abs(hit.hitPointWorld.y - terrain.world.heightAt(x, z)) < 0.01)) throw new Error("The ray missed.");
    // Water and trees compile their shaders only once they are in the scene.
    await scene.whenReadyAsync();
    document.title = "hit";`,
  );
  const folder = await bundle(oldest, "main.js", "site");
  cpSync(oldest.path("node_modules/@babylonjs/havok/lib/esm/HavokPhysics.wasm"), join(folder, "HavokPhysics.wasm"));
  await hosting(folder, (url) =>
    expectPage(browser, url, async (page) => (await page.title()) === "hit" && showsTerrain(page)),
  );
});
