import { createWorld, type World, type WorldOptions } from "terrane";
import { GENERATOR_VERSIONS } from "../../src/generators/settings.js";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";

/** Every bit of the coarse map, of several levels of ground, and of rock, ore and scatter, in one number. */
export async function fingerprintOf(world: World): Promise<string> {
  let hash = 0x811c9dc5;
  const add = (bytes: Iterable<number>) => {
    for (const byte of bytes) hash = Math.imul(hash ^ byte, 0x01000193);
  };
  const addArray = (array: ArrayBufferView) => add(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  const addData = (data: unknown) => add(Array.from(JSON.stringify(data), (character) => character.charCodeAt(0)));
  const [x, y, z] = world.spawnPoint();
  Object.values(world.map.layers).forEach(addArray);
  addData([x, y, z, world.rivers, world.lakes]);
  for (const spacing of [16, 4, 1])
    addArray(await world.sampleHeights({ x: x - 150 * spacing, z: z - 150 * spacing, spacing, count: 300 }));
  const river = world.rivers[0].points[5];
  for (const place of [{ x, z }, river]) {
    addData([
      world.surfaceAt(place.x, place.z),
      world.columnAt(place.x, place.z, 800),
      world.findScatter({ x: place.x, z: place.z, radius: 60 }),
    ]);
  }
  addData([world.findDeposits({ x, z, radius: 900 }), world.raycast({ x, y: y + 30, z }, { x: 1, y: -0.4, z: 0.3 })]);
  addData([world.dig({ x, z, radius: 9, depth: 12 }), world.heightAt(x + 0.3, z + 5.6)]);
  addData([world.carve({ x, y: y - 14, z, radius: 3, to: { x: x + 9, y: y - 20, z } }), world.skyAt(x + 9, y - 20, z)]);
  const [cave] = world.findCaves({ x, z, radius: 6000 });
  if (cave)
    addData([
      cave,
      [...(await world.sampleMesh({ x: cave.chambers[0].x, z: cave.chambers[0].z, size: 12 })).positions],
    ]);
  return (hash >>> 0).toString(16);
}

/** One for each older generator, and each generated landform of the newest. */
const WORLDS: WorldOptions[] = [
  ...GENERATOR_VERSIONS.slice(0, -1).map((generator) => ({ generator, seed: 42, size: 8192, resolution: 128 })),
  { seed: "fingerprint", size: 32768, resolution: 256 },
  { seed: 2, size: 8192, resolution: 128, landform: "layered" },
  { seed: 3, size: 8192, resolution: 128, landform: "crust" },
  { seed: 4, size: 2048, resolution: 128, landform: "island" },
];

export async function fingerprints(workers: number): Promise<string> {
  const prints: string[] = [];
  for (const options of WORLDS) {
    const world = await createWorld({ generator: NEWEST_GENERATOR, ...options, workers });
    prints.push(await fingerprintOf(world));
    world.dispose();
  }
  return prints.join(" ");
}
