import { encode } from "fast-png";
import type { Browser, Page } from "playwright-core";
import { loadWorld } from "terrane";
import { beforeAll, expect, test } from "vitest";
import { CLIMATE_SLIDERS, EROSION_SLIDERS, LANDFORM_SLIDERS, type Slider } from "../../sample-game/designer/knobs.js";
import { resolveSettings } from "../../src/options/world-options.js";
import { launch, open, serve } from "../support/browser.js";
import { paintedHills } from "../support/heightmaps.js";
import { encodeSamples, geoTags, writeTiff } from "../support/tiff-writer.js";

let browser: Browser;
let url: string;
beforeAll(async () => {
  const server = await serve(["sample-game/designer.html", "sample-game/storage.ts"]);
  [browser, url] = [await launch(), server.url];
  return async () => {
    await browser.close();
    await server.close();
  };
});

/** The game itself has its own tests, so an empty page stands at its address. */
async function openDesigner(): ReturnType<typeof open> {
  const opened = await open(browser, `${url}/sample-game/designer.html`, { width: 1280, height: 800 });
  await opened.page.route("**/index.html*", (route) =>
    route.fulfill({ contentType: "text/html", body: '<link rel="icon" href="data:,">' }),
  );
  return opened;
}

async function fly(page: Page): Promise<URLSearchParams> {
  await page.click("#fly");
  await page.waitForURL("**/index.html*");
  return new URL(page.url()).searchParams;
}

async function blueShare(page: Page): Promise<number> {
  await page.waitForSelector("#status:is([data-state=draft], [data-state=ready])");
  return await page.$eval("#map", (canvas: HTMLCanvasElement) => {
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    copy?.drawImage(canvas, 0, 0);
    const pixels = copy?.getImageData(0, 0, canvas.width, canvas.height).data ?? new Uint8ClampedArray();
    return (4 * pixels.filter((red, i) => i % 4 === 0 && pixels[i + 2] > red + 30).length) / pixels.length;
  });
}

test("every slider starts at Terrane's default, and both its ends are allowed", () => {
  const check = (group: "landform" | "erosion" | "climate", base: object, sliders: Slider[]): void => {
    for (const { key, min, max, usual } of sliders) {
      for (const value of [min, max])
        expect(resolveSettings({ [group]: { ...base, [key]: value } })[group]).toHaveProperty(key, value);
      if (usual !== undefined) expect(resolveSettings({ [group]: base })[group]).toHaveProperty(key, usual);
    }
  };
  const tall = { ...paintedHills(2, 2), heights: Float32Array.of(0, 0, 0, 4000) };
  for (const [type, sliders] of Object.entries(LANDFORM_SLIDERS))
    check("landform", type === "heightmap" ? tall : { type }, sliders);
  for (const [type, sliders] of Object.entries(EROSION_SLIDERS)) check("erosion", { type }, sliders);
  check("climate", {}, CLIMATE_SLIDERS);
});

test("sliders change the preview, and the code and the link carry the same options", async () => {
  const { page, problems } = await openDesigner();
  const seed = '<img src=x onerror="alert(1)"> & $& "quoted"';
  await page.click('#landforms button:text("crust")');
  await page.fill("#seed", seed);
  await page.fill("input[name=seaRatio]", "0.3");
  expect(await blueShare(page)).toBeLessThan(0.45);
  await page.fill("input[name=seaRatio]", "0.85");
  expect(await blueShare(page)).toBeGreaterThan(0.75);
  await page.click('#layers button:text("rainfall")');
  await page.waitForSelector('#legend li:has-text("mm a year")');
  expect(await page.locator("img").count()).toBe(0);

  const options = { landform: { type: "crust", seaRatio: 0.85 } };
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.click("#copy");
  await page.waitForSelector('#copy:text("Copied")');
  const code = await page.evaluate(() => navigator.clipboard.readText());
  const run = `(async (createWorld) => { ${code.replace(/^import .*/, "")}; return world; })((given) => given)`;
  expect(await page.evaluate(run)).toEqual({ generator: 2, seed, ...options });
  const query = await fly(page);
  expect(query.get("generator")).toBe("2");
  expect([query.get("seed"), JSON.parse(query.get("options") ?? "")]).toEqual([seed, options]);
  expect(problems).toEqual([]);
});

