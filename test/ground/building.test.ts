import { loadWorld, type World } from "terrane";
import { beforeAll, describe, expect, test } from "vitest";
import { groundOf } from "../support/internals.js";
import { code, copyOf, inWood, SMALL, sharedWorld, thrown } from "../support/worlds.js";

const ORCHARD = {
  ...SMALL,
  ecology: { species: { apple: { kind: "broadleaf", perHectare: 0, height: [3, 6], solidRadius: 0.3 } } },
} as const;
let wood: { x: number; z: number };
let meadow: { x: number; z: number };

beforeAll(async () => {
  const world = await sharedWorld(SMALL);
  const { x, z } = inWood(world);
  wood = { x: Math.round(x), z: Math.round(z) };
  meadow = { x: Math.round(world.spawnPoint()[0]), z: Math.round(world.spawnPoint()[2]) };
});

const idsIn = (world: World, place, radius: number) => world.findScatter({ ...place, radius }).map(({ id }) => id);
const layerAt = (world: World, { x, z }, east = 0, north = 0) => world.surfaceAt(x + east, z + north).layer;
const isSameSave = async (world: World, bytes: Uint8Array) => Buffer.from(await world.save()).equals(bytes);
const formatOf = (bytes: Uint8Array) => bytes[8];

describe.each([1, 2] as const)("under generator %i", (generator) => {
  const open = () => copyOf({ ...SMALL, generator });

  test("with keepScatter, plants, soil and the layer ride with the ground, for rays and meshes too", async () => {
    const world = await open();
    const place = inWood(world);
    const before = world.findScatter({ ...place, radius: 12 });
    const surface = world.surfaceAt(place.x, place.z);
    world.raise({ ...place, radius: 40, height: 1.5, keepScatter: true });
    world.dig({
      polygon: [
        [-40, -40],
        [40, -40],
        [40, 40],
        [-40, 40],
      ].map(([x, z]) => [place.x + x, place.z + z]),
      depth: 0.5,
      keepScatter: true,
    });
    world.smooth({ ...place, radius: 5, strength: 0.01, keepScatter: true });
    for (const copy of [world, await loadWorld(await world.save(), { workers: 0 })]) {
      const after = copy.findScatter({ ...place, radius: 12 });
      expect(after.map(({ id }) => id)).toEqual(before.map(({ id }) => id));
      for (const [k, { position }] of after.entries()) {
        expect(position.y).toBe(copy.heightAt(position.x, position.z));
        expect(position.y - before[k].position.y).toBeCloseTo(1, 1);
      }
      expect(copy.surfaceAt(place.x, place.z)).toMatchObject({ soilDepth: surface.soilDepth, layer: surface.layer });
      const tree = after.find(({ height, solidRadius }) => height > 8 && solidRadius > 0)!;
      const { x, y, z } = tree.position;
      expect(copy.raycast([x + tree.solidRadius + 0.2, y + 3, z], [-1, 0, 0], 1, { scatter: true })?.object).toEqual(
        tree,
      );
    }
    world.raise({ ...place, radius: 40, height: 0.01 });
    expect(idsIn(world, place, 12)).toEqual([]);
    world.dig({ ...place, radius: 40, depth: 0.01, keepScatter: true });
    expect(idsIn(world, place, 12)).toEqual([]);
  });

  test("paint covers its area and nothing else, lies over features and dug ground, and is undone", async () => {
    const world = await open();
    const [x, , z] = world.spawnPoint();
    const place = { x, z };
    const pristine = await world.save();
    const around = () => [-6, -3.2, -2.4, 0, 2.4, 3.2, 6].map((north) => layerAt(world, place, 1, north));
    const natural = around();
    const objects = idsIn(world, place, 20);
    const path = {
      path: [
        [x - 30, z],
        [x + 30, z],
      ],
      width: 6,
    };
    world.paint({ ...path, layer: "snow" });
    expect(around()).toEqual(natural.map((layer, k) => (k >= 2 && k <= 4 ? "snow" : layer)));
    expect(natural).not.toContain("snow");
    expect(idsIn(world, place, 20)).toEqual(objects);
    expect(formatOf(await world.save())).toBe(3);
    world.restore({ ...path, width: 7 });
    expect(await isSameSave(world, pristine)).toBe(true);

    world.addFeature({ area: { x, z, radius: 9 }, paint: "sand" });
    world.paint({ x, z, radius: 8, layer: "snow" });
    world.raise({ x, z, radius: 12, height: 0.3, keepScatter: true });
    expect([layerAt(world, place), layerAt(world, place, 8.6)]).toEqual(["snow", "sand"]);
    world.dig({ x, z, radius: 4, depth: 0.4 });
    expect([layerAt(world, place), layerAt(world, place, 5)]).toEqual([expect.stringMatching(/dirt|rock/), "snow"]);
    world.paint({ x, z, radius: 2, layer: "grass" });
    expect(layerAt(world, place)).toBe("grass");
  });

  test("restoreScatter brings back a felled tree once, and none whose ground has gone", async () => {
    const world = await open();
    const pristine = await world.save();
    const [tree, other] = world.findScatter({ ...inWood(world), radius: 30 }).filter(({ height }) => height > 8);
    expect(world.restoreScatter(tree.id)).toBeNull();
    expect(world.removeScatter(tree.id)).toEqual(tree);
    expect(world.restoreScatter(tree.id)).toEqual(tree);
    expect(world.restoreScatter(tree.id)).toBeNull();
    expect(await isSameSave(world, pristine)).toBe(true);
    world.removeScatter(other.id);
    world.dig({ ...other.position, radius: 3, depth: 1 });
    expect(world.restoreScatter(other.id)).toBeNull();
  });
});

