import fc from "fast-check";
import { createWorld, ROCKS, TECTONIC_CONTEXTS, type TectonicContext } from "terrane";
import { expect, test } from "vitest";
import { sampleStrata } from "../../src/geology/strata-raster.js";
import { groundBytesOf, groundOf } from "../support/internals.js";
import { median } from "../support/land.js";
import { code, copyOf, landPoints, mapHeightAt, mean, sharedWorld, SMALL } from "../support/worlds.js";
import { GENERATOR_VERSIONS } from "../../src/generators/settings.js";

const inContext = (world: Awaited<ReturnType<typeof sharedWorld>>, context: TectonicContext) => (cell: number) =>
  TECTONIC_CONTEXTS[world.map.layers.context[cell]] === context;

test("there are 39 rocks in five groups", () => {
  const counts: Record<string, number> = {};
  for (const { group } of Object.values(ROCKS)) counts[group] = (counts[group] ?? 0) + 1;
  expect(counts).toEqual({ sedimentary: 8, igneous: 9, metamorphic: 9, "volcanic-glass": 1, fantasy: 12 });
});

test("a core has no gap or overlap, and agrees with rockAt and oreAt; above the ground there is neither", async () => {
  const world = await sharedWorld({ seed: 42 });
  const overOre = landPoints(world, 12).flatMap((point) =>
    world
      .findDeposits({ ...point, radius: 300 })
      .slice(0, 2)
      .map(({ position }) => position),
  );
  const share = fc.double({ min: 0.001, max: 0.999, noNaN: true });
  let oreStretches = 0;
  fc.assert(
    fc.property(
      fc.constantFrom(...landPoints(world, 25), ...overOre),
      fc.integer({ min: 1, max: 2200 }),
      fc.array(share, { minLength: 40, maxLength: 40 }),
      ({ x, z }, depth, shares) => {
        const ground = world.heightAt(x, z);
        const { layers, ores, soilDepth } = world.columnAt(x, z, depth);
        expect(layers.map(({ top }) => top)).toEqual([ground, ...layers.slice(0, -1).map(({ bottom }) => bottom)]);
        expect(layers.at(-1)?.bottom).toBe(ground - depth);
        expect(soilDepth).toBe(world.surfaceAt(x, z).soilDepth);
        for (const { rock, top, bottom } of layers)
          expect([top > bottom, world.rockAt(x, (top + bottom) / 2, z)]).toEqual([true, rock]);
        for (const { depositId, top, bottom } of ores)
          expect(world.oreAt(x, (top + bottom) / 2, z)?.depositId).toBe(depositId);
        for (const y of shares.map((t) => ground - t * depth)) {
          const holds = ({ top, bottom }: { top: number; bottom: number }) => y <= top && y > bottom;
          expect([world.rockAt(x, y, z), world.oreAt(x, y, z)?.ore]).toEqual([
            layers.find(holds)?.rock,
            ores.find(holds)?.ore,
          ]);
        }
        for (const above of [0.001, 3, 40, 5000])
          expect([world.rockAt(x, ground + above, z), world.oreAt(x, ground + above, z)]).toEqual([null, null]);
        oreStretches += ores.length;
      },
    ),
    { seed: 1, numRuns: 70, endOnFailure: true },
  );
  expect(oreStretches).toBeGreaterThan(15);
});

test("a point well below the surface needs no fine ground", async () => {
  const world = await copyOf(SMALL);
  const before = groundBytesOf(world);
  for (const { x, z } of landPoints(world, 200)) {
    const y = world.estimateHeightAt(x, z) - 400;
    expect(world.rockAt(x, y, z)).not.toBeNull();
    world.oreAt(x, y, z);
    world.findDeposits({ x, z, radius: 100 });
  }
  expect(groundBytesOf(world)).toBe(before);
  world.dispose();
});

test("voxels are what rockAt and oreAt give at their middles", async () => {
  const world = await sharedWorld({ seed: 42 });
  const [x, , z] = world.spawnPoint();
  const { position } = world
    .findDeposits({ x, z, radius: 9000 })
    .find(({ position: core }) => mapHeightAt(world, core) - core.y < 20)!;
  const origin = { x: position.x - 9, y: position.y - 10, z: position.z - 7 };
  const { rocks, ores, grades, rockNames, oreNames } = world.sampleVoxels({
    origin,
    count: { x: 12, y: 44, z: 9 },
    spacing: 1.5,
  });
  for (let index = 0; index < rocks.length; index++) {
    const at = [
      origin.x + ((index % 12) + 0.5) * 1.5,
      origin.y + (Math.floor(index / 108) + 0.5) * 1.5,
      origin.z + ((Math.floor(index / 12) % 9) + 0.5) * 1.5,
    ] as const;
    const ore = world.oreAt(...at);
    expect([rockNames[rocks[index] - 1] ?? null, oreNames[ores[index] - 1], grades[index]]).toEqual([
      world.rockAt(...at),
      ore?.ore,
      Math.ceil(255 * (ore?.grade ?? 0)),
    ]);
  }
  expect([rocks.includes(0), ores.some(Boolean)]).toEqual([true, true]);
});

