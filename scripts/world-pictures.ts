// Draws the pictures of docs/worlds.md, heightmaps.md, land.md and maps.md:
// node scripts/run.mjs scripts/world-pictures.ts
import { mkdirSync, writeFileSync } from "node:fs";
import { createWorld, type World, type WorldOptions } from "terrane";
import { drawMap, encodePicture, MAP_LAYERS, type Picture } from "terrane/maps";
import { NEWEST_GENERATOR } from "../src/generators/versions.js";
import { launch } from "../test/support/browser.js";
import { heightmapOf } from "../test/support/heightmaps.js";

const PANEL = 420;
const JPEG_QUALITY = 0.72;

/** A breached caldera beside a ridge, as one might paint it with a soft brush. */
const painted = heightmapOf(65, 65, (u, v) => {
  const blob = (x: number, z: number, wide: number, deep = wide): number =>
    Math.exp(-(((u - x) / wide) ** 2) - ((v - z) / deep) ** 2);
  return (
    110 * Math.sin(19 * u + 3 * Math.sin(9 * v)) * Math.cos(15 * v + 2 * Math.sin(11 * u)) * blob(0.5, 0.5, 0.42) +
    2300 * blob(0.4, 0.56, 0.22) -
    2200 * blob(0.38, 0.58, 0.1) -
    700 * blob(0.24, 0.66, 0.1, 0.05) +
    1100 * blob(0.75, 0.33, 0.09, 0.2) +
    500 * blob(0.5, 0.22, 0.25, 0.09) -
    130
  );
});

const WORLDS: Record<string, WorldOptions> = {
  tectonic: { seed: 42 },
  crust: { seed: 5, landform: "crust" },
  layered: { seed: 5, landform: "layered" },
  island: { seed: 6, landform: "island" },
  heightmap: { size: 16384, landform: painted },
};

/** The whole world, and its highest ground from nearer. */
async function portrait(world: World): Promise<Picture[]> {
  const { resolution, cellSize, origin, layers } = world.map;
  const summit = layers.elevation.indexOf(layers.elevation.reduce((most, height) => Math.max(most, height)));
  const [x, z] = [summit % resolution, Math.floor(summit / resolution)].map((k) => origin + k * cellSize);
  const region = { x, z, size: Math.min(world.size / 2.5, 13000) };
  return [await drawMap(world, { width: PANEL }), await drawMap(world, { layer: "hillshade", width: PANEL, region })];
}

// Node has no JPEG encoder, and a browser does.
const browser = await launch();
const page = await browser.newPage();

async function writeSheet(name: string, pictures: Picture[], columns: number): Promise<void> {
  const images = pictures.map(
    (picture) => `<img src="data:image/png;base64,${Buffer.from(encodePicture(picture)).toString("base64")}">`,
  );
  await page.setViewportSize({
    width: columns * pictures[0].width,
    height: Math.ceil(pictures.length / columns) * pictures[0].height,
  });
  await page.setContent(`<body style="margin: 0; display: flex; flex-wrap: wrap">${images.join("")}</body>`);
  writeFileSync(`docs/images/world-${name}.jpg`, await page.screenshot({ type: "jpeg", quality: 100 * JPEG_QUALITY }));
}

try {
  mkdirSync("docs/images", { recursive: true });
  const seeds = [];
  for (let seed = 1; seed <= 12; seed++)
    seeds.push(
      await drawMap(await createWorld({ generator: NEWEST_GENERATOR, seed, workers: 0 }), { width: PANEL / 2 }),
    );
  await writeSheet("seeds", seeds, 4);
  for (const [name, options] of Object.entries(WORLDS)) {
    const world = await createWorld({ generator: NEWEST_GENERATOR, ...options, workers: 0 });
    await writeSheet(name, await portrait(world), 2);
    if (name !== "tectonic") continue;
    const maps = [];
    for (const layer of MAP_LAYERS) maps.push(await drawMap(world, { layer, width: PANEL / 2 }));
    const [x, , z] = world.spawnPoint();
    await writeSheet(
      "maps",
      [...maps, await drawMap(world, { layer: "geology", width: PANEL / 2, region: { x, z, size: 1200 } })],
      7,
    );
  }
} finally {
  await browser.close();
}