test("a plant that rides is lost where the ground moves far or grows steep, for good", async () => {
  const world = await copyOf(SMALL);
  const all = idsIn(world, wood, 10);
  const planted = world.addScatter({ species: "oak", ...wood });
  for (let k = 0; k < 2; k++) world.raise({ ...wood, radius: 60, height: 1.4, keepScatter: true });
  expect(idsIn(world, wood, 10)).toEqual([planted.id, ...all]);
  world.raise({ ...wood, radius: 60, height: 0.4, keepScatter: true });
  world.dig({ ...wood, radius: 60, depth: 2, keepScatter: true });
  expect(idsIn(world, wood, 10)).toEqual([]);

  world.restore({ ...wood, radius: 70 });
  const before = world.findScatter({ ...wood, radius: 40 });
  const onRim = world.addScatter({ species: "oak", x: wood.x + 29.9, z: wood.z });
  world.raise({ ...wood, radius: 30, height: 2, edge: 0, keepScatter: true });
  const left = new Set(idsIn(world, wood, 40));
  const fromRim = ({ position }) => Math.abs(Math.hypot(position.x - wood.x, position.z - wood.z) - 30);
  const lost = before.filter(({ id }) => !left.has(id));
  expect(lost.length).toBeGreaterThan(5);
  expect(Math.max(...lost.map(fromRim))).toBeLessThan(2.5);
  expect(left.has(onRim.id)).toBe(false);
});

test("faint coats of paint add up, and a third layer covers the other two", async () => {
  const world = await copyOf(SMALL);
  const natural = layerAt(world, meadow);
  const coat = (layer: string, opacity: number) => {
    world.paint({ ...meadow, radius: 5, layer, opacity });
    return layerAt(world, meadow);
  };
  expect([coat("snow", 0), coat("snow", 0.4), coat("snow", 0.4)]).toEqual([natural, natural, "snow"]);
  expect([coat("sand", 0.3), coat("sand", 0.3), coat("gravel", 0.3), coat("gravel", 0.4)]).toEqual([
    "snow",
    "sand",
    "sand",
    "gravel",
  ]);
  const opaque = await copyOf(SMALL);
  opaque.paint({ ...meadow, radius: 5, layer: "dirt" });
  for (let k = 0; k < 150; k++) coat("dirt", 0.03);
  const sampleOf = (painted: World) => {
    const [square] = groundOf(painted).edits.paint.within({
      minX: meadow.x,
      minZ: meadow.z,
      maxX: meadow.x,
      maxZ: meadow.z,
    });
    const at = 4 * (((2 * meadow.z) & 31) * 32 + ((2 * meadow.x) & 31));
    return [...square.samples.subarray(at, at + 4)];
  };
  expect(sampleOf(world)).toEqual(sampleOf(opaque));
});

test("a planted tree is found, hit, meshed, felled and regrown as a generated one is, even of a species that grows nowhere", async () => {
  const world = await copyOf(ORCHARD, { workers: 1 });
  world.flatten({ ...meadow, radius: 12, height: world.heightAt(meadow.x, meadow.z) + 1 });
  const area = { x: meadow.x - 3, z: meadow.z - 3, size: 6, scatter: true };
  const bare = await world.sampleMesh(area);
  const tree = world.addScatter({ species: "apple", x: meadow.x + 0.25, y: 1000, z: meadow.z, height: 6, yaw: -1 });
  const { x, y, z } = tree.position;
  expect(tree).toMatchObject({ kind: "broadleaf", species: "apple", height: 6, yaw: -1, solidRadius: 0.3 });
  expect(y).toBe(world.heightAt(x, z));
  const hit = () => world.raycast([x - 3, y + 1, z], [1, 0, 0], 5, { scatter: true });
  const expectStanding = async (isStanding: boolean) => {
    expect(world.findScatter({ x, z, radius: 2 })).toEqual(isStanding ? [tree] : []);
    expect(hit()?.object).toEqual(isStanding ? tree : undefined);
    expect((await world.sampleMesh(area)).indices.length > bare.indices.length).toBe(isStanding);
  };
  await expectStanding(true);
  expect([world.removeScatter(tree.id), world.removeScatter(tree.id)]).toEqual([tree, null]);
  await expectStanding(false);
  expect(world.restoreScatter(tree.id)).toEqual(tree);
  // Neither levelling it again nor a tunnel far below harms it.
  world.flatten({ ...meadow, radius: 12, height: y });
  world.carve({ x, y: y - 8, z, radius: 2 });
  world.restore({ x: x + 30, z, radius: 3 });
  expect(world.findScatter({ x, z, radius: 2 }).map(({ id }) => id)).toEqual([tree.id]);
  world.carve({ x, y, z, radius: 1.5 });
  expect([world.findScatter({ x, z, radius: 2 }), world.restoreScatter(tree.id)]).toEqual([[], null]);
  world.dispose();
});