test("over a handful of seeds every rock occurs, and without fantasy none of the twelve does", async () => {
  const found = async (seeds: (number | string)[], fantasy: boolean) => {
    const rocks = new Set<string>();
    for (const seed of seeds) {
      const world = await sharedWorld({ seed, resolution: 128, geology: { fantasy } });
      const { bounds } = groundOf(world).generator;
      for (let x = -30000; x < 30000; x += 1500) {
        for (let z = -30000; z < 30000; z += 1500)
          for (let depth = 1; depth < 2400; depth += 53)
            rocks.add(world.rockAt(x, bounds.floorAt(x, z) - depth, z) ?? "air");
      }
    }
    return [...rocks].sort();
  };
  expect(await found([1, 42, "granite"], true)).toEqual(Object.keys(ROCKS).sort());
  expect((await found([42], false)).filter((rock) => ROCKS[rock as keyof typeof ROCKS].group === "fantasy")).toEqual(
    [],
  );
});

test("on a craton a bed lies at matching heights on both walls of a valley, and 100 m of cliff shows several", async () => {
  const world = await sharedWorld({ seed: 42 });
  const mismatches: number[] = [];
  const bedCounts: number[] = [];
  const { elevation } = world.map.layers;
  const inCanyon = (cell: number) =>
    inContext(world, "stable-continental")(cell) &&
    Math.min(elevation[cell - 2], elevation[cell + 2]) > elevation[cell] + 110;
  for (const { x, z } of landPoints(world, 25, "canyons", inCanyon)) {
    const floor = world.heightAt(x, z);
    const [west, east] = [-256, 256].map((side) => world.columnAt(x + side, z, 500).layers);
    const exposed = west.slice(1).filter(({ top }) => top > floor && top < east[0].top - 10);
    for (const bed of exposed)
      mismatches.push(
        Math.min(...east.filter(({ rock }) => rock === bed.rock).map(({ top }) => Math.abs(top - bed.top))),
      );
    bedCounts.push(west.filter(({ top }) => top > west[0].top - 100).length);
  }
  expect(mismatches.length).toBeGreaterThan(50);
  expect(median(mismatches)).toBeLessThan(4);
  expect(median(bedCounts)).toBeGreaterThanOrEqual(5);
});

test("each bed swells and thins on its own, by at most 15%", async () => {
  const beds = [
    { rock: "chalk", thickness: 1200 },
    { rock: "shale", thickness: 100 },
    { rock: "marble", thickness: 100 },
    { rock: "granite", thickness: 1 },
  ];
  const world = await sharedWorld({
    ...SMALL,
    geology: { context: "stable-continental", columns: { "stable-continental": beds } },
  });
  const cores = landPoints(world, 40).map(({ x, z }) => world.columnAt(x, z, 2400).layers);
  const [shale, marble] = ["shale", "marble"].map((name) =>
    cores.map((core) =>
      core.filter(({ rock }) => rock === name).reduce((sum, { top, bottom }) => sum + top - bottom, 0),
    ),
  );
  // A small fault through a bed adds or takes a few metres.
  for (const thickness of [...shale, ...marble]) expect(Math.abs(thickness - 100)).toBeLessThan(15 + 4);
  expect(Math.max(...shale) - Math.min(...shale)).toBeGreaterThan(10);
  expect(Math.max(...shale.map((thickness, k) => Math.abs(thickness - marble[k])))).toBeGreaterThan(5);
});

/** The least degrees by which hard beds stand steeper. */
const minHardBedDegrees = (generator: number) => (generator === 1 ? 6 : 4);