test("a dropped heightmap is previewed and stored for the game, and a bad one is explained", async () => {
  const { page, problems } = await openDesigner();
  await page.setInputFiles("#file", {
    name: "bad.asc",
    mimeType: "text/plain",
    buffer: Buffer.from("ncols 2\nnrows 2\n1 2 3 <b>"),
  });
  expect(await page.textContent("#status[data-state=error]")).toBe('Line 3: "<b>" is not a number.');

  const bytes = encode({
    width: 65,
    height: 65,
    channels: 1,
    data: Uint8Array.from(paintedHills(65, 65).heights, (height) => height / 2),
  });
  const dataTransfer = await page.evaluateHandle(
    (numbers) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(numbers)], "<i>hills.png"));
      return transfer;
    },
    [...bytes],
  );
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await page.fill("input[name=high]", "510");
  await page.selectOption("select[name=erosion]", "none");
  expect(await page.textContent("#file-name")).toBe("<i>hills.png: 65 by 65, png");
  expect(await blueShare(page)).toBeLessThan(0.3);
  expect(await page.textContent("#code")).toContain("range: [0, 510]");

  expect((await fly(page)).get("world")).toBe("designer");
  const stored: number[] = await page.evaluate(
    'import("/storage.js").then((storage) => storage.getBytes("designer")).then((save) => [...save])',
  );
  const world = await loadWorld(Uint8Array.from(stored), { workers: 0 });
  expect(world.size).toBe(8192);
  expect(Math.abs(world.heightAt(0, 0) - paintedHills(65, 65).heights[32 * 66])).toBeLessThan(15);
  expect(problems).toEqual([]);
});

test("a survey is read with its header, its size is taken, and what was assumed is shown and can be changed", async () => {
  const { page, problems } = await openDesigner();
  const { heights } = paintedHills(33, 33);
  const file = (name: string, content: Uint8Array | string) => ({ name, mimeType: "", buffer: Buffer.from(content) });
  const samples = file("a.bil", encodeSamples(heights, "Int16"));
  await page.setInputFiles("#file", samples);
  expect(await page.textContent("#status[data-state=error]")).toMatch(/\.hdr file/);

  const header = "ncols 33\nnrows 33\nbyteorder I\nxllcorner 0\nyllcorner 0\ncellsize 0.001\n<b> 1\nodd 1";
  await page.setInputFiles("#file", [file("<b>.hdr", header), samples]);
  await page.waitForSelector('#notes li:has-text("taken as degrees")');
  expect(await page.inputValue("select[name=size]")).toBe("3562");
  expect(await page.textContent("#code")).toContain('header: await bytesOf("%3Cb%3E.hdr")');
  await page.selectOption("select[name=cellUnit]", "metres");
  await page.waitForSelector('#notes li:has-text("so 256 m was taken")');
  expect(await page.textContent("#code")).toContain('cellUnit: "metres"');

  const tags = geoTags([30, 30], [5e5, 4e6], { 1024: 1, 3072: 32612 });
  await page.setInputFiles(
    "#file",
    file("b.tif", writeTiff({ columns: 33, rows: 33, bands: [heights], compression: "lzw", tags })),
  );
  await page.waitForSelector('#file-name:text("b.tif: 33 by 33, tiff")');
  expect(await blueShare(page)).toBeLessThan(0.3);
  expect([await page.inputValue("select[name=size]"), await page.textContent("#notes")]).toEqual(["960", ""]);
  expect(problems).toEqual([]);
});
