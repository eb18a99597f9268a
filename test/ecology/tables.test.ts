import {
  BIOME_NAMES,
  createWorld,
  type EcologyOptions,
  loadWorld,
  type ScatterObject,
  type Where,
  type World,
} from "terrane";
import { drawMap } from "terrane/maps";
import { describe, expect, test } from "vitest";
import { OBJECT_FLOATS } from "../../src/adapter.js";
import { scatterCell } from "../../src/ecology/scatter-id.js";
import { buildChunkContents } from "../../src/meshing/chunk-contents.js";
import { groundOf } from "../support/internals.js";
import { code, landPoints, randomFor, sharedWorld, SMALL, thrown } from "../support/worlds.js";

const BASE = { ...SMALL, size: 8192, resolution: 64 } as const;
const worldWith = (ecology: EcologyOptions, more = {}) => createWorld({ ...BASE, ecology, workers: 0, ...more });
const around = (world: World, places: { x: number; z: number }[], radius: number): ScatterObject[] =>
  places.flatMap(({ x, z }) => world.findScatter({ x, z, radius }));
// Small discs, each within one tile, meet the most thickets and gaps for the least ground made.
const inTiles = (places: { x: number; z: number }[]) =>
  places.map(({ x, z }) => ({ x: 64 * Math.floor(x / 64) + 32, z: 64 * Math.floor(z / 64) + 32 }));
const bush = { kind: "bush", perHectare: 300, height: [0.1, 0.3] } as const;

/** By what `surfaceAt` says, and nothing else. */
function holds(world: World, where: Where, x: number, z: number, slack = 0): boolean {
  const surface = world.surfaceAt(x, z);
  const measures = { ...surface, slope: (Math.acos(surface.normal.y) * 180) / Math.PI };
  const names = { biomes: surface.biome, rocks: surface.rock, layers: surface.layer };
  return (
    (["slope", "height", "temperature", "rainfall", "soilDepth"] as const).every(
      (key) => !where[key] || (measures[key] >= where[key][0] - slack && measures[key] <= where[key].at(-1)! + slack),
    ) &&
    (["biomes", "rocks", "layers"] as const).every((key) => !where[key] || where[key].includes(names[key])) &&
    (!where.signs || where.signs.some((name) => name === surface.sign?.ore || name === surface.sign?.kind))
  );
}

