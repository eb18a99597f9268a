import { type Deposit, GEMS, ORES, TECTONIC_CONTEXTS, type World } from "terrane";
import { expect, test } from "vitest";
import { DEPOSIT_SHAPES } from "../../src/geology/ores.js";
import { groundOf } from "../support/internals.js";
import { median } from "../support/land.js";
import {
  code,
  copyOf,
  landPoints,
  mapHeightAt,
  mean,
  randomFor,
  sharedWorld,
  SMALL,
  thrown,
} from "../support/worlds.js";
import { GENERATOR_VERSIONS } from "../../src/generators/settings.js";

const SEEDS = [1, 42, "granite"];
const everywhere = (world: World) =>
  [-11000, 11000].flatMap((x) => [-11000, 11000].flatMap((z) => world.findDeposits({ x, z, radius: 11000 })));
const oreAtCore = (world: World, { position: { x, y, z } }: Deposit) => world.oreAt(x, y, z);
const isInCave = (world: World, { position: { x, y, z } }: Deposit) =>
  world.columnAt(x, z).voids.some(({ top, bottom }) => y < top && y > bottom);

test("oreAt at each listed deposit's position names that deposit unless a cave has taken it, and ores follow their contexts", async () => {
  const seen = { ores: new Set(), gems: new Set(), shapes: new Set() };
  for (const seed of SEEDS) {
    const world = await sharedWorld({ seed });
    const { strata } = groundOf(world).generator;
    const wrong = everywhere(world).filter((deposit) => {
      const found = oreAtCore(world, deposit);
      if (!found && isInCave(world, deposit)) return false;
      strata.sample(deposit.position.x, deposit.position.y, deposit.position.z);
      const { contexts, shapes } = world.ores[deposit.ore];
      seen.ores.add(deposit.ore);
      seen.gems.add(deposit.gem);
      seen.shapes.add(deposit.shape);
      const isAtHome = deposit.shape === "placer" || !contexts || contexts.includes(TECTONIC_CONTEXTS[strata.context]);
      return (
        found?.depositId !== deposit.id ||
        found.ore !== deposit.ore ||
        found.gem !== deposit.gem ||
        !isAtHome ||
        !shapes.includes(deposit.shape)
      );
    });
    expect(wrong).toEqual([]);
  }
  expect(seen).toEqual({
    ores: new Set(Object.keys(ORES)),
    gems: new Set([...GEMS, undefined]),
    shapes: new Set(DEPOSIT_SHAPES),
  });
});

test("a brute-force scan finds only listed deposits, with ore only in its hosts, and richest at the core", async () => {
  const world = await sharedWorld({ seed: 42 });
  let hits = 0;
  let bodies = 0;
  for (const centre of landPoints(world, 8)) {
    const listed = new Map(world.findDeposits({ ...centre, radius: 250 }).map((deposit) => [deposit.id, deposit]));
    const found = new Set<string>();
    for (let dx = -250; dx <= 250; dx += 12.5) {
      for (let dz = -250; dz <= 250; dz += 12.5) {
        const x = centre.x + dx;
        const z = centre.z + dz;
        for (let y = world.heightAt(x, z) - 1, end = y - 2100; y > end && Math.hypot(dx, dz) <= 250; y -= 4) {
          const ore = world.oreAt(x, y, z);
          if (!ore) continue;
          const deposit = listed.get(ore.depositId);
          const host = world.rocks[world.rockAt(x, y, z)!];
          const isHosted =
            deposit?.shape === "placer" || (host.ores.includes(ore.ore) && (!ore.gem || host.gems.includes(ore.gem)));
          if (!deposit || !isHosted || !(ore.grade > 0 && ore.grade <= deposit.grade))
            expect.fail(`${JSON.stringify(ore)} at ${x}, ${y}, ${z}`);
          found.add(ore.depositId);
          hits++;
        }
      }
    }
    bodies += found.size;
  }
  expect(bodies).toBeGreaterThan(15);
  expect(hits).toBeGreaterThan(500);
});

test("deposits come nearest first, and can be asked for by ore", async () => {
  const world = await sharedWorld({ seed: 42 });
  const search = { ...landPoints(world, 1)[0], radius: 3000 };
  const all = world.findDeposits(search);
  const distances = all.map(({ position }) => Math.hypot(position.x - search.x, position.z - search.z));
  expect(distances).toEqual(distances.toSorted((a, b) => a - b));
  expect(world.findDeposits({ ...search, ore: all[0].ore })).toEqual(all.filter(({ ore }) => ore === all[0].ore));
});

