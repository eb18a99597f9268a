import type { CoarseWorld } from "../coarse/world.js";
import { Deposits } from "../geology/deposits.js";
import { Strata } from "../geology/strata.js";
import { type GeologyTables, geologyTables } from "../geology/tables.js";
import type { Allocator } from "../math/arena.js";
import { NoiseQuartet } from "../math/hash.js";
import { forkRandom } from "../math/random.js";
import { Benches } from "./benches.js";
import { GroundBounds } from "./bounds.js";
import { CHARACTER_WAVELENGTH } from "./character.js";
import { riverGravels } from "./gravels.js";
import type { Terrain } from "./patch.js";
import { Pyramid } from "./pyramid.js";
import { RiverIndex } from "./river-index.js";
import { Shores } from "./shores.js";
import { type WaterWindow, waterWindow } from "./water.js";
import type { GroundField, GroundWindow, Region } from "./window.js";

/**
 * The rules that turn a coarse world into ground, rock and ore. A save names its version, and must give the same
 * answers for ever: to change the rules, add a version to `GENERATORS` and leave the old one as it is.
 */
export interface Generator {
  readonly version: number;
  readonly coarse: CoarseWorld;
  readonly tables: GeologyTables;
  readonly strata: Strata;
  readonly deposits: Deposits;
  readonly bounds: GroundBounds;
  /** The unedited ground. Fields that are not listed are empty. */
  window(region: Region, fields?: readonly GroundField[], memory?: Allocator): GroundWindow;
  water(x: number, z: number, spacing: number, side: number, reach: number, memory?: Allocator): WaterWindow;
  readonly cache: { readonly bytes: number; clear(): void };
}

function firstGenerator(coarse: CoarseWorld, cacheBytes: number): Generator {
  const { seed, geology } = coarse.settings;
  const random = forkRandom(seed, "detail");
  const tables = geologyTables(geology);
  const strata = new Strata(seed, coarse, tables);
  const bounds = new GroundBounds(coarse);
  const terrain: Terrain = {
    coarse,
    strata,
    bounds,
    key: random.int32(),
    benches: new Benches(strata),
    rivers: new RiverIndex(coarse),
    shores: new Shores(coarse),
    character: new NoiseQuartet(random.int32(), CHARACTER_WAVELENGTH),
  };
  const pyramid = new Pyramid(terrain, cacheBytes);
  return {
    version: 1,
    coarse,
    tables,
    strata,
    bounds,
    deposits: new Deposits(seed, {
      strata,
      tables,
      bounds,
      size: coarse.settings.size,
      gravels: () => riverGravels(coarse, terrain.shores),
    }),
    window: (...request) => pyramid.window(...request),
    water: (...request) => waterWindow(terrain, ...request),
    cache: pyramid.cache,
  };
}

export const GENERATORS: Readonly<Record<number, (coarse: CoarseWorld, cacheBytes: number) => Generator>> = {
  1: firstGenerator,
};
export const NEWEST_GENERATOR = 1;
