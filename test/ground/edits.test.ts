import fc from "fast-check";
import { type Edit, loadWorld, type World } from "terrane";
import { beforeAll, expect, test } from "vitest";
import { groundOf } from "../support/internals.js";
import { code, landPoints, SMALL, thrown, copyOf } from "../support/worlds.js";

let pristine: Uint8Array;
/** On a tile's corner, beside shallow ore. */
let site: { x: number; z: number };
let ore: { x: number; y: number; z: number };

beforeAll(async () => {
  const world = await copyOf(SMALL);
  const cover = ({ x, y, z }: typeof ore) => world.heightAt(x, z) - y;
  ore = world
    .findDeposits({ x: 0, z: 0, radius: 3000 })
    .find(({ position, shape }) => shape === "seam" && position.y > 5 && Math.abs(cover(position) - 21) < 4)!.position;
  site = { x: Math.round(ore.x / 64) * 64, z: Math.round(ore.z / 64) * 64 };
  pristine = await world.save();
  world.dispose();
});

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const edits = () => {
  const disc = { x: between(site.x - 20, site.x + 20), z: between(site.z - 20, site.z + 20), radius: between(2, 18) };
  const edit = fc.oneof(
    fc.record({ type: fc.constant("dig"), ...disc, depth: between(0.5, 30) }),
    fc.record({ type: fc.constant("raise"), ...disc, height: between(0.5, 12) }),
    fc.record({ type: fc.constant("flatten"), ...disc, height: between(ore.y, ore.y + 30) }),
  );
  return fc.array(edit, { minLength: 2, maxLength: 6 }) as fc.Arbitrary<Edit[]>;
};
const sum = (amounts: Partial<Record<string, number>>) =>
  Object.values(amounts).reduce((total: number, amount) => total + (amount ?? 0), 0);

/** By a lattice that knows nothing of the ground's own. */
function volumeUnder(world: World): number {
  let volume = 0;
  for (let x = site.x - 40; x < site.x + 40; x += 0.37)
    for (let z = site.z - 40; z < site.z + 40; z += 0.37) volume += world.heightAt(x, z) * 0.37 * 0.37;
  return volume;
}

const survey = (world: World) =>
  JSON.stringify(
    Array.from({ length: 900 }, (_, k) => {
      const x = site.x - 36 + 2.41 * (k % 30);
      const z = site.z - 36 + 2.41 * Math.floor(k / 30);
      return [
        world.heightAt(x, z),
        ...[-8, 0, 8, 20].flatMap((rise) => [world.rockAt(x, ore.y + rise, z), world.oreAt(x, ore.y + rise, z)]),
      ];
    }),
  );

test("the volume that an edit returns is the change in the ground", async () => {
  const world = await loadWorld(pristine, { workers: 0 });
  let before = volumeUnder(world);
  fc.assert(
    fc.property(edits(), (list) => {
      for (const edit of list) {
        const { volume, added, rocks, ores } = world.applyEdit(edit);
        const after = volumeUnder(world);
        expect(Math.abs(before - after - (volume - added))).toBeLessThanOrEqual(0.02 * (volume + added) + 1e-6);
        expect(sum(rocks)).toBeCloseTo(volume, 4);
        expect(sum(ores)).toBeLessThanOrEqual(volume + 1e-6);
        before = after;
      }
    }),
    { seed: 1, numRuns: 8, endOnFailure: true },
  );
  world.dispose();
});