test.each(GENERATOR_VERSIONS)(
  "under generator %i hillsides are steeper on hard beds than on soft ones",
  async (generator) => {
    const world = await sharedWorld({ generator, seed: 42 });
    const { elevation } = world.map.layers;
    const hard = [];
    const soft = [];
    const isHillside = (cell: number) =>
      inContext(world, "stable-continental")(cell) && Math.abs(elevation[cell + 1] - elevation[cell - 1]) > 70;
    for (const { x, z } of landPoints(world, 50, "hillsides", isHillside)) {
      for (let k = 0; k < 100; k++) {
        const { rock, normal } = world.surfaceAt(x + 6 * (k % 10), z + 6 * Math.floor(k / 10));
        const { hardness } = world.rocks[rock];
        if (hardness >= 0.5 || hardness <= 0.25)
          (hardness >= 0.5 ? hard : soft).push((Math.acos(normal.y) * 180) / Math.PI);
      }
    }
    expect(mean(hard) - mean(soft)).toBeGreaterThan(minHardBedDegrees(generator));
  },
);

test("a game's own rocks, ores and columns reach the workers and the queries", async () => {
  const geology = {
    context: "stable-continental",
    rocks: { cheese: { hardness: 0.1, color: [240, 200, 60], ores: ["mould"] }, granite: { hardness: 0.95 } },
    ores: { mould: { color: [40, 90, 160], shapes: ["lens"], frequency: 1 } },
    columns: {
      "stable-continental": [
        { rock: "cheese", thickness: 20 },
        { rock: "granite", thickness: 20 },
        { rock: "cheese", thickness: 1 },
      ],
    },
  } as const;
  const [inWorker, inline, plain] = await Promise.all(
    [{ geology, workers: 1 }, { geology }, {}].map((options) => sharedWorld({ ...SMALL, ...options })),
  );
  const [x, y, z] = inline.spawnPoint();
  expect([inline.rockAt(x, y - 900, z), inline.rocks.granite.hardness, ROCKS.granite.hardness]).toEqual([
    "cheese",
    0.95,
    0.8,
  ]);
  expect(inline.findDeposits({ x, z, radius: 600, ore: "mould" }).length).toBeGreaterThan(5);
  const grid = { x, z, spacing: 2, count: 128 };
  expect(await inWorker.sampleHeights(grid)).toEqual(await inline.sampleHeights(grid));
  expect(await inWorker.sampleHeights(grid)).not.toEqual(await plain.sampleHeights(grid));
});

test.each([
  [{ rocks: { cheese: { hardness: 0.1 } } }, /rocks\.cheese\.color is missing/],
  [{ rocks: { granite: { hardness: 2 } } }, /rocks\.granite\.hardness is 2, but must be a number from 0 to 1/],
  [{ rocks: { granite: { ores: ["mithril"] } } }, /rocks\.granite\.ores names "mithril"/],
  [{ rocks: { constructor: { hardness: 1, color: [0, 0, 0] } } }, /geology\.rocks is an object, but/],
  [{ ores: { mithril: { color: [1, 2, 3], shapes: ["vein"], frequency: 0.1 } } }, /ores\.mithril has no host/],
  [{ abundance: { glod: 2 } }, /abundance names "glod"/],
  [
    { fantasy: false, columns: { "continental-rift": [{ rock: "voidrock", thickness: 5 }] } },
    /continental-rift\.0\.rock names "voidrock"/,
  ],
  [{ columns: { craton: [] } }, /columns\.craton is not known/],
])("the geology %j is refused", async (geology, message) => {
  await expect(createWorld({ geology } as never)).rejects.toMatchObject(code("invalid-option", message));
});

test("a sparse raster of the strata differs little from one that looks up every sample", async () => {
  const world = await sharedWorld({ seed: 42 });
  const { generator } = groundOf(world);
  const side = 35;
  const errors = [];
  let mistaken = 0;
  let contacts = 0;
  for (const point of landPoints(world, 60)) {
    const column = Math.floor(point.x / 4);
    const row = Math.floor(point.z / 4);
    const heights = generator.window({ level: 2, column: column - 1, row: row - 1, side }, ["height"]).height;
    const [dense, sparse] = [false, true].map((isSparse) => {
      const tops = new Float32Array(side * side);
      const units = new Float32Array(side * side);
      sampleStrata(generator.strata, { side, x: 4 * column, z: 4 * row, spacing: 4, heights, tops, units }, isSparse);
      return { tops, units };
    });
    contacts += Number(new Set(dense.units).size > 2);
    dense.tops.forEach((top, i) => {
      errors.push(Math.abs(top - sparse.tops[i]));
      mistaken += Number(dense.units[i] !== sparse.units[i]);
    });
  }
  expect(contacts).toBeGreaterThan(0);
  expect(mistaken / errors.length).toBeLessThan(0.001);
  expect(errors.filter((metres) => metres > 0.25).length / errors.length).toBeLessThan(0.01);
});
