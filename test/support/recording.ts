// Puts every query to a world, and digests each field of the answers on its own.
import { createHash, type Hash } from "node:crypto";
import { BIOME_NAMES, type World } from "terrane";

/** By the path of a field, such as `surfaceAt.water.flow.x`: a digest of all its values. */
export type Recording = Record<string, string>;

type Place = { x: number; z: number };

export class Recorder {
  /** By path. Text is gathered first, because each update of a hash is slow. */
  private readonly fields = new Map<string, { hash: Hash; text: string }>();

  /** `where` holds the indices on the way to a value, so that a field which only some items have keeps its place. */
  add(path: string, value: unknown, where = ""): void {
    let field = this.fields.get(path);
    if (!field) this.fields.set(path, (field = { hash: createHash("sha256"), text: "" }));
    if (ArrayBuffer.isView(value)) {
      field.hash.update(field.text).update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      field.text = "";
    } else if (Array.isArray(value)) {
      field.text += `${where}[${value.length}]`;
      value.forEach((item, index) => this.add(path, item, `${where}.${index}`));
    } else if (typeof value === "object" && value !== null) {
      for (const [key, part] of Object.entries(value)) this.add(`${path}.${key}`, part, where);
    } else field.text += `${where}=${JSON.stringify(value)};`;
  }

  finish(): Recording {
    return Object.fromEntries(
      [...this.fields].map(([path, { hash, text }]) => [path, hash.update(text).digest("hex").slice(0, 10)]),
    );
  }
}

/** `count` items from all along a list. */
export function spread<Item>(items: readonly Item[], count: number): Item[] {
  const length = Math.min(count, items.length);
  return Array.from({ length }, (_, k) => items[Math.floor(((k + 0.5) * items.length) / length)]);
}

/** A little off a cell of the coarse map, so that it lies on no sample. */
export function placeOfCell({ map: { resolution, cellSize, origin } }: World, cell: number): Place {
  return {
    x: origin + (cell % resolution) * cellSize + 0.3,
    z: origin + Math.floor(cell / resolution) * cellSize + 0.6,
  };
}

/** The spawn point, rivers from source to mouth, lakes, the coast, the highest peak, the open sea, and land of each biome. */
function placesIn(world: World): Place[] {
  const { resolution, layers } = world.map;
  const { elevation, biome } = layers;
  const placeOf = (cell: number): Place => placeOfCell(world, cell);
  const land = [...elevation.keys()].filter((cell) => elevation[cell] > 0);
  const ofEachBiome = new Map(land.map((cell) => [biome[cell], cell]));
  const [x, , z] = world.spawnPoint();
  return [
    { x, z },
    ...spread(world.rivers, 2).flatMap(({ points }) => [points[0], points[points.length >> 1], points.at(-1)!]),
    ...spread(world.lakes, 1).flatMap(({ center, outlet }) => [center, outlet]),
    ...spread(
      land.filter((cell) => elevation[cell + 1] < 0),
      2,
    ).map(placeOf),
    placeOf(land.reduce((highest, cell) => (elevation[cell] > elevation[highest] ? cell : highest))),
    placeOf(resolution + 1),
    ...spread([...ofEachBiome.values()], 10).map(placeOf),
  ].map((place) => ({ x: place.x, z: place.z }));
}

export function recordPlace(world: World, { x, z }: Place, recorder: Recorder, prefix = ""): void {
  const y = world.heightAt(x, z);
  const around = Array.from({ length: 49 }, (_, k) => [x + 3.7 * ((k % 7) - 3), z + 3.1 * (Math.floor(k / 7) - 3)]);
  const ask = (path: string, query: (x: number, z: number, k: number) => unknown): void =>
    recorder.add(
      prefix + path,
      around.map(([atX, atZ], k) => query(atX, atZ, k)),
    );
  ask("heightAt", (atX, atZ) => world.heightAt(atX, atZ));
  ask("surfaceAt", (atX, atZ) => world.surfaceAt(atX, atZ));
  ask("rockAt", (atX, atZ, k) => world.rockAt(atX, y + 8 - k * k, atZ));
  ask("raycast", (atX, atZ, k) => world.raycast({ x, y: y + k - 2, z }, { x: atX - x, y: -9, z: atZ - z }, 90));
  recorder.add(`${prefix}columnAt`, world.columnAt(x, z, 400));
  recorder.add(`${prefix}findScatter`, world.findScatter({ x, z, radius: 40 }));
}