test("edits outlive the cache, and replaying or loading them gives identical ground, rock and ore", async () => {
  await fc.assert(
    fc.asyncProperty(edits(), async (list) => {
      const [world, mirror] = await Promise.all([
        loadWorld(pristine, { cacheBytes: 8e6, workers: 0 }),
        loadWorld(pristine, { workers: 0 }),
      ]);
      const untouched = survey(mirror);
      world.onEdit((edit) => mirror.applyEdit(JSON.parse(JSON.stringify(edit))));
      for (const edit of list) world.applyEdit(edit);
      const expected = survey(world);
      expect(expected).not.toBe(untouched);

      await world.prefetch({ x: site.x + 2000, z: site.z, radius: 400 });
      expect(groundOf(world).tiles.cached(0, site.x / 64, site.z / 64)).toBeUndefined();
      groundOf(world).clear();
      const loaded = await loadWorld(await world.save());
      for (const copy of [world, mirror, loaded]) expect(survey(copy) === expected).toBe(true);
      expect((await loaded.sampleHeights({ ...site, spacing: 1, count: 2 }))[0]).toBe(world.heightAt(site.x, site.z));
      for (const copy of [world, mirror, loaded]) copy.dispose();
    }),
    { seed: 2, numRuns: 2, endOnFailure: true },
  );
});

test("queries see a pit at once, and filling it and digging again does not yield the ore twice", async () => {
  const world = await loadWorld(pristine, { workers: 0 });
  const { x, y, z } = ore;
  const ground = world.heightAt(x, z);
  const pit = { x, z, radius: 12, depth: ground - y + 5 };
  const name = world.oreAt(x, y, z)!.ore;
  const first = world.dig(pit);
  expect(first.ores[name]).toBeGreaterThan(10);
  expect([world.heightAt(x, z), world.rockAt(x, y, z), world.oreAt(x, y, z)]).toEqual([
    expect.closeTo(y - 5, 3),
    null,
    null,
  ]);
  expect(world.raycast({ x, y: ground + 300, z }, { x: 0, y: -1, z: 0 })?.point.y).toBeCloseTo(y - 5, 3);

  world.raise({ x, z, radius: 12, height: pit.depth });
  expect([world.heightAt(x, z), world.oreAt(x, y, z), world.surfaceAt(x, z).soilDepth]).toEqual([
    expect.closeTo(ground, 3),
    null,
    expect.closeTo(pit.depth, 3),
  ]);
  expect(world.dig(pit)).toMatchObject({ volume: expect.closeTo(first.volume, 1) });
  world.raise({ x, z, radius: 12, height: pit.depth });
  expect(sum(world.dig(pit).ores)).toBeLessThan(0.001);
  world.dispose();
});

test("ore is yielded once, however features move the ground between digs, and across a save", async () => {
  const { x, y, z } = ore;
  const lift = (metres: number) => ({ area: { x, z, radius: 30 }, lift: metres });
  const open = () => loadWorld(pristine, { workers: 0 });
  let world = await open();
  const depth = world.heightAt(x, z) - y + 12;
  const pit = { x, z, radius: 12, depth };
  const digCore = () => sum(world.dig({ ...pit, radius: 5 }).ores);
  expect(sum(world.dig(pit).ores)).toBeGreaterThan(100);

  // The pit rides up over the seam, and is dug back to where it was.
  for (let round = 0; round < 3; round++) {
    world.addFeature(lift(depth));
    if (round === 1) world = await loadWorld(await world.save(), { workers: 0 });
    expect(world.rockAt(x, y, z)).not.toBeNull();
    expect([sum(world.carve({ x: x + 3, y, z, radius: 1.5 }).ores), digCore()]).toEqual([0, 0]);
  }
  world.restore({ x, z, radius: 20 });
  expect(sum(world.carve({ x, y, z, radius: 3 }).ores)).toBeGreaterThan(10);

  // Dug from a feature's hollow, which is then taken away.
  world = await open();
  const hollow = world.addFeature({ area: { x, z, radius: 30 }, level: y + 4 });
  expect(sum(world.dig({ ...pit, depth: 16 }).ores)).toBeGreaterThan(100);
  world.removeFeature(hollow);
  expect(world.rockAt(x, y, z)).not.toBeNull();
  expect(sum(world.carve({ x, y, z, radius: 3 }).ores)).toBe(0);

  // Ore that no pit reached is still there after a feature has come and gone, and is then yielded once too.
  world = await open();
  world.dig({ ...pit, depth: 0.5 });
  world.removeFeature(world.addFeature(lift(-depth)));
  expect(sum(world.dig(pit).ores)).toBeGreaterThan(100);
  world.addFeature(lift(depth));
  expect(digCore()).toBe(0);
});

