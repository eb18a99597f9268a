import type { Browser, Page } from "playwright-core";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { CLIMATE_SLIDERS, EROSION_SLIDERS, LANDFORM_SLIDERS, type Slider } from "../../sample-game/designer/sliders.js";
import { resolveSettings } from "../../src/options/world-options.js";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";
import { launch, open, serve } from "../support/browser.js";
import { paintedHills } from "../support/heightmaps.js";
import { designerState, hillsFile, leaveOutGame, whenPreviewed } from "../support/sample.js";
import { encodeSamples, geoTags, writeTiff } from "../support/tiff-writer.js";

let browser: Browser;
let url: string;
beforeAll(async () => {
  const server = await serve(["sample-game/designer.html"]);
  browser = await launch();
  url = server.url;
  return async () => {
    await browser.close();
    await server.close();
  };
});

async function openDesigner(query = {}): ReturnType<typeof open> {
  const opened = await open(browser, `${url}/sample-game/designer.html?${new URLSearchParams(query)}`, {
    width: 1280,
    height: 800,
  });
  onTestFinished(() => opened.page.close());
  await leaveOutGame(opened.page);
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
    for (const { key, min, max, defaultValue } of sliders) {
      for (const value of [min, max])
        expect(resolveSettings({ [group]: { ...base, [key]: value } })[group]).toHaveProperty(key, value);
      if (defaultValue !== undefined)
        expect(resolveSettings({ [group]: base })[group]).toHaveProperty(key, defaultValue);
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
  expect(await page.evaluate(run)).toEqual({ generator: NEWEST_GENERATOR, seed, ...options });
  const query = await fly(page);
  expect(query.get("generator")).toBe(String(NEWEST_GENERATOR));
  expect([query.get("seed"), JSON.parse(query.get("options") ?? "")]).toEqual([seed, options]);
  expect(problems).toEqual([]);
});

test("a dropped heightmap is previewed, and a bad one is explained", async () => {
  const { page, problems } = await openDesigner();
  await page.setInputFiles("#file", {
    name: "bad.asc",
    mimeType: "text/plain",
    buffer: Buffer.from("ncols 2\nnrows 2\n1 2 3 <b>"),
  });
  expect(await page.textContent("#status[data-state=error]")).toBe('Line 3: "<b>" is not a number.');

  const dataTransfer = await page.evaluateHandle(
    (numbers) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(numbers)], "<i>hills.png"));
      return transfer;
    },
    [...hillsFile("").buffer],
  );
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await page.fill("input[name=high]", "510");
  await page.selectOption("select[name=erosion]", "none");
  expect(await page.textContent("#file-name")).toBe("<i>hills.png: 65 by 65, png");
  expect(await blueShare(page)).toBeLessThan(0.3);
  expect(await page.textContent("#code")).toContain("range: [0, 510]");
  expect(problems).toEqual([]);
});

test("a survey is read with its header, its size is taken, and what was assumed is shown and can be changed", async () => {
  const { page, problems } = await openDesigner({ generator: "2", options: '{"resolution":64}' });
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

  const bands = [heights, heights.map((height) => -height)];
  const metadata = '<PAMDataset><PAMRasterBand band="2"><Scale>-10</Scale></PAMRasterBand></PAMDataset>';
  await page.setInputFiles("#file", [
    file("c.tif", writeTiff({ columns: 33, rows: 33, bands, tags })),
    file("c.tif.aux.xml", metadata),
  ]);
  await page.waitForSelector("[data-field=band] + #error");
  await page.fill("input[name=band]", "2");
  await page.keyboard.press("Enter");
  const summary = await page.textContent("#status[data-state=ready]");
  expect(Number(/summit (\d+)/.exec(summary)[1])).toBeGreaterThan(5 * Math.max(...heights));

  await page.setInputFiles("#file", "test/fixtures/gdal/lerc-zstd.tif");
  await page.waitForSelector('#file-name:text-matches("lerc-zstd.tif: .*, tiff")');
  expect(problems).toEqual([]);
});

const SMALL = { generator: "2", seed: "7", options: '{"size":2048,"resolution":64}' };