describe("64 species with random rules", async () => {
  const plain = await sharedWorld(BASE);
  const random = randomFor("species");
  const places = inTiles(landPoints(plain, 24, "species"));
  const surfaces = places.map(({ x, z }) => plain.surfaceAt(x, z));
  const species = Object.fromEntries(
    Array.from({ length: 64 }, (_, k) => {
      const like = surfaces[k % surfaces.length];
      const about = (value: number, spread: number) => [
        value - random.range(spread / 3, spread),
        value + random.range(spread / 3, spread),
      ];
      const rules = Object.entries({
        slope: about((Math.acos(like.normal.y) * 180) / Math.PI, 10),
        height: about(like.height, 30),
        temperature: about(like.temperature, 0.3),
        rainfall: about(like.rainfall, 60),
        soilDepth: about(like.soilDepth, 0.4),
        biomes: [like.biome],
        rocks: [like.rock],
        layers: [like.layer],
      });
      const where = Object.fromEntries(rules.filter((_, rule) => rule === k % 8 || random.float() < 0.2)) as Where;
      const kind = (["bush", "conifer", "rock", "palm"] as const)[k % 4];
      return [
        `own-${k}`,
        {
          kind,
          perHectare: random.range(60, 120),
          height: [1 + k / 8, 2 + k / 4],
          solidRadius: k / 100,
          clumping: random.float() / 2,
          where,
        } as const,
      ];
    }),
  );
  const world = await sharedWorld({ ...BASE, ecology: { species } });
  const objects = around(world, places, 31);

  test("each object obeys its species, built in or not, and has an id of its own", () => {
    const rows = world.ecology!.species;
    expect(new Set(objects.map((object) => object.species).filter((name) => name in species)).size).toBeGreaterThan(60);
    expect(new Set(objects.map(({ id }) => id)).size).toBe(objects.length);
    const breaking = objects.filter(({ id, species: name, kind, height, solidRadius, position: { x, z } }) => {
      const row = rows[name];
      return (
        !holds(world, row.where, x, z, 1e-3) ||
        kind !== row.kind ||
        height < row.height[0] ||
        height > row.height[1] ||
        Math.abs(solidRadius - (row.solidRadius * height) / row.height[1]) > 1e-9 ||
        scatterCell(id).x !== Math.floor(x) ||
        scatterCell(id).z !== Math.floor(z)
      );
    });
    expect(breaking.slice(0, 3)).toEqual([]);
  });

  test("adding them moves nothing else", () => {
    expect(objects.filter((object) => !(object.species in species))).toEqual(around(plain, places, 31));
    expect(places.map(({ x, z }) => world.surfaceAt(x, z))).toEqual(surfaces);
  });

  test("a client, a server with its keys in another order, and a reloaded save agree, also on what was felled", async () => {
    const client = await createWorld({ ...BASE, ecology: { species }, workers: 1 });
    const server = await worldWith({ species: Object.fromEntries(Object.entries(species).reverse()) });
    client.onEdit((edit) => server.applyEdit(JSON.parse(JSON.stringify(edit))));
    const felled = objects.filter((object) => object.species in species).filter((_, k) => k % 40 === 0);
    for (const { id } of felled) client.removeScatter(id);
    const loaded = await loadWorld(await client.save(), { workers: 0 });
    const left = objects.filter((object) => !felled.includes(object));
    for (const copy of [client, server, loaded]) expect(around(copy, places, 31)).toEqual(left);
    expect(loaded.ecology).toEqual(client.ecology);
    expect(await server.save()).toEqual(await client.save());
    const [x, z] = [places[0].x, places[0].z].map((metres) => Math.floor(metres / 64));
    const drawn =
      buildChunkContents(groundOf(loaded), { level: 0, x, z, contents: { lastScatterLevel: 0 } }).objects.length /
      OBJECT_FLOATS;
    const isOnTile = ({ position }: ScatterObject) =>
      Math.floor(position.x / 64) === x && Math.floor(position.z / 64) === z;
    expect(drawn).toBe(client.findScatter({ x: 64 * x + 32, z: 64 * z + 32, radius: 46 }).filter(isOnTile).length);
    client.dispose();
  });
});

test("density is within 15% of what was asked, over the ground where the rules hold", async () => {
  const asked = [
    { perHectare: 12, clumping: 0, where: {} },
    { perHectare: 40, clumping: 0.8, where: {} },
    { perHectare: 333, clumping: 1, where: { slope: [0, 14] } },
    { perHectare: 700, clumping: 0.3, where: { soilDepth: [0.8, Number.POSITIVE_INFINITY] } },
    { perHectare: 2500, clumping: 1, where: { slope: [25, 32] } },
  ] as const;
  const world = await worldWith({
    species: Object.fromEntries(asked.map((row, k) => [`own-${k}`, { ...bush, ...row }])),
  });
  const places = inTiles(landPoints(world, 200, "density"));
  const radius = 31;
  const objects = around(world, places, radius);
  const random = randomFor("area");
  const samples = places.flatMap(({ x, z }) =>
    Array.from({ length: 30 }, () => {
      const away = radius * Math.sqrt(random.float());
      const turn = random.range(0, 2 * Math.PI);
      return { x: x + away * Math.cos(turn), z: z + away * Math.sin(turn) };
    }),
  );
  asked.forEach(({ perHectare, where }, k) => {
    const suited = samples.filter(({ x, z }) => !world.surfaceAt(x, z).water && holds(world, where, x, z));
    const hectares = ((places.length * Math.PI * radius * radius) / 10_000) * (suited.length / samples.length);
    const count = objects.filter(({ species }) => species === `own-${k}`).length;
    console.info(`${perHectare} a hectare asked, ${(count / hectares).toFixed(1)} found`);
    expect(count).toBeGreaterThan(300);
    expect(Math.abs(count / hectares / perHectare - 1)).toBeLessThan(0.15);
  });
});

