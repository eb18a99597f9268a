// Looks for a world that a game could not use: npm run check:seeds [-- COUNT [FIRST_SEED]]
// Every landform is made at the least and the greatest size; then each seed takes the next landform at its usual size.
import { createWorld, type Landform, type World } from "terrane";
import { NEWEST_GENERATOR } from "../src/generators/versions.js";
import { paintedHills } from "../test/support/heightmaps.js";

const TYPES = ["tectonic", "crust", "layered", "island", "heightmap"] as const;
/** The upward part of the normal at 30°. */
const CLIFF = 0.866;

function landformOf(type: (typeof TYPES)[number], seed: number): Landform {
  return type === "heightmap" ? paintedHills(65 + (seed % 64), 97, seed) : type;
}

async function faultsOf(world: World): Promise<string[]> {
  const [x, y, z] = world.spawnPoint();
  const { water, normal, height } = world.surfaceAt(x, z);
  const around = await world.sampleHeights({ x: Math.floor(x) - 64, z: Math.floor(z) - 64, spacing: 1, count: 128 });
  const layers: ArrayLike<number>[] = Object.values(world.map.layers);
  const { elevation } = world.map.layers;
  const isSound = {
    "a layer holds NaN": layers.every((layer) => Array.prototype.every.call(layer, Number.isFinite)),
    "a river holds NaN": world.rivers.every(({ points }) =>
      points.every((point) => Object.values(point).every(Number.isFinite)),
    ),
    "the ground holds NaN": around.every(Number.isFinite) && Number.isFinite(y),
    "under 15% is land": elevation.filter((value) => value > 0).length >= 0.15 * elevation.length,
    "there is no river": world.rivers.length > 0,
    "the spawn is in water": water === null && height > 0,
    "the spawn is on a cliff": normal.y >= CLIFF,
    "the spawn is outside the world": Math.max(Math.abs(x), Math.abs(z)) <= world.size / 2,
  };
  return [
    ...Object.entries(isSound).flatMap(([fault, holds]) => (holds ? [] : [fault])),
    ...(world.island?.report.problems ?? []),
  ];
}

const [count = 200, first = 1] = process.argv.slice(2).map(Number);
const cases = [
  ...[2048, 262144].flatMap((size) => TYPES.map((type) => ({ seed: first, type, size }))),
  ...Array.from({ length: count }, (_, k) => ({ seed: first + k, type: TYPES[k % TYPES.length], size: undefined })),
];
let failures = 0;
for (const [done, { seed, type, size }] of cases.entries()) {
  if (done > 0 && done % 20 === 0) console.log(`${done} of ${cases.length} made`);
  const world = await createWorld({
    generator: NEWEST_GENERATOR,
    seed,
    size,
    landform: landformOf(type, seed),
    workers: 0,
  });
  const faults = await faultsOf(world);
  world.dispose();
  if (faults.length === 0) continue;
  failures++;
  console.log(`${type}, seed ${seed}, ${world.size} m: ${faults.join("; ")}`);
}
console.log(`${cases.length - failures} of ${cases.length} worlds are sound.`);
process.exitCode = failures > 0 ? 1 : 0;
