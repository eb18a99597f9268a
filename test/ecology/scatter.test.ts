import { BIOME_NAMES, BIOMES, type ScatterObject, type World } from "terrane";
import { beforeAll, describe, expect, it } from "vitest";
import { OBJECT, OBJECT_FLOATS, WATER_FLOATS } from "../../src/adapter.js";
import { TREE_KINDS } from "../../src/ecology/kinds.js";
import { scatterCell } from "../../src/ecology/scatter-id.js";
import { buildChunkContents } from "../../src/meshing/chunk-contents.js";
import { scatterIn } from "../../src/queries/scatter.js";
import { groundOf } from "../support/internals.js";
import { copyOf, landPoints, sharedWorld, TINY } from "../support/worlds.js";

const OPTIONS = { seed: 42 };
const isTree = ({ kind }: ScatterObject): boolean => (TREE_KINDS as readonly string[]).includes(kind);
const byId = (objects: ScatterObject[]): ScatterObject[] => objects.toSorted((a, b) => a.id - b.id);

let world: World;
beforeAll(async () => {
  world = await sharedWorld(OPTIONS);
});

/** Up to `count` samples of the map, spread evenly over those that pass. */
function placesWhere(count: number, passes: (index: number) => boolean): { x: number; z: number }[] {
  const { resolution, cellSize, origin } = world.map;
  const all = Array.from({ length: resolution * resolution }, (_, index) => index).filter(passes);
  expect(all.length).toBeGreaterThanOrEqual(count);
  return Array.from({ length: count }, (_, k) => all[Math.floor(((k + 0.5) * all.length) / count)]).map((index) => ({
    x: origin + (index % resolution) * cellSize,
    z: origin + Math.floor(index / resolution) * cellSize,
  }));
}

const treeShare = (index: number): number => BIOMES[BIOME_NAMES[world.map.layers.biome[index]]].trees;
const isDry = (index: number): boolean => world.map.layers.elevation[index] > 20 && !world.map.layers.lake[index];
const objectsAt = (places: { x: number; z: number }[], radius = 50): ScatterObject[] =>
  places.flatMap((place) => world.findScatter({ ...place, radius }));
const forests = (count: number): { x: number; z: number }[] => placesWhere(count, (index) => treeShare(index) > 0.7);
const riversides = (): { x: number; z: number }[] =>
  world.rivers
    .slice(0, 8)
    .flatMap(({ points }) => [points[points.length >> 1], points[points.length - 1]])
    .map(({ x, z }) => ({ x, z }));