test("a species can follow ore, stand in water, or stop a ray high above the ground", async () => {
  const world = await worldWith({
    species: {
      marker: { ...bush, perHectare: 900, where: { signs: ["stain"] } },
      kelp: { ...bush, where: { waters: ["sea"], aboveWater: [-9, -2] } },
      mast: { kind: "conifer", perHectare: 5, height: [95, 100], solidRadius: 2.5 },
    },
  });
  const [x, , z] = world.spawnPoint();
  const shallow = landPoints(world, 4, "ore")
    .flatMap((place) => world.findDeposits({ ...place, radius: 1200 }))
    .map(({ position }) => position)
    .filter((at) => world.surfaceAt(at.x, at.z).sign?.kind === "stain");
  const markers = around(world, shallow.slice(0, 5), 60).filter(({ species }) => species === "marker");
  expect(markers.length).toBeGreaterThan(20);
  for (const { position } of markers) expect(world.surfaceAt(position.x, position.z).sign?.kind).toBe("stain");

  const mouths = world.rivers
    .filter(({ mouth }) => mouth === "sea")
    .slice(0, 4)
    .map(({ points }) => points.at(-1)!);
  const kelp = around(world, mouths, 150).filter(({ species }) => species === "kelp");
  expect(kelp.length).toBeGreaterThan(20);
  for (const { position } of kelp) expect(Math.abs(position.y + 5.5)).toBeLessThanOrEqual(3.5);

  const mast = world.findScatter({ x, z, radius: 100 }).find(({ species }) => species === "mast")!;
  const from = { ...mast.position, x: mast.position.x - 6, y: mast.position.y + 62 };
  expect(world.raycast(from, { x: 1, y: 0, z: 0 }, 10, { scatter: true })?.object).toEqual(mast);
});

test("a built-in species can be changed or dropped, and no other moves", async () => {
  const plain = await sharedWorld(BASE);
  const world = await worldWith({ species: { oak: false, birch: { height: [30, 31] } } });
  const places = inTiles(landPoints(plain, 20, "changed"));
  const [before, after] = [plain, world].map((each) => around(each, places, 31));
  const only = (objects: ScatterObject[], ...names: string[]) =>
    objects.filter(({ species }) => names.includes(species));
  expect([only(before, "oak").length > 20, only(after, "oak").length]).toEqual([true, 0]);
  expect(only(after, "birch").map(({ id, height }) => [id, height >= 30])).toEqual(
    only(before, "birch").map(({ id }) => [id, true]),
  );
  const rest = Object.keys(plain.ecology!.species).filter((name) => name !== "oak" && name !== "birch");
  expect(only(after, ...rest)).toEqual(only(before, ...rest));
});

test("every built-in species grows somewhere in a world that runs from the tundra to the rainforest", async () => {
  const world = await createWorld({ ...BASE, size: 32768, climate: { latitude: [5, 68], wetness: 1.2 }, workers: 0 });
  const { elevation } = world.map.layers;
  const shores = landPoints(world, 60, "shores", (cell) =>
    [-1, 1, -128, 128].some((step) => elevation[cell + step] < 0),
  );
  const tropicalMouths = world.rivers
    .flatMap(({ points, mouth }) => (mouth === "sea" ? points.filter(({ y }) => y === 0).slice(0, 1) : []))
    .toSorted((a, b) => a.z - b.z);
  shores.push(...tropicalMouths.slice(0, 6));
  const banks = world.rivers.slice(0, 20).flatMap(({ points }) => [points[points.length >> 2], points.at(-1)!]);
  const met = new Set(
    around(world, inTiles([...landPoints(world, 120, "all"), ...shores, ...banks]), 31).map(({ species }) => species),
  );
  // A species of a rare climate is looked for where the map has that climate.
  const growsInItsClimate = (name: string): boolean => {
    const { where } = world.ecology!.species[name];
    const suits = (cell: number) =>
      (["temperature", "rainfall"] as const).every((key) => {
        const value = world.map.layers[key][cell];
        return !where[key] || (value > where[key][0] && value < where[key].at(-1)!);
      });
    return inTiles(landPoints(world, 60, name, suits)).some((place) =>
      around(world, [place], 31).some(({ species }) => species === name),
    );
  };
  expect(Object.keys(world.ecology!.species).filter((name) => !met.has(name) && !growsInItsClimate(name))).toEqual([]);
  expect(met.size).toBeGreaterThanOrEqual(16);
});