test("each placer lies in a river, downstream of a lode of its ore", async () => {
  const world = await sharedWorld({ seed: 42 });
  const placers = everywhere(world).filter(({ shape }) => shape === "placer");
  expect(placers.length).toBeGreaterThan(5);
  for (const { ore, position } of placers) {
    const isHere = ({ x, z }: { x: number; z: number }) => x === position.x && z === position.z;
    const { points } = world.rivers.find((river) => river.points.some(isHere))!;
    const upstream = points.slice(0, points.findIndex(isHere)).filter((_, k) => k % 4 === 0);
    expect(
      upstream.some(({ x, z }) =>
        world.findDeposits({ x, z, radius: 380, ore }).some(({ shape }) => shape !== "placer"),
      ),
    ).toBe(true);
  }
});

/** The least by which gold is commoner than platinum. */
const minGoldRatio = (generator: number) => (generator === 1 ? 2 : 1.25);

test.each(GENERATOR_VERSIONS)(
  "under generator %i ore lies within a few hundred metres of most places, and rare ores are rare",
  async (generator) => {
    const world = await sharedWorld({ generator, seed: 1 });
    const isShallow = ({ position }: Deposit) => mapHeightAt(world, position) - position.y < 100;
    const walks = landPoints(world, 200).map(
      (point) => world.findDeposits({ ...point, radius: 1500 }).find(isShallow)?.distance ?? 1500,
    );
    expect(median(walks)).toBeLessThan(300);
    const all = everywhere(world);
    const share = (ore: string) => mean(all.map((deposit) => Number(deposit.ore === ore)));
    expect(share("iron")).toBeGreaterThan(4 * share("gold"));
    expect(share("gold")).toBeGreaterThan(minGoldRatio(generator) * share("platinum"));
  },
);

test("abundance makes an ore commoner, or takes it away", async () => {
  const count = async (abundance: Record<string, number>) =>
    (await sharedWorld({ ...SMALL, geology: { abundance } })).findDeposits({ x: 0, z: 0, radius: 8000, ore: "gold" })
      .length;
  const usual = await count({});
  expect(usual).toBeGreaterThan(10);
  expect(await count({ gold: 5 })).toBeGreaterThan(2.5 * usual);
  expect(await count({ gold: 0 })).toBe(0);
});

test("every sign has ore under it", async () => {
  const world = await sharedWorld({ seed: 42 });
  const kinds = new Set<string>();
  for (const corner of landPoints(world, 60)) {
    for (let k = 0; k < 144; k++) {
      const x = corner.x + 11 * (k % 12);
      const z = corner.z + 11 * Math.floor(k / 12);
      const { sign, height } = world.surfaceAt(x, z);
      if (!sign) continue;
      kinds.add(sign.kind);
      expect(world.oreAt(x, height - sign.depth, z)).toMatchObject({ ore: sign.ore, depositId: sign.depositId });
    }
  }
  expect(kinds).toEqual(new Set(["stain", "loose-stones"]));
});

test.each(SEEDS)("a bot that walks from the spawn point, reads signs and digs reaches ore on seed %s", async (seed) => {
  const world = await copyOf({ seed });
  const random = randomFor("bot");
  let [x, , z] = world.spawnPoint();
  let walked = 0;
  for (let heading = 0; !world.surfaceAt(x, z).sign && walked < 12000; walked += 8) {
    heading += random.range(-0.1, 0.1) + (world.surfaceAt(x, z).water?.kind === "sea" ? Math.PI : 0);
    [x, z] = [x + 8 * Math.cos(heading), z + 8 * Math.sin(heading)];
  }
  const { sign } = world.surfaceAt(x, z);
  expect(sign, `after ${walked} m`).not.toBeNull();
  expect(world.dig({ x, z, radius: 6, depth: sign!.depth + 2 }).ores[sign!.ore]).toBeGreaterThan(0);
  world.dispose();
});

test("bad questions get clear errors", async () => {
  const world = await sharedWorld(SMALL);
  expect(thrown(() => world.rockAt(0, Number.NaN, 0))).toMatchObject(code("invalid-argument", /rockAt: y is NaN/));
  expect(thrown(() => world.oreAt(0, 0, "3" as never))).toMatchObject(code("invalid-argument", /oreAt: z is "3"/));
  expect(thrown(() => world.columnAt(0, 0, -5))).toMatchObject(code("invalid-argument", /columnAt\.depth is -5/));
  expect(thrown(() => world.findDeposits({ x: 0, z: 0, radius: 10, ore: "glod" }))).toMatchObject(
    code("invalid-argument", /ore is "glod".*"gold"/),
  );
  expect(thrown(() => world.findDeposits({ x: 0, z: 0, radius: 20001 }))).toMatchObject(
    code("invalid-argument", /radius is 20001.*20000/),
  );
  const huge = { origin: { x: 0, y: 0, z: 0 }, count: { x: 4096, y: 4096, z: 4096 } };
  expect(thrown(() => world.sampleVoxels(huge))).toMatchObject(code("invalid-argument", /at most 16777216 voxels/));
});