test("a raise adds nothing in a tunnel that it covers, and reads little of a column that is kilometres high", async () => {
  const world = await loadWorld(pristine, { workers: 0 });
  const y = world.heightAt(site.x, site.z) + 40;
  const mound = { ...site, radius: 24, height: 80 };
  const { added } = world.raise(mound);
  const { volume } = world.carve({ ...site, y, radius: 5 });
  world.dig({ ...site, radius: 24, depth: 80 });
  expect((added - world.raise(mound).added) / volume).toBeCloseTo(1, 1);

  const { volumes } = groundOf(world);
  const applyVoids = volumes.applyVoids.bind(volumes);
  let read = 0;
  volumes.applyVoids = (values, ...rest) => {
    read += values.length;
    return applyVoids(values, ...rest);
  };
  for (const height of [-20_000, 30_000]) world.flatten({ ...site, radius: 24, height });
  expect(world.heightAt(site.x, site.z)).toBe(30_000);
  expect(read).toBeLessThan(200 * Math.PI * 24 * 24);
});

test("a mound above the highest natural ground is still ground to rays and to rockAt", async () => {
  const world = await loadWorld(pristine, { workers: 0 });
  const [{ x, z }] = landPoints(world, 1);
  world.raise({ x, z, radius: 100, height: 900 });
  const y = world.heightAt(x, z) - 10;
  expect(world.rockAt(x, y, z)).not.toBeNull();
  expect(world.raycast({ x: x - 500, y, z }, { x: 1, y: 0, z: 0 })?.distance).toBeLessThan(500);
  world.dispose();
});

test("listeners get each edit as plain data, and can tell their own from replayed ones", async () => {
  const world = await loadWorld(pristine, { workers: 0 });
  const heard: unknown[] = [];
  const stop = world.onEdit((...event) => heard.push(event));
  const height = world.heightAt(site.x, site.z);
  const point = { ...site, y: 3 };
  world.flatten({ ...point, radius: 10 });
  world.applyEdit({ type: "remove-scatter", id: 5 });
  stop();
  world.dig({ ...site, radius: 1, depth: 1 });
  expect(heard).toEqual([
    [{ type: "flatten", ...site, radius: 10, height }, false],
    [{ type: "remove-scatter", id: 5 }, true],
  ]);
  expect(world.heightAt(site.x + 3, site.z - 2)).toBeCloseTo(height, 3);
  world.dispose();
});

const plot = (west: number, south: number, width: number, length: number) => ({
  polygon: [
    [0, 0],
    [width, 0],
    [width, length],
    [0, length],
  ].map(([x, z]) => ({ x: west + x, z: south + z })),
});

test("with an edge of 0 all of an area moves, and with any other the effect fades over that many metres", async () => {
  const world = await loadWorld(pristine, { workers: 0 });
  const { x, z } = site;
  const areas = [
    plot(x - 20, z - 20, 40, 40),
    { x, z, radius: 20 },
    {
      path: [
        { x, z: z - 30 },
        { x, z: z + 30 },
      ],
      width: 40,
    },
  ];
  const across = () => [21, 20, 16, 12, 0].map((east) => world.heightAt(x + east, z));
  const before = across();
  for (const area of areas) {
    for (const [edge, expected] of [
      [0, [0, 2, 2, 2, 2]],
      [8, [0, 0, 1, 2, 2]],
    ] as const) {
      world.raise({ ...area, height: 2, edge });
      expect(across().map((height, k) => height - before[k])).toEqual(expected.map((rise) => expect.closeTo(rise, 3)));
      world.restore({ x, z, radius: 100 });
    }
  }
  const { added } = world.flatten({ ...plot(x, z, 12, 8), height: before[4] + 30, edge: 0 });
  for (const [east, north] of [
    [0, 0],
    [12, 8],
    [11.9, 0.1],
    [5.5, 7.7],
  ])
    expect(world.heightAt(x + east, z + north)).toBeCloseTo(before[4] + 30, 3);
  expect(added).toBeGreaterThan(12 * 8 * 20);
  world.dispose();
});