describe("biomes and layers", async () => {
  const plain = await sharedWorld(BASE);
  const places = landPoints(plain, 150, "biomes");
  const before = places.map(({ x, z }) => plain.surfaceAt(x, z));
  const commonest = (names: string[]) =>
    names.toSorted((a, b) => names.filter((name) => name === b).length - names.filter((name) => name === a).length)[0];

  test("a new biome lies where its rule holds, with its own layer and no trees, in queries, the map and a save", async () => {
    const where = { height: [10, 200], rocks: [commonest(before.map(({ rock }) => rock))] } as const;
    const made = await worldWith({
      biomes: { "ash-waste": { color: [251, 3, 250], layer: "ash", where } },
      layers: { ash: { color: [70, 68, 66] } },
    });
    const world = await loadWorld(await made.save(), { workers: 0 });
    const isAsh = places.map(
      ({ x, z }, k) => holds(plain, where, x, z) && (before[k].water?.kind ?? "river") === "river",
    );
    expect(isAsh.filter(Boolean).length).toBeGreaterThan(8);
    places.forEach(({ x, z }, k) => {
      // Cover is known at whole metres, so within one of the border it may be that of the other side.
      const isAtBorder = holds(plain, where, Math.floor(x), Math.floor(z)) !== holds(plain, where, x, z);
      const layer = isAsh[k] ? "ash" : isAtBorder ? expect.any(String) : before[k].layer;
      expect(world.surfaceAt(x, z)).toEqual({ ...before[k], biome: isAsh[k] ? "ash-waste" : before[k].biome, layer });
    });
    const inside = (each: World) =>
      around(each, places.filter((_, k) => isAsh[k]).slice(0, 12), 40).filter(
        ({ height, position }) => height > 5 && holds(plain, where, position.x, position.z),
      );
    expect(inside(world).length).toBeLessThan(inside(plain).length / 5);
    expect(world.map.layers.biome.includes(BIOME_NAMES.length)).toBe(true);
    const { legend } = await drawMap(world, { layer: "biomes", width: 128 });
    expect(legend).toContainEqual(
      expect.objectContaining({ label: expect.stringMatching(/ash.waste/), color: [251, 3, 250] }),
    );
  });

  test("a dropped biome or layer gives way to another, and a changed biome keeps its place", async () => {
    const dropped = commonest(before.map(({ biome }) => biome));
    const changed = commonest(before.map(({ biome }) => biome).filter((biome) => biome !== dropped));
    const world = await worldWith({
      biomes: { [dropped]: false, [changed]: { layer: "sand" } },
      layers: { grass: false, litter: false },
    });
    places.forEach(({ x, z }, k) => {
      const { biome, layer } = world.surfaceAt(x, z);
      expect(biome === before[k].biome).toBe(before[k].biome !== dropped);
      expect(["grass", "litter"]).not.toContain(layer);
    });
    expect(
      places.filter(({ x, z }, k) => before[k].biome === changed && world.surfaceAt(x, z).layer === "sand").length,
    ).toBeGreaterThan(5);
    expect(thrown(() => world.addFeature({ area: { x: 0, z: 0, radius: 5 }, paint: "grass" }))).toMatchObject(
      code("invalid-argument", /paint is "grass"/),
    );
  });

  test("sixteen new layers each lie in their own band, and one more only where it is painted", async () => {
    const bands = Array.from({ length: 16 }, (_, k) => [
      `band-${k}`,
      { color: [k, 0, 0], where: { height: [10 * k, 10 * k + 10] } },
    ]);
    const world = await worldWith({
      layers: { ...Object.fromEntries(bands), cobbles: { color: [120, 120, 120], grain: "cobbles" } },
    });
    world.addFeature({ area: { ...places[0], radius: 3 }, paint: "cobbles" });
    const loaded = await loadWorld(await world.save(), { workers: 0 });
    const expected = before.map(({ height, layer }, k) =>
      k === 0 ? "cobbles" : height >= 0 && height < 160 ? `band-${Math.floor(height / 10)}` : layer,
    );
    expect(new Set(expected).size).toBeGreaterThan(16);
    expect(places.map(({ x, z }) => loaded.surfaceAt(x, z).layer)).toEqual(expected);
  });
});

