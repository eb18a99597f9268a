// Hillshades at 32, 8, 2 and 1 m, one row for each of three hilly places, or for the place that --at names:
// npm run hillshade -- [SEED] [--at=X,Z] [--options '{"generator":1}']
import { mkdirSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { createWorld, type WorldOptions } from "terrane";
import { drawMap, encodePicture, type Picture } from "terrane/maps";
import { NEWEST_GENERATOR } from "../src/generators/versions.js";
import { hillyWindows, WINDOW } from "../test/support/land.js";
import { contactSheet } from "./sheet.js";

const WIDTH = 448;
const SPACINGS = [32, 8, 2, 1];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { at: { type: "string" }, options: { type: "string", default: "{}" } },
});
const options = JSON.parse(values.options) as WorldOptions;
const world = await createWorld({ generator: NEWEST_GENERATOR, seed: positionals[0] ?? "42", ...options });
const places = values.at
  ? [values.at.split(",").map(Number)]
  : hillyWindows(world, 8, 3).map(({ x, z }) => [x + 4 * WINDOW, z + 4 * WINDOW]);
const pictures: Picture[] = [];
for (const [x, z] of places) {
  for (const spacing of SPACINGS)
    pictures.push(await drawMap(world, { layer: "hillshade", width: WIDTH, region: { x, z, size: WIDTH * spacing } }));
}
mkdirSync("out", { recursive: true });
writeFileSync("out/hillshade.png", encodePicture(contactSheet(pictures, SPACINGS.length)));
console.log(`Wrote out/hillshade.png, of the places ${places.join(" and ")}`);