test("an object stands on a fill, a sapling's collider is no taller than it, and a hole or restore takes them", async () => {
  const world = await copyOf(SMALL);
  const pristine = await world.save();
  const land = world.heightAt(meadow.x, meadow.z);
  world.fill({ ...meadow, y: land + 10, size: [6, 2, 6] });
  const sapling = world.addScatter({ species: "oak", ...meadow, height: 0.8 });
  expect(sapling.position.y).toBeCloseTo(land + 11, 1);
  const hitAt = (up: number) =>
    world.raycast([meadow.x - 2, land + 11 + up, meadow.z], [1, 0, 0], 3, { scatter: true });
  expect([hitAt(0.5)?.object?.id, hitAt(1)]).toEqual([sapling.id, null]);
  world.dig({ ...meadow, radius: 3, depth: 1 });
  expect(idsIn(world, meadow, 1)).toEqual([sapling.id]);
  const rock = world.addScatter({ species: "boulder", x: meadow.x + 8, z: meadow.z });
  expect(rock).toMatchObject({ kind: "rock", rock: expect.any(String), size: expect.any(String) });
  world.removeScatter(sapling.id);
  world.restore({ ...meadow, radius: 12 });
  expect(await isSameSave(world, pristine)).toBe(true);
  const { id } = world.addScatter({ species: "oak", ...meadow });
  const hole = world.addFeature({ area: { ...meadow, radius: 4 }, hole: true });
  expect(idsIn(world, meadow, 1)).toEqual([]);
  world.removeFeature(hole);
  expect(idsIn(world, meadow, 1)).toContain(id);
});

test("planting and felling on one spot takes no more room, and a felled tree's id does not name the next", async () => {
  const world = await copyOf(SMALL);
  let last = 0;
  for (let k = 0; k < 50; k++) {
    const { id } = world.addScatter({ species: "birch", ...meadow });
    expect(world.removeScatter(last)).toBeNull();
    expect(world.removeScatter(id)?.id).toBe(id);
    last = id;
  }
  expect(groundOf(world).edits.planted.count).toBe(1);
});

test("bad paint and bad planting are refused by name, and change nothing", async () => {
  const world = await copyOf(SMALL);
  const heard = [];
  world.onEdit((edit) => heard.push(edit));
  const crowd = { x: meadow.x + 5, z: meadow.z };
  for (let k = 0; k < 16; k++) world.addScatter({ species: "shrub", ...crowd });
  const before = await world.save();
  const disc = { ...meadow, radius: 3 };
  const zigzag = Array.from({ length: 2501 }, (_, k) => [k & 1, 0]);
  const old = await copyOf({ ...SMALL, generator: 1 });
  for (const [action, message] of [
    [() => world.paint({ ...disc, layer: "lava" }), /paint\.layer is "lava", but must be one of "grass"/],
    [() => world.paint({ ...disc, layer: "toString" }), /paint\.layer is "toString"/],
    [() => world.paint(disc), /paint\.layer is missing/],
    [() => world.paint({ ...disc, layer: "dirt", opacity: 2 }), /paint\.opacity is 2/],
    [() => world.paint({ ...disc, radius: 300, layer: "dirt" }), /paint\.radius is 300/],
    [() => world.paint({ path: zigzag, width: 64, layer: "dirt" }), /paint has a path of 2501 points.*at most 2500/],
    [() => world.dig({ ...disc, depth: 1, keepScatter: "yes" }), /dig\.keepScatter is "yes"/],
    [
      () => world.addScatter({ ...meadow, species: "ent" }),
      /addScatter\.species is "ent", but must be one of "spruce"/,
    ],
    [() => world.addScatter({ ...meadow, species: "oak", height: 0 }), /addScatter\.height is 0/],
    [() => world.addScatter({ species: "oak", x: Number.NaN, z: 0 }), /addScatter\.x is NaN/],
    [() => world.addScatter({ ...meadow, species: "oak", id: 5 }), /addScatter\.id is not known/],
    [() => world.addScatter({ ...crowd, species: "oak" }), /addScatter is one too many: 16/],
    [() => world.applyEdit(heard[0]), /applyEdit\.id is \d+, which another object has/],
    [() => world.applyEdit({ ...heard[0], x: 0 }), /applyEdit\.id is \d+, which is no id of an object planted at/],
    [() => world.restoreScatter(-1), /restoreScatter\.id is -1/],
    [() => old.addScatter({ ...meadow, species: "conifer" }), /addScatter needs a table of species/],
  ])
    expect(thrown(action)).toMatchObject(code("invalid-argument", message));
  expect(heard).toHaveLength(16);
  expect(await isSameSave(world, before)).toBe(true);
});
