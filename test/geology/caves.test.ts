import { type Cave, createWorld, loadWorld, type World } from "terrane";
import { drawMap, drawSection } from "terrane/maps";
import { expect, test } from "vitest";
import { LANDFORM_STOPS } from "../../scripts/shots/landforms.js";
import { groundOf } from "../support/internals.js";
import { code, sharedWorld, SMALL } from "../support/worlds.js";

const DEFAULT = { seed: 42 };
const CRATON = { ...SMALL, size: 8192, workers: 0 } as const;
const everyCave = (world: World) => world.findCaves({ x: 0, z: 0, radius: world.size });
const share = <Item>(items: Item[], passes: (item: Item) => unknown) => items.filter(passes).length / items.length;

/** A quarter of the default world's square holds enough of them. */
async function middleCaves(): Promise<[World, Cave[]]> {
  const world = await sharedWorld(DEFAULT);
  return [world, world.findCaves({ x: 0, z: 0, radius: 14000 })];
}

test("a default world has over 50 caves, most of whose passage lies in the rock that made them, and which often cut ore", async () => {
  const [world, caves] = await middleCaves();
  const { strata, deposits, tables } = groundOf(world).generator;
  const rockAt = ({ x, y, z }) => tables.rockNames[strata.sample(x, y, z)];
  const { x, z } = LANDFORM_STOPS.volcano(world)!.target;
  const pointsOf = (kind: string) =>
    [...caves, ...world.findCaves({ x, z, radius: 6000 })]
      .filter((cave) => cave.kind === kind)
      .flatMap(({ passages }) => passages.flat());
  expect(caves.length).toBeGreaterThanOrEqual(50);
  expect(share(pointsOf("karst"), (point) => ["limestone", "marble", "chalk"].includes(rockAt(point)))).toBeGreaterThan(
    0.85,
  );
  expect(share(pointsOf("lava-tube"), (point) => rockAt(point) === "basalt")).toBeGreaterThan(0.85);
  expect(
    share(caves, ({ passages }) => passages.flat().some(({ x, y, z }) => deposits.bodyAt(x, y, z))),
  ).toBeGreaterThan(0.2);
  for (const { entrances, chambers } of caves)
    expect([entrances.length > 1, chambers.length > 0]).toEqual([true, true]);
  expect(caves.map(({ distance }) => distance)).toEqual(
    caves.map(({ distance }) => distance).toSorted((a, b) => a - b),
  );
});

test("passages are open and dry, their entrances are open to the sky, and rock holds every pool in", async () => {
  const [world, caves] = await middleCaves();
  const some = caves.filter((_, k) => k % 6 === 0);
  for (const { passages, entrances, chambers, pools, id } of some) {
    for (const { x, y, z } of [...passages.flat(), ...chambers]) {
      expect([world.rockAt(x, y, z), world.oreAt(x, y, z), world.surfaceAt(x, z).water], id).toEqual([
        null,
        null,
        null,
      ]);
      expect(y).toBeGreaterThan(2);
    }
    for (const { x, y, z } of entrances) expect(world.skyAt(x, y + 2, z), id).toBeGreaterThan(0.5);
    expect(world.heightAt(entrances[1].x, entrances[1].z), id).toBeLessThan(entrances[1].y - 8);
    for (const { x, z } of entrances) expect(world.findScatter({ x, z, radius: 2 })).toEqual([]);
    for (const { x, y, z, radius } of pools) {
      expect(world.raycast({ x, y, z }, { x: 0, y: -1, z: 0 })!.distance).toSatisfy(
        (depth: number) => depth > 0.3 && depth < 1.3,
      );
      for (let turn = 0; turn < 6.28; turn += 0.2)
        expect(
          world.raycast({ x, y, z }, { x: Math.cos(turn), y: 0, z: Math.sin(turn) }, 20)?.distance,
          id,
        ).toBeLessThan(radius + 1.5);
    }
  }
  expect(share(some, ({ chambers: [{ x, y, z }] }) => world.skyAt(x, y, z) === 0)).toBeGreaterThan(0.7);
  expect(some.flatMap(({ pools }) => pools).length).toBeGreaterThan(10);
});

test("a core, a section and the map show a cave; a carve drains its pool; and a worker's caves are this thread's", async () => {
  const [world, caves] = await middleCaves();
  const cave = caves.find(({ pools }) => pools.length > 0)!;
  const { x, y, z } = cave.chambers[0];
  expect(world.columnAt(x, z).voids).toContainEqual({
    top: expect.toSatisfy((top) => top > y + 3),
    bottom: expect.closeTo(y - 1.7, 0),
  });
  const labelsOf = ({ legend }) => legend.map(({ label }) => label);
  expect(
    labelsOf(await drawSection(world, { from: { x: x - 40, z }, to: { x: x + 40, z }, depth: 130, width: 80 })),
  ).toContain("cave or tunnel");
  expect(labelsOf(await drawMap(world, { layer: "caves", region: { x, z, size: 600 }, width: 64 }))).toEqual(
    expect.arrayContaining(["karst cave", "entrance"]),
  );

  const other = await loadWorld(await world.save(), { workers: 1 });
  const [mouth] = cave.entrances;
  const square = { x: mouth.x - 20, z: mouth.z - 20, size: 40 };
  await other.prefetch({ ...mouth, radius: 30 });
  expect(await other.sampleMesh(square)).toEqual(await world.sampleMesh(square));
  expect(other.surfaceAt(mouth.x, mouth.z)).toEqual(world.surfaceAt(mouth.x, mouth.z));
  expect(other.findCaves({ x, z, radius: 1 })).toEqual(world.findCaves({ x, z, radius: 1 }));
  other.carve({ ...cave.pools[0], radius: 2 });
  expect(other.findCaves({ x, z, radius: 1 })[0].pools).toEqual(cave.pools.slice(1));
  other.dispose();
});

test("a game sets how many there are, and which rock dissolves", async () => {
  const columns = { "stable-continental": [{ rock: "salt", thickness: 100 }] };
  const countWith = async (caves: number | undefined, soluble: boolean) => {
    const rocks = { salt: { hardness: 0.5, color: [240, 230, 230] as const, soluble } };
    return everyCave(
      await createWorld({ ...CRATON, geology: { context: "stable-continental", columns, rocks, caves } }),
    ).length;
  };
  const usual = await countWith(undefined, true);
  expect(usual).toBeGreaterThan(0);
  expect(await countWith(3, true)).toBeGreaterThan(1.5 * usual);
  expect([await countWith(0, true), await countWith(3, false)]).toEqual([0, 0]);
});

test("the first generator has none, and says so", async () => {
  expect(everyCave(await sharedWorld({ ...CRATON, generator: 1 }))).toEqual([]);
  for (const geology of [{ caves: 1 }, { rocks: { shale: { soluble: true } } }])
    await expect(createWorld({ geology })).rejects.toMatchObject(
      code("invalid-option", /geology\.(caves|rocks\.shale\.soluble) needs generator 2/),
    );
  await expect(createWorld({ generator: 2, geology: { caves: 7 } })).rejects.toMatchObject(
    code("invalid-option", /caves is 7.* 0 to 6/),
  );
});