test("smooth softens a step by its strength, keeps an even slope, and moves nothing outside its area", async () => {
  const world = await loadWorld(pristine, { workers: 0 });
  const { x, z } = site;
  const y = Math.round(world.heightAt(x, z));
  const ramp = [
    { x: x - 30, y, z },
    { x: x + 30, y: y + 15, z },
  ];
  world.flatten({ path: ramp, width: 40, edge: 0 });
  world.raise({ ...plot(x, z - 15, 25, 30), height: 4, edge: 0 });
  const aboveRamp = () => [-9, -1, 0, 9].map((east) => world.heightAt(x + east, z) - (y + 7.5 + east / 4));
  const outside = world.heightAt(x, z + 13);
  const { volume, added } = world.smooth({ x, z, radius: 12, edge: 0, strength: 0.5 });
  // Five sixteenths of a sample's weights lie on each side of it.
  expect(aboveRamp()).toEqual([0, 0.625, 3.375, 4].map((rise) => expect.closeTo(rise, 3)));
  expect(world.heightAt(x, z + 13)).toBe(outside);
  expect(volume / added).toBeCloseTo(1, 0);
  world.dispose();
});

test("edges and smoothing are replayed and loaded to the bit", async () => {
  const [world, mirror] = await Promise.all([0, 1].map(() => loadWorld(pristine, { workers: 0 })));
  const { x, z } = site;
  const types = [];
  world.onEdit((edit) => types.push(edit.type) && mirror.applyEdit(JSON.parse(JSON.stringify(edit))));
  world.dig({ x, z, radius: 9, depth: 25, edge: 0 });
  world.flatten({ ...plot(x - 30, z - 4.5, 18.3, 20), edge: 0.7 });
  world.smooth({
    path: [
      [x - 30, z],
      [x + 20, z + 9],
    ],
    width: 11,
  });
  const loaded = await loadWorld(await world.save(), { workers: 0 });
  expect(types).toEqual(["dig", "flatten-area", "smooth"]);
  for (const copy of [mirror, loaded]) expect(survey(copy) === survey(world)).toBe(true);
  for (const copy of [world, mirror, loaded]) copy.dispose();
});

test("removeScatter gives an object to the first who takes it, and none that a dig has swept away", async () => {
  const world = await loadWorld(pristine, { workers: 0 });
  const [first, second] = world.findScatter({ ...site, radius: 100 });
  expect([world.removeScatter(first.id), world.removeScatter(first.id)]).toEqual([first, null]);
  world.dig({ ...second.position, radius: 3, depth: 1 });
  expect(world.removeScatter(second.id)).toBeNull();
  world.dispose();
});

test("a bad edit is refused, and changes nothing", async () => {
  const world = await loadWorld(pristine, { workers: 0 });
  expect(thrown(() => world.dig({ ...site, radius: 5, depth: Number.NaN }))).toMatchObject(
    code("invalid-argument", /dig\.depth is NaN/),
  );
  expect(thrown(() => world.raise({ ...site, radius: 1e4, height: 1 }))).toMatchObject(
    code("invalid-argument", /raise\.radius is 10000.*256/),
  );
  expect(thrown(() => world.flatten({ ...plot(site.x, site.z, 5, 5), edge: -1 }))).toMatchObject(
    code("invalid-argument", /flatten\.edge is -1/),
  );
  expect(thrown(() => world.smooth({ ...site, radius: 5, strength: 2 }))).toMatchObject(
    code("invalid-argument", /smooth\.strength is 2/),
  );
  expect(thrown(() => world.applyEdit({ type: "explode" } as never))).toMatchObject(
    code("invalid-argument", /type is "explode"/),
  );
  expect(Buffer.compare(await world.save(), pristine)).toBe(0);
  world.dispose();
});
