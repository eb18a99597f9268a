import { describe, expect, test } from "vitest";
import { bakeDetail, buildChunkContents } from "../../src/meshing/chunk-contents.js";
import { groundOf } from "../support/internals.js";
import { copyOf, landPoints, randomFor, sharedWorld, SMALL } from "../support/worlds.js";

const requestAt = (level, { x, z }) => ({
  level,
  x: Math.floor(x / (64 << level)),
  z: Math.floor(z / (64 << level)),
  contents: {},
});
const bakedAt = (world, level, place) => buildChunkContents(groundOf(world), requestAt(level, place)).baked;
const texelOf = ({ texels, width }, column, row) => [...texels.subarray(4 * (row * width + column)).subarray(0, 4)];
/** The texel of a finest chunk's map that lies nearest a place. */
const texelAt = (map, { x, z }) =>
  texelOf(
    map,
    ...([x, z].map((metres) => Math.round((metres / 64 - Math.floor(metres / 64)) * (map.width - 1))) as [
      number,
      number,
    ]),
  );

test("the map of layers names the layer that surfaceAt does, and the normal map has its normal", async () => {
  const world = await sharedWorld(SMALL);
  const names = Object.keys(world.ecology.layers);
  const random = randomFor("texels");
  const seen = new Set<string>();
  const matches: boolean[] = [];
  const alignments: number[] = [];
  for (const place of landPoints(world, 40, "bake")) {
    const { layers, normal } = bakedAt(world, 0, place);
    for (let k = 0; k < 25; k++) {
      const [x, z] = [place.x, place.z].map((metres) => 64 * Math.floor(metres / 64) + Math.floor(random.range(0, 64)));
      const surface = world.surfaceAt(x, z);
      const [first, second] = texelAt(layers, { x, z });
      seen.add(names[first]);
      matches.push([names[first], names[second]].includes(surface.layer));
      const [east, up, north] = texelAt(normal, { x, z }).map((byte) => byte / 127.5 - 1);
      alignments.push(east * surface.normal.x + up * surface.normal.y + north * surface.normal.z);
    }
  }
  expect(seen.size).toBeGreaterThanOrEqual(4);
  // Noise frays the edges between layers in the picture, and not in queries.
  expect(matches.filter(Boolean).length / matches.length).toBeGreaterThan(0.95);
  expect(alignments.toSorted((a, b) => a - b)[alignments.length / 50]).toBeGreaterThan(0.96);
});

describe.each([
  ["a finest chunk", 0, 0],
  ["a coarse chunk", 3, 0],
  ["its finer maps", 3, 2],
])("%s", (_, level, extraLevels) => {
  test("has the same colours and normals along an edge as its neighbour", async () => {
    const world = await sharedWorld(SMALL);
    const bake = (request) =>
      extraLevels > 0
        ? bakeDetail(groundOf(world), { ...request, extraLevels, withLayers: false })
        : buildChunkContents(groundOf(world), request).baked;
    const across: number[] = [];
    const within: number[] = [];
    for (const place of landPoints(world, 4, "edges")) {
      const request = requestAt(level, place);
      const here = bake(request);
      const east = bake({ ...request, x: request.x + 1 });
      for (const name of ["color", "normal"]) {
        const last = here[name].width - 1;
        const gap = (a, b) => Math.max(...[0, 1, 2].map((k) => Math.abs(a[k] - b[k])));
        for (let row = 0; row <= last; row++) {
          across.push(gap(texelOf(here[name], last, row), texelOf(east[name], 0, row)));
          within.push(gap(texelOf(here[name], last, row), texelOf(here[name], last - 1, row)));
        }
      }
    }
    const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
    expect(mean(within)).toBeGreaterThan(2);
    expect(mean(across)).toBeLessThan(0.3);
  });
});

test("paint shows in its own colour and layer, with a sharp edge, and changes nothing beside it", async () => {
  const [x, , z] = (await sharedWorld(SMALL)).spawnPoint().map((metres) => 64 * Math.floor(metres / 64) + 32);
  const world = await copyOf(SMALL);
  const snow = Object.keys(world.ecology.layers).indexOf("snow");
  const bare = bakedAt(world, 0, { x, z });
  world.addFeature({ area: { x, z, radius: 5 }, paint: "snow" });
  const { color, layers } = bakedAt(world, 0, { x, z });
  expect(texelAt(layers, { x: x + 4.5, z })[0]).toBe(snow);
  expect(Math.min(...texelAt(color, { x: x + 4.5, z }).slice(0, 3))).toBeGreaterThan(200);
  expect(texelAt(layers, { x: x + 5.5, z }).slice(0, 2)).not.toContain(snow);
  const [before, after] = [bare.color, color].map((map) => texelAt(map, { x: x + 20, z }));
  for (let k = 0; k < 3; k++) expect(Math.abs(before[k] - after[k])).toBeLessThan(16);
  // A chunk that is seen from afar still has it.
  const far = bakedAt(world, 2, { x, z }).layers;
  expect(far.texels.filter((byte, i) => i % 4 === 0 && byte === snow).length).toBeGreaterThan(10);
});

test("far woods take the colour of a game's own trees", async () => {
  const world = await sharedWorld(SMALL);
  const [place] = landPoints(world, 12, "woods").filter(({ x, z }) => world.surfaceAt(x, z).biome.includes("forest"));
  const redShare = (contents) => {
    const { texels } = buildChunkContents(groundOf(world), { ...requestAt(4, place), contents }).baked.color;
    return texels.filter((red, i) => i % 4 === 0 && red > 2 * texels[i + 1]).length / (texels.length / 4);
  };
  const canopies = { conifers: [0.5, 0, 0, 1], broadleaves: [0.5, 0, 0, 1] };
  expect(redShare({ lastTreeLevel: 3, canopies })).toBeGreaterThan(0.1);
  expect(redShare({ lastTreeLevel: 3 })).toBeLessThan(0.01);
  expect(redShare({ lastTreeLevel: 6, canopies })).toBeLessThan(0.01);
});

test.each([1, 4])(
  "at level %i, finer maps are the same from the chunk's own survey as from a new one",
  async (level) => {
    const world = await copyOf(SMALL);
    const [place] = landPoints(world, 1);
    world.addFeature({ area: { ...place, radius: 30 }, paint: "sand" });
    const contents = { lastScatterLevel: 4, lastTreeLevel: 4, withSurvey: true };
    const request = { ...requestAt(level, place), contents, extraLevels: 2, withLayers: true };
    const { survey } = buildChunkContents(groundOf(world), request);
    const anew = bakeDetail(groundOf(world), request);
    expect(survey.paint).not.toBeNull();
    // Another chunk overwrites the kernels' memory.
    buildChunkContents(groundOf(world), { ...request, x: request.x + 1 });
    const { color, normal, layers } = bakeDetail(groundOf(world), { ...request, survey });
    for (const [map, other] of [
      [color, anew.color],
      [normal, anew.normal],
      [layers, anew.layers],
    ])
      expect(map.texels.findIndex((byte, i) => byte !== other.texels[i])).toBe(-1);
  },
);
