import { scaleOf } from "../coarse/settings.js";
import { type CoarseWorld, POINT_STRIDE, POINT_WIDTH, POINT_X, POINT_Z } from "../coarse/world.js";
import { nearestIndex, xOf, zOf } from "../math/grid.js";
import type { Random } from "../math/random.js";
import type { Biomes, Habitat } from "./biomes.js";

/** Fills the layer biome. */
export function biomesStage({ map, rivers, settings }: CoarseWorld, _: Random, { biomes }: { biomes: Biomes }): void {
  const { elevation, temperature, rainfall, lake, biome } = map.layers;
  const ids = new Map(biomes.names.map((name, id) => [name, id]));
  const side = map.resolution;
  const onRiver = new Uint8Array(biome.length);
  for (let k = 0; k < rivers.points.length; k += POINT_STRIDE) {
    // The banks of a brook are too narrow to give a whole cell its name.
    if (rivers.points[k + POINT_WIDTH] * 16 < map.cellSize) continue;
    onRiver[nearestIndex(map, rivers.points[k + POINT_X], rivers.points[k + POINT_Z])] = 1;
  }
  const beachTop = 2 + 4 * scaleOf(settings.size).vertical;
  const habitat: Habitat = {
    temperature: 0,
    rainfall: 0,
    elevation: 0,
    slope: 0,
    water: null,
    beside: null,
  };
  for (let i = 0; i < biome.length; i++) {
    habitat.temperature = temperature[i];
    habitat.rainfall = rainfall[i];
    habitat.elevation = elevation[i];
    habitat.water = lake[i] ? "lake" : elevation[i] < 0 ? "sea" : null;
    if (!habitat.water && i >= side && i < biome.length - side) {
      const lowest = Math.min(elevation[i + 1], elevation[i - 1], elevation[i + side], elevation[i - side]);
      const byLake = lake[i + 1] + lake[i - 1] + lake[i + side] + lake[i - side] > 0;
      habitat.slope = (elevation[i] - Math.max(lowest, 0)) / map.cellSize;
      habitat.beside = lowest < 0 && elevation[i] < beachTop ? "sea" : onRiver[i] ? "river" : byLake ? "lake" : null;
    }
    const name = biomes.classify(habitat, xOf(map, i), zOf(map, i));
    // Most cells are as the one before, which spares the lookup.
    biome[i] = i > 0 && biomes.names[biome[i - 1]] === name ? biome[i - 1] : (ids.get(name) ?? 0);
  }
}