const many = (count: number, row: object) =>
  Object.fromEntries(Array.from({ length: count }, (_, k) => [`own-${k}`, row]));

test.each<[object, RegExp]>([
  [{ species: { moss: { kind: "bush", height: [1, 2] } } }, /species\.moss\.perHectare is missing/],
  [{ species: { moss: { ...bush, kind: "shrubbery" } } }, /moss\.kind is "shrubbery"/],
  [{ species: { moss: { ...bush, perHectare: 2501 } } }, /perHectare is 2501.*0 to 2500/],
  [{ species: { moss: { ...bush, height: [2, 1] } } }, /height is \[2, 1\]/],
  [{ species: { moss: { ...bush, where: { slope: [30, 10] } } } }, /where\.slope is \[30, 10\].*rising/],
  [{ species: { moss: { ...bush, where: { height: [0, Number.NaN] } } } }, /where\.height is \[0, NaN\]/],
  [{ species: { moss: { ...bush, where: { slop: [0, 10] } } } }, /slop is not known. Did you mean slope/],
  [{ species: { moss: { ...bush, where: { biomes: ["jungle"] } } } }, /where\.biomes names "jungle"/],
  [
    { species: { moss: { ...bush, where: { layers: ["litter"] } } }, layers: { litter: false } },
    /where\.layers names "litter"/,
  ],
  [{ species: { oke: false } }, /species names "oke"/],
  [{ species: { constructor: bush } }, /options\.ecology\.species/],
  [{ species: many(128, bush) }, /at most 128/],
  [{ biomes: { waste: { color: [1, 2, 3] } } }, /waste\.where is missing/],
  [{ biomes: { waste: { color: [1, 2, 3], where: { trees: [0, 1] } } } }, /where\.trees is not known/],
  [{ biomes: { tundra: { layer: "lichen" } } }, /tundra\.layer names "lichen"/],
  [{ biomes: { ocean: false } }, /ocean is false, but it cannot be dropped/],
  [{ layers: { dirt: false } }, /dirt is false, but it cannot be dropped/],
  [{ layers: { ash: { color: [1, 2, 3], where: { layers: ["grass"] } } } }, /where\.layers is not known/],
  [{ layers: many(23, { color: [1, 2, 3] }) }, /at most 32/],
  [{ layers: many(21, { color: [1, 2, 3], where: {} }) }, /at most 24/],
])("bad tables are refused: %#", async (ecology, message) => {
  await expect(worldWith(ecology)).rejects.toMatchObject(code("invalid-option", message));
});

test("generator 1 has no tables, and says so", async () => {
  await expect(createWorld({ ecology: {} })).rejects.toMatchObject(code("invalid-option", /ecology needs generator 2/));
  const world = await sharedWorld({ ...BASE, generator: 1 });
  const objects = around(world, landPoints(world, 5), 40);
  expect([world.ecology, objects.length > 0, objects.every(({ kind, species }) => kind === species)]).toEqual([
    null,
    true,
    true,
  ]);
});