function recordOre(world: World, recorder: Recorder): void {
  const [x, , z] = world.spawnPoint();
  const deposits = world.findDeposits({ x, z, radius: 3000 });
  recorder.add("findDeposits", deposits);
  recorder.add("findDeposits", world.findDeposits({ x, z, radius: 1500, ore: "iron" }));
  const ofEachShape = new Map(deposits.map((deposit) => [`${deposit.shape} ${Boolean(deposit.gem)}`, deposit]));
  const depthOf = ({ position }: (typeof deposits)[number]): number =>
    world.heightAt(position.x, position.z) - position.y;
  const shallowest = deposits.slice(0, 20).sort((a, b) => depthOf(a) - depthOf(b));
  for (const deposit of [...ofEachShape.values(), ...shallowest.slice(0, 3)]) {
    const { x: atX, y, z: atZ } = deposit.position;
    for (let k = 0; k < 12; k++) recorder.add("oreAt", world.oreAt(atX + 0.9 * k, y - 0.2 * k, atZ));
    recorder.add("surfaceAt", world.surfaceAt(atX, atZ));
    recorder.add("columnAt", world.columnAt(atX, atZ, Math.max(depthOf(deposit), 0) + 20));
    const origin = { x: atX - 12, y: y - 12, z: atZ - 12 };
    recorder.add("sampleVoxels", world.sampleVoxels({ origin, count: { x: 12, y: 12, z: 12 }, spacing: 2 }));
  }
}

/** Every field of every query but `estimateHeightAt`, which may change from call to call. */
export async function recordAnswers(world: World): Promise<Recording> {
  const recorder = new Recorder();
  const { seed, size, map, rivers, lakes, island } = world;
  recorder.add("world", { seed, size, map, rivers, lakes, spawnPoint: world.spawnPoint() });
  recorder.add(
    "world.biomeNames",
    [...new Set(map.layers.biome)].map((index) => BIOME_NAMES[index]),
  );
  for (const table of ["rocks", "ores"] as const)
    recorder.add(
      `world.${table}`,
      Object.entries(world[table]).map(([name, row]) => ({ name, ...row })),
    );
  const places = placesIn(world);
  for (const place of places) recordPlace(world, place, recorder);
  recordOre(world, recorder);
  for (const spacing of [1, 2, 4, 8, 16, 32, 64, 512]) {
    for (const { x, z } of places.slice(0, 3))
      recorder.add(
        `sampleHeights.${spacing}`,
        await world.sampleHeights({ x: x - 30 * spacing, z: z - 30 * spacing, spacing, count: 60 }),
      );
  }
  if (island) {
    recorder.add("island.report", island.report);
    const [x, z] = [places[0].x, places[0].z].map((metres) => 16 * Math.floor(metres / 16) - 64);
    recorder.add("island.sampleTiles", await island.sampleTiles({ x, z, count: 128 }));
    recorder.add(
      "island.sampleTiles",
      await island.sampleTiles({ x: -size / 2, z: -size / 2, count: size / 16, spacing: 16 }),
    );
  }
  return recorder.finish();
}

/** Makes edits of every kind, over one another and into ore, and records what they return and what they announce. */
export function recordEdits(world: World): Recording {
  const recorder = new Recorder();
  const stop = world.onEdit((edit) => recorder.add("onEdit", edit));
  const [x, y, z] = world.spawnPoint();
  const river = placesIn(world)[2];
  const ore = world.findDeposits({ x, z, radius: 3000 })[0]?.position ?? { x, y, z };
  for (const { id } of world.findScatter({ x, z, radius: 40 }).slice(-2)) world.removeScatter(id);
  const results = [
    world.dig({ x, z, radius: 9, depth: 14 }),
    world.raise({ x: x + 4, z, radius: 6.5, height: 9 }),
    world.dig({ x: x + 2, z: z + 1, radius: 4, depth: 20 }),
    world.flatten({ x: x - 14, z: z + 9, radius: 11 }),
    world.applyEdit({
      type: "flatten",
      x: river.x + 6,
      z: river.z,
      radius: 7,
      height: world.heightAt(river.x, river.z),
    }),
    world.dig({ x: ore.x, z: ore.z, radius: 5, depth: Math.max(world.heightAt(ore.x, ore.z) - ore.y, 0) + 3 }),
  ];
  stop();
  recorder.add(
    "edit",
    results.map(({ rocks, ores, ...rest }) => ({ ...rest, rocks: Object.entries(rocks), ores: Object.entries(ores) })),
  );
  return recorder.finish();
}

/** The recorded fields that now differ. Fields that were added since are free. */
export function changedFields(recorded: Recording, now: Recording): string[] {
  return Object.keys(recorded).filter((path) => now[path] !== recorded[path]);
}
