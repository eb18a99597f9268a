import type { CoarseWorld } from "../coarse/world.js";
import { Benches } from "../detail/benches.js";
import { GroundBounds } from "../detail/bounds.js";
import { CHARACTER_WAVELENGTH } from "../detail/character.js";
import { duneWindOf } from "../detail/dissection.js";
import { riverGravels } from "../detail/gravels.js";
import { Pyramid } from "../detail/pyramid.js";
import { RiverIndex } from "../detail/river-index.js";
import { Shores } from "../detail/shores.js";
import type { PatchSources } from "../detail/sources.js";
import { waterWindow } from "../detail/water.js";
import type { Biomes } from "../ecology/biomes.js";
import type { Cover } from "../ecology/cover.js";
import { Layers } from "../ecology/layers.js";
import type { Scatter } from "../ecology/scatter.js";
import type { GroundSource } from "../ecology/site.js";
import { Caves } from "../geology/caves/caves.js";
import { bilinear } from "../math/grid.js";
import { Deposits } from "../geology/deposits.js";
import { Strata } from "../geology/strata.js";
import type { GeologyTables } from "../geology/tables.js";
import { NoiseQuartet } from "../math/hash.js";
import { forkRandom } from "../math/random.js";
import { tablesOf } from "./recipe.js";
import { RECIPES } from "./versions.js";

/** A recipe at work on one coarse world: the unedited ground, and what lies in it and grows on it. */
export interface Generator extends GroundSource {
  readonly coarse: CoarseWorld;
  readonly tables: GeologyTables;
  readonly strata: Strata;
  readonly deposits: Deposits;
  readonly caves: Caves;
  readonly bounds: GroundBounds;
  readonly biomes: Biomes;
  readonly cover: Cover;
  readonly layers: Layers;
  readonly scatter: Scatter;
  readonly cache: { readonly bytes: number; clear(): void };
}

export function openGenerator(coarse: CoarseWorld, cacheBytes: number): Generator {
  const {
    map,
    settings: { seed },
  } = coarse;
  const recipe = RECIPES[coarse.settings.generator];
  const random = forkRandom(seed, "detail");
  const { geology: tables, ecology, biomes } = tablesOf(recipe, coarse);
  const strata = new Strata(seed, coarse, tables);
  const bounds = new GroundBounds(coarse);
  const sources: PatchSources = {
    coarse,
    strata,
    bounds,
    levels: recipe.levels,
    key: random.int32(),
    benches: new Benches(strata),
    rivers: new RiverIndex(coarse),
    shores: new Shores(coarse),
    character: new NoiseQuartet(random.int32(), CHARACTER_WAVELENGTH),
    duneWind: duneWindOf(map),
  };
  const pyramid = new Pyramid(sources, recipe.patchSteps, cacheBytes);
  const gravels = () => riverGravels(coarse, sources.shores);
  const deposits = new Deposits(seed, { strata, tables, bounds, size: coarse.settings.size, gravels });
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
    layers: new Layers(ecology, recipe.ecology),
    scatter: recipe.scatter(ecology, coarse.settings),
    deposits,
    caves: new Caves(seed, {
      abundance: recipe.hasCaves ? (coarse.settings.geology.caves ?? 1) : 0,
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
