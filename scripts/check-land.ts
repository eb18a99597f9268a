// Holds default worlds beside real land: npm run check:land -- [--windows 15] SEED...
import { parseArgs } from "node:util";
import { createWorld } from "terrane";
import { NEWEST_GENERATOR } from "../src/generators/versions.js";
import { landStats, landTexture, misses, textureMisses, worldStats } from "../test/support/land.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { windows: { type: "string", default: "15" } },
});
const count = Number(values.windows);
if (!(Number.isInteger(count) && count > 0)) throw new Error("--windows is a whole number, from 1.");
const seeds = positionals.length > 0 ? positionals : ["1", "2", "3", "4", "5", "6", "7", "8"];
const rounded = (values: object): object =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, Number(Number(value).toFixed(3))]));
const windows: Record<string, object> = {};
const worlds: Record<string, object> = {};
const faults: string[] = [];
for (const seed of seeds) {
  const world = await createWorld({ generator: NEWEST_GENERATOR, seed });
  for (const spacing of [32, 8, 2, 1]) {
    const stats = spacing > 1 ? await landStats(world, spacing, count) : null;
    const texture = spacing < 32 ? await landTexture(world, spacing, count) : null;
    windows[`seed ${seed}, ${spacing} m`] = rounded({ ...stats, ...texture });
    const missed = [...(stats ? misses(stats, spacing) : []), ...(texture ? textureMisses(texture, spacing) : [])];
    faults.push(...missed.map((miss) => `seed ${seed}: ${miss}`));
  }
  const { land, gentle, peak } = await worldStats(world);
  const biomes = new Set(world.map.layers.biome).size;
  worlds[`seed ${seed}`] = rounded({ land, gentle, peak, biomes });
  if (land < 0.3 || land > 0.55 || gentle < 0.5 || peak <= 1800 || biomes < 15)
    faults.push(`seed ${seed}: the world as a whole`);
  world.dispose();
}
console.table(windows);
console.table(worlds);
console.log(faults.join("\n") || "All within the ranges of real land.");
process.exitCode = faults.length > 0 ? 1 : 0;
