// Writes the save and the answers that a format must keep for good: node scripts/run.mjs scripts/freeze-save.ts NAME
import { writeFileSync } from "node:fs";
import { createWorld, type GeologyOptions, type World } from "terrane";
import { answersOf } from "../test/support/frozen.js";

const [name] = process.argv.slice(2);
if (!name) throw new Error("Give the fixture's name, such as format-2.");

const geology: GeologyOptions = {
  rocks: { marl: { hardness: 0.2, color: [190, 185, 160], ores: ["iron"] } },
  columns: {
    "stable-oceanic": [
      { rock: "marl", thickness: 60 },
      { rock: "basalt", thickness: 1 },
    ],
  },
  abundance: { gold: 2 },
};

/** The first small world that reaches most of the rules. */
async function variedWorld(): Promise<World> {
  for (let seed = 1; ; seed++) {
    const world = await createWorld({ seed, size: 16384, resolution: 128, workers: 0, geology });
    const hasPlacer = world.findDeposits({ x: 0, z: 0, radius: 8000 }).some(({ shape }) => shape === "placer");
    if (hasPlacer && world.lakes.length > 0 && new Set(world.map.layers.context).size >= 6) return world;
  }
}

const world = await variedWorld();
const [x, , z] = world.spawnPoint();
for (const { id } of world.findScatter({ x, z, radius: 300 }).slice(-1)) world.removeScatter(id);
world.dig({ x, z, radius: 14, depth: 30 });
world.raise({ x: x + 4, z, radius: 8, height: 12 });
world.flatten({ x: x + 40, z: z + 20, radius: 16 });
// It never writes over a fixture: a released one must stay as it is.
writeFileSync(`test/fixtures/${name}.terrane`, await world.save(), { flag: "wx" });
writeFileSync(`test/fixtures/${name}.json`, `${JSON.stringify(await answersOf(world), null, 2)}\n`, { flag: "wx" });
