import type { World } from "terrane";
import { expect, test } from "vitest";
import { texelOf } from "../../src/meshing/bitmap.js";
import { buildChunkContents } from "../../src/meshing/chunk-contents.js";
import { CHUNK_TEXTURE_WIDTH, MAPS, NO_GRASS, PAINT_SIDE } from "../../src/meshing/layout.js";
import { groundOf } from "../support/internals.js";
import { copyOf, landPoints, SMALL } from "../support/worlds.js";

/** The middle of a finest chunk with level grass on deep soil. */
async function meadow() {
  const world = await copyOf(SMALL);
  const middles = landPoints(world, 300, "meadow").map(({ x, z }) => ({ x: (x & ~63) + 32, z: (z & ~63) + 32 }));
  const place = middles.find(({ x, z }) =>
    [-8, 0, 8].every((east) => {
      const { layer, soilDepth, normal, water } = world.surfaceAt(x + east, z);
      return layer === "grass" && soilDepth > 0.8 && soilDepth < 2.5 && normal.y > 0.98 && !water;
    }),
  )!;
  return { world, place };
}

/** What the finest chunk draws along a line east of its middle. */
function drawn(world: World, place: { x: number; z: number }) {
  const ground = groundOf(world);
  const { baked, bitmap, paintRow } = buildChunkContents(ground, {
    level: 0,
    x: place.x >> 6,
    z: place.z >> 6,
    contents: {},
  });
  const { width, texels } = baked.layers!;
  return {
    layerAt: (east: number) =>
      ground.generator.layers.names[texels[4 * (((width - 1) / 2) * width + ((32 + east) * (width - 1)) / 64)]],
    hasBlades: (east: number): boolean => {
      const texel = 4 * (CHUNK_TEXTURE_WIDTH * paintRow + 128 * PAINT_SIDE + 4 * (32 + east));
      const isCleared = paintRow > 0 && bitmap.texels[texel + 1] >= NO_GRASS;
      return !isCleared && bitmap.texels[texelOf(bitmap, MAPS.vegetation, 32 + Math.round(east), 32) + 1] > 100;
    },
  };
}

test("a pit's wall shows soil and then rock, however steep it is", async () => {
  const { world, place } = await meadow();
  const polygon = [
    [-6, -6],
    [6, -6],
    [6, 6],
    [-6, 6],
  ].map(([east, north]) => [place.x + east, place.z + north] as const);
  world.dig({ polygon, depth: 0.5, edge: 0 });
  expect([0, 5, 9].map(drawn(world, place).layerAt)).toEqual(["dirt", "dirt", "grass"]);
  world.dig({ polygon, depth: 5.5, edge: 0 });
  expect([0, 6.25, 7, 9].map(drawn(world, place).layerAt)).toEqual(["rock", "rock", "dirt", "grass"]);
});

test("blades go with the turf, return with painted grass, leave other paint, and ride with keepScatter", async () => {
  const { world, place } = await meadow();
  const blades = () => [0, 3, 8].map(drawn(world, place).hasBlades);
  expect(blades()).toEqual([true, true, true]);
  world.raise({ ...place, radius: 30, height: 1, keepScatter: true });
  expect(blades()).toEqual([true, true, true]);
  world.dig({ ...place, radius: 6, depth: 4, edge: 1 });
  expect(blades()).toEqual([false, false, true]);
  world.paint({ ...place, radius: 5, layer: "grass" });
  expect(blades()).toEqual([true, true, true]);
  world.paint({ ...place, radius: 1.5, layer: "gravel" });
  expect(blades()).toEqual([false, true, true]);
  expect([0, 3].map(drawn(world, place).layerAt)).toEqual(["gravel", "grass"]);
});