test("settings outlast a second click on the landform, a look at another, a new seed and a new way to read the file", async () => {
  const { page, problems } = await openDesigner(SMALL);
  const choose = (landform: string) => page.click(`#landforms button:text("${landform}")`);
  await page.fill("input[name=plates]", "12");
  await page.fill("input[name=strength]", "2");
  await page.fill("input[name=wetness]", "0.5");
  const tectonic = await designerState(page);
  await choose("tectonic");
  expect(await designerState(page)).toEqual(tectonic);
  await choose("crust");
  expect(await designerState(page)).toMatchObject({ landform: "crust", strength: "2", wetness: "0.5" });
  await choose("tectonic");
  await page.selectOption("select[name=erosion]", "none");
  await page.selectOption("select[name=erosion]", "stream-power");
  expect(await designerState(page)).toEqual(tectonic);

  await page.setInputFiles("#file", hillsFile("hills.png"));
  await page.fill("input[name=high]", "510");
  await page.fill("input[name=seaLevel]", "150");
  await page.selectOption("select[name=size]", "2048");
  const kept = { landform: "heightmap", high: "510", seaLevel: "150", size: "2048", wetness: "0.5" };
  await page.click("#reading summary");
  await page.selectOption("select[name=format]", "png");
  await choose("heightmap");
  await page.fill("#seed", "8");
  await whenPreviewed(page);
  const hills = await designerState(page);
  expect(hills).toMatchObject({ ...kept, format: "png", seed: "8", file: "hills.png: 65 by 65, png" });

  const nextAddress = (act: () => Promise<unknown>) => Promise.all([page.waitForEvent("framenavigated"), act()]);
  await page.waitForURL(/seed=8/);
  await nextAddress(() => page.setInputFiles("#file", hillsFile("hills.png", 1)));
  await whenPreviewed(page);
  expect(await designerState(page)).toEqual(hills);

  await page.click("#reset");
  expect(await designerState(page)).toMatchObject({ high: "1000", seaLevel: "0", wetness: "1", seed: "8" });
  await page.goBack();
  await expect.poll(() => designerState(page), { timeout: 60_000 }).toEqual(hills);
  expect(problems).toEqual([]);
});

test("an invalid option is explained in sight beside its field, with no map and no way to fly", async () => {
  const { page, problems } = await openDesigner(SMALL);
  const expectError = async (field: string, message: RegExp): Promise<void> => {
    await page.waitForSelector("#status[data-state=error]");
    expect([await page.isDisabled("#fly"), await page.isVisible("#map")]).toEqual([true, false]);
    expect(await page.textContent("#error")).toMatch(message);
    const error = await page.locator("#error").boundingBox();
    const input = await page.locator(field).boundingBox();
    expect(error.y - input.y - input.height).toSatisfy((gap) => gap >= 0 && gap < 20);
    expect(input.y).toBeGreaterThanOrEqual(0);
    expect(error.y + error.height).toBeLessThanOrEqual(page.viewportSize().height);
  };
  const expectNoError = async (): Promise<void> => {
    await whenPreviewed(page);
    const shown = [await page.isEnabled("#fly"), await page.isVisible("#map"), await page.isVisible("#error")];
    expect(shown).toEqual([true, true, false]);
  };
  await page.setViewportSize({ width: 500, height: 600 });
  await page.click('#landforms button:text("crust")');
  await page.fill("input[name=noiseWeight]", "0");
  await page.fill("input[name=tectonicWeight]", "0");
  await whenPreviewed(page);
  // In one task, so that the click comes before any check.
  await page.$eval("input[name=crustWeight]", (slider: HTMLInputElement) => {
    slider.value = "0";
    slider.dispatchEvent(new Event("input"));
    document.getElementById("fly").click();
  });
  await expectError("input[name=crustWeight]", /above 0/);
  await page.dispatchEvent('#layers button:text("rainfall")', "click");
  await page.$eval("input[name=wetness]", (slider) => slider.dispatchEvent(new Event("input")));
  await expectError("input[name=crustWeight]", /above 0/);
  await page.fill("input[name=noiseWeight]", "1");
  await expectNoError();

  await page.setInputFiles("#file", hillsFile("hills.png"));
  await page.waitForSelector("input[name=high]");
  await page.fill("input[name=seaLevel]", "3000");
  await expectError("input[name=seaLevel]", /has no land/);
  await page.fill("input[name=seaLevel]", "0");
  await page.click("#reading summary");
  await page.fill("input[name=columns]", "1");
  await page.keyboard.press("Enter");
  await expectError("input[name=columns]", /columns is 1/);
  await page.setInputFiles("#file", {
    name: "bad.asc",
    mimeType: "",
    buffer: Buffer.from("ncols 2\nnrows 2\n1 2 3 x"),
  });
  await page.waitForSelector('#error:has-text("not a number")');
  await expectError("#drop", /not a number/);

  const visit = (options: string) => page.goto(`${url}/sample-game/designer.html?${new URLSearchParams({ options })}`);
  await visit('{"size":5}');
  await expectError("select[name=size]", /size is 5/);
  await visit('{"landform":"constructor"}');
  await expectError("#landforms", /landform is "constructor"/);
  await visit('{"<img src=x>":1}');
  await expectError("#reset", /<img src=x> is not known/);
  await page.click("#reset");
  await expectNoError();
  await visit('{"size":20');
  expect(await page.textContent("#address-problem")).toContain("cut short");
  expect(problems).toEqual([]);
});

test("a seed with an invisible character at an end is kept as typed, with a warning", async () => {
  const { page, problems } = await openDesigner(SMALL);
  await page.fill("#seed", "42\u00A0");
  expect(await page.locator("#settings").innerText()).toContain("ends with a no-break space");
  expect((await fly(page)).get("seed")).toBe("42\u00A0");
  await page.goBack();
  await page.click("#trim-seed");
  expect([await page.inputValue("#seed"), await page.isVisible("#seed-warning")]).toEqual(["42", false]);
  expect(await page.textContent("#code")).toContain('seed: "42",');
  expect(problems).toEqual([]);
});
