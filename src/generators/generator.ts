import type { CommonLayers } from "../coarse/map.js";
import { Benches } from "../detail/benches.js";
import { GroundBounds } from "../detail/bounds.js";
import { clampToBounds } from "../detail/finishing.js";
import { riverGravels } from "../detail/gravels.js";
import type { LevelRules } from "../detail/levels.js";
import { Pyramid } from "../detail/pyramid.js";
import { RiverIndex } from "../detail/river-index.js";
import { Shores } from "../detail/shores.js";
import { VARIATION_WAVELENGTH } from "../detail/slow-fields.js";
import type { PatchSources } from "../detail/sources.js";
import { waterWindow } from "../detail/water.js";
import type { Biomes } from "../ecology/biomes.js";
import type { Cover } from "../ecology/cover.js";
import { GroundLayers } from "../ecology/layers.js";
import type { Scatter } from "../ecology/scatter.js";
import type { GroundSource } from "../ecology/site.js";
import { Caves } from "../geology/caves/caves.js";
import { Deposits } from "../geology/deposits.js";
import { Strata } from "../geology/strata.js";
import type { GeologyTables } from "../geology/tables.js";
import type { Steps } from "../math/steps.js";
import { bilinear } from "../math/grid.js";
import { Noise4 } from "../math/hash.js";
import { forkRandom } from "../math/random.js";
import { assertLayers, type Recipe, tablesOf } from "./recipe.js";
import type { WorldData } from "./settings.js";

/** A recipe applied to one coarse world: the unedited ground, and what lies in it and grows on it. */
export interface Generator extends GroundSource {
  readonly coarse: WorldData;
  readonly tables: GeologyTables;
  readonly strata: Strata;
  readonly deposits: Deposits;
  readonly caves: Caves;
  readonly bounds: GroundBounds;
  readonly biomes: Biomes;
  readonly cover: Cover;
  readonly layers: GroundLayers;
  readonly scatter: Scatter;
  readonly cache: { readonly bytes: number; clear(): void };
}

/** It can pause after each table that goes over the whole map. */
export function* generatorOf<Rules extends LevelRules, Layers extends CommonLayers>(
  recipe: Recipe<Rules, Layers>,
  coarse: WorldData,
  cacheBytes: number,
): Steps<Generator> {
  const { map, settings } = coarse;
  const { seed } = settings;
  assertLayers<Layers>(coarse, recipe.layers);
  const random = forkRandom(seed, "detail");
  const { geology: tables, ecology, biomes } = tablesOf(recipe, coarse);
  const strata = new Strata(seed, coarse, tables);
  yield;
  const bounds = yield* GroundBounds.of(coarse);
  yield;
  const rivers = new RiverIndex(coarse);
  yield;
  const shores = new Shores(coarse);
  yield;
  const sources: PatchSources<Layers> = {
    coarse,
    strata,
    bounds,
    key: random.int32(),
    benches: new Benches(strata),
    rivers,
    shores,
    variation: new Noise4(random.int32(), VARIATION_WAVELENGTH),
  };
  const pyramid = new Pyramid(
    sources,
    {
      levels: recipe.levels,
      steps: [...recipe.patchSteps(coarse), clampToBounds],
      drainedAreaAt: (cell) => recipe.drainedAreaAt(sources.coarse.map.layers, cell),
    },
    cacheBytes,
  );
  const gravels = () => riverGravels(coarse, sources.shores);
  const deposits = new Deposits(seed, { strata, tables, bounds, size: settings.size, gravels });
  let cover: Cover | undefined;
  return {
    coarse,
    tables,
    strata,
    bounds,
    biomes,
    // Its tables take a few milliseconds to make, and many threads never need them.
    get cover() {
      return (cover ??= recipe.cover(coarse, biomes));
    },
    layers: new GroundLayers(ecology, recipe.ecology),
    scatter: recipe.scatter(ecology, recipe.ecology, settings),
    deposits,
    caves: new Caves(seed, {
      abundance: recipe.hasCaves ? (settings.geology.caves ?? 1) : 0,
      tables,
      deposits,
      bounds,
      makeStrata: () => new Strata(seed, coarse, tables),
      elevationAt: (x, z) => bilinear(map, map.layers.elevation, x, z),
      maturityAt: (x, z) => bilinear(map, map.layers.maturity, x, z),
      heights: (level, column, row, side) => pyramid.window({ level, column, row, side }, ["height"]).height,
      waterLevels: (...request) => waterWindow(sources, ...request).level,
    }),
    window: (...request) => pyramid.window(...request),
    water: (...request) => waterWindow(sources, ...request),
    cache: pyramid.cache,
  };
}
