// Hillshades at 32, 8 and 2 m, one row for each of three hilly places: npm run hillshade -- [SEED]
import { mkdirSync, writeFileSync } from "node:fs";
import { createWorld } from "terrane";
import { drawMap, encodePicture, type Picture } from "terrane/maps";
import { NEWEST_GENERATOR } from "../src/generators/versions.js";
import { hillyWindows, WINDOW } from "../test/support/land.js";
import { contactSheet } from "./sheet.js";

const WIDTH = 448;
const seed = process.argv[2] ?? "42";
const world = await createWorld({ generator: NEWEST_GENERATOR, seed });
const pictures: Picture[] = [];
for (const corner of hillyWindows(world, 8, 3)) {
  const middle = { x: corner.x + 4 * WINDOW, z: corner.z + 4 * WINDOW };
  for (const spacing of [32, 8, 2])
    pictures.push(
      await drawMap(world, { layer: "hillshade", width: WIDTH, region: { ...middle, size: WIDTH * spacing } }),
    );
}
mkdirSync("out", { recursive: true });
writeFileSync("out/hillshade.png", encodePicture(contactSheet(pictures, 3)));
console.log("Wrote out/hillshade.png");
