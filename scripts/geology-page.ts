// Draws the sections of docs/geology.md, and rewrites its tables: node scripts/run.mjs scripts/geology-page.ts
import { readFileSync, writeFileSync } from "node:fs";
import { createWorld, ORES, ROCKS, TECTONIC_CONTEXTS, type TectonicContext } from "terrane";
import { drawSection, encodePicture, type Picture } from "terrane/maps";
import { NEWEST_GENERATOR } from "../src/generators/versions.js";
import { xOf, zOf } from "../src/math/grid.js";
import { contactSheet } from "./sheet.js";

/** Each section's context, its length, and how far its middle lies from the plate boundary, in metres. */
const SECTIONS: [TectonicContext, number, number][] = [
  ["stable-continental", 5000, 0],
  ["continental-collision", 11000, 300],
  ["subduction-zone", 9000, 4500],
  ["continental-rift", 9000, 300],
];

const world = await createWorld({ generator: NEWEST_GENERATOR, seed: 10, geology: { fantasy: false } });
const { context, elevation, boundaryDistance } = world.map.layers;
const side = world.map.resolution;

function bestCell(name: TectonicContext, distance: number): number {
  const fits = (cell: number): boolean => TECTONIC_CONTEXTS[context[cell]] === name && elevation[cell] > 20;
  const score = (cell: number): number =>
    300 *
      [10, 20, 30, 10 * side, 20 * side, 30 * side].filter((step) => fits(cell + step) && fits(cell - step)).length +
    (distance > 0
      ? -Math.abs(boundaryDistance[cell] - distance)
      : 4 * (elevation[cell - 3] + elevation[cell + 3] - 2 * elevation[cell]));
  return [...context.keys()].filter(fits).reduce((best, cell) => (score(cell) > score(best) ? cell : best));
}

const pictures: Picture[] = [];
for (const [name, length, distance] of SECTIONS) {
  const cell = bestCell(name, distance);
  const heading = Math.atan2(
    boundaryDistance[cell + side] - boundaryDistance[cell - side],
    boundaryDistance[cell + 1] - boundaryDistance[cell - 1],
  );
  const [from, to] = [-0.5, 0.5].map((t) => ({
    x: xOf(world.map, cell) + t * length * Math.cos(heading),
    z: zOf(world.map, cell) + t * length * Math.sin(heading),
  }));
  pictures.push(await drawSection(world, { from, to, depth: distance > 0 ? 1300 : 500, width: 1100, height: 210 }));
}
writeFileSync("docs/images/geology-sections.png", encodePicture(contactSheet(pictures, 1)));

const list = (items: readonly string[]): string => items.join(", ");
const hex = (color: readonly number[]): string =>
  `#${color.map((part) => part.toString(16).padStart(2, "0")).join("")}`;
const rows: Record<string, string[][]> = {
  Rock: Object.entries(ROCKS).map(([name, { group, hardness, color, ores, gems }]) => [
    name,
    group,
    String(hardness),
    hex(color),
    list(ores.filter((ore) => ore !== "gemstone")),
    list(gems),
  ]),
  Ore: Object.entries(ORES).map(([name, { shapes, frequency, contexts }]) => [
    name,
    list(shapes),
    String(frequency),
    list(contexts ?? ["all"]),
  ]),
};

/** Pads each column to one width, as the page's other tables are. */
function table(lines: string[][]): string {
  const widths = lines[0].map((_, column) => Math.max(...lines.map((cells) => cells[column].length)));
  return lines
    .toSpliced(
      1,
      0,
      widths.map((width) => "-".repeat(width)),
    )
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |\n`)
    .join("");
}

let page = readFileSync("docs/geology.md", "utf8");
for (const [name, body] of Object.entries(rows)) {
  const found = page.match(new RegExp(`^\\| (${name} +\\|.*)\\|\\n(?:\\|.*\\n)+`, "m"));
  if (!found) throw new Error(`docs/geology.md has no table whose first column is ${name}.`);
  const header = found[1].split("|").map((cell) => cell.trim());
  page = page.replace(found[0], table([header, ...body]));
}
writeFileSync("docs/geology.md", page);