describe("scatter", () => {
  it("is the same in another copy of the world, however the area is cut up", async () => {
    const copy = await copyOf(OPTIONS);
    const [{ x, z }] = forests(1);
    const west = x - 90.5;
    const south = z - 70;
    const east = x + 100;
    const north = z + 80.25;
    const cutX = x + 3.7;
    const cutZ = z - 11;
    const whole = scatterIn(groundOf(world), west, south, east, north);
    const parts = [
      [cutX, cutZ, east, north],
      [west, cutZ, cutX, north],
      [west, south, east, cutZ],
    ].flatMap(([a, b, c, d]) => scatterIn(groundOf(copy), a, b, c, d));
    copy.dispose();
    expect(whole.length).toBeGreaterThan(100);
    expect(byId(parts)).toEqual(byId(whole));
  });

  it("stands on the ground, under an id of its own that names its square metre", () => {
    const objects = objectsAt(forests(6));
    expect(new Set(objects.map(({ id }) => id)).size).toBe(objects.length);
    expect(objects.length).toBeGreaterThan(300);
    for (const { id, position } of objects) {
      expect(position.y).toBeCloseTo(world.heightAt(position.x, position.z), 3);
      expect(scatterCell(id)).toEqual({ x: Math.floor(position.x), z: Math.floor(position.z) });
    }
  });

  it("grows nothing in rivers, lakes or the sea but the species that ask for water", () => {
    const { lake } = world.map.layers;
    const places = [...riversides(), ...placesWhere(5, (index) => lake[index] > 0 && lake[index + 1] === 0)];
    const plants = objectsAt(places, 80).filter(
      ({ kind, species }) => kind !== "rock" && !world.ecology!.species[species].where.aboveWater,
    );
    expect(plants.length).toBeGreaterThan(1000);
    expect(plants.filter(({ position }) => world.surfaceAt(position.x, position.z).water)).toEqual([]);
  });

  it("puts trees where the biome has them, and conifers where it is cold", () => {
    const wooded = objectsAt(forests(24)).filter(isTree);
    const open = objectsAt(placesWhere(24, (index) => isDry(index) && treeShare(index) < 0.02)).filter(isTree);
    expect(wooded.length).toBeGreaterThan(8 * open.length);
    const warmthOf = (kind: string): number => {
      const trees = wooded.filter((tree) => tree.kind === kind);
      return (
        trees.reduce((sum, { position }) => sum + world.surfaceAt(position.x, position.z).temperature, 0) / trees.length
      );
    };
    expect(warmthOf("conifer")).toBeLessThan(warmthOf("broadleaf") - 3);
  });

  it("keeps trees off cliffs", () => {
    const trees = objectsAt(forests(24)).filter(isTree);
    const steep = trees.filter(({ position }) => world.surfaceAt(position.x, position.z).normal.y < 0.55);
    expect(steep.length / trees.length).toBeLessThan(0.005);
  });

  it("has rocks of the local stone in five sizes, each rarer than the next smaller", () => {
    const rocks = objectsAt(placesWhere(24, isDry)).filter(({ kind }) => kind === "rock");
    const counts = ["boulder", "large", "medium", "small", "pebble"].map(
      (size) => rocks.filter((rock) => rock.size === size).length,
    );
    expect(counts[0]).toBeGreaterThan(0);
    expect(counts).toEqual(counts.toSorted((a, b) => a - b));
    const strangers = rocks.filter(({ position: { x, y, z }, rock }) => world.rockAt(x, y - 0.001, z) !== rock);
    expect(strangers.length / rocks.length).toBeLessThan(0.002);
  });

  it("under generator 1 has solid rocks from the medium size up", async () => {
    const old = await sharedWorld({ ...TINY, generator: 1 });
    const rocks = landPoints(old, 8)
      .flatMap((place) => old.findScatter({ ...place, radius: 50 }))
      .filter(({ kind }) => kind === "rock");
    expect(new Set(rocks.map(({ size }) => size)).size).toBe(5);
    for (const { size, solidRadius } of rocks) expect(solidRadius > 0).toBe(size !== "small" && size !== "pebble");
  });

  it("loses what is dug under or removed, and nothing else, from queries and from what is drawn", async () => {
    const edited = await copyOf(OPTIONS);
    const ground = groundOf(edited);
    const tiles = forests(8).map(({ x, z }) => ({ x: Math.floor(x / 64), z: Math.floor(z / 64) }));
    const on = ({ x, z }: { x: number; z: number }): ScatterObject[] =>
      scatterIn(ground, 64 * x, 64 * z, 64 * x + 64, 64 * z + 64);
    const tile = tiles.reduce((most, next) => (on(next).length > on(most).length ? next : most));
    const before = on(tile);
    const pit = { x: 64 * tile.x + 32, z: 64 * tile.z + 32, radius: 16 };
    const away = ({ position }: ScatterObject): number => Math.hypot(position.x - pit.x, position.z - pit.z);
    const felled = before.findLast((object) => away(object) > 20) as ScatterObject;
    edited.dig({ ...pit, depth: 5 });
    edited.removeScatter(felled.id);

    const after = on(tile);
    expect(before.filter((object) => away(object) < 15).length).toBeGreaterThan(3);
    expect(after.filter((object) => away(object) < 15)).toEqual([]);
    expect(after.filter((object) => away(object) > 17.5)).toEqual(
      before.filter((object) => away(object) > 17.5 && object !== felled),
    );
    const { objects } = buildChunkContents(ground, {
      level: 0,
      x: tile.x,
      z: tile.z,
      contents: { lastScatterLevel: 0 },
    });
    expect(objects.length / OBJECT_FLOATS).toBe(after.length);
    after.forEach(({ position }, k) => {
      expect(objects[k * OBJECT_FLOATS + OBJECT.x]).toBeCloseTo(position.x - 64 * tile.x, 3);
      expect(objects[k * OBJECT_FLOATS + OBJECT.y]).toBeCloseTo(position.y, 3);
    });
    edited.dispose();
  });
});

describe("drawn water", () => {
  it("lies at the level that surfaceAt gives wherever that finds water, and nowhere else", () => {
    let wet = 0;
    for (const place of riversides()) {
      const tileX = Math.floor(place.x / 64);
      const tileZ = Math.floor(place.z / 64);
      const vertices =
        buildChunkContents(groundOf(world), { level: 0, x: tileX, z: tileZ, contents: { water: true } }).water
          ?.vertices ?? [];
      const drawn = new Map<number, number>();
      for (let at = 0; at < vertices.length; at += WATER_FLOATS)
        if (vertices[at + 3] > 0) drawn.set(vertices[at + 2] * 65 + vertices[at], vertices[at + 1]);
      for (let sample = 0; sample < 65 * 65; sample += 3) {
        const { water } = world.surfaceAt(64 * tileX + (sample % 65), 64 * tileZ + Math.floor(sample / 65));
        if (!water) expect(drawn.has(sample)).toBe(false);
        // Deep water is drawn in larger squares.
        else if (water.depth < 40) expect(drawn.get(sample)).toBeCloseTo(water.level, 2);
        if (water) wet++;
      }
    }
    expect(wet).toBeGreaterThan(1000);
  });
});
