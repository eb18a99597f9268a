import { TECTONIC_CONTEXTS } from "../geology/contexts.js";
import type { Grid } from "../math/grid.js";
import { runKernel } from "../math/run-kernel.js";

/**
 * The layers of the coarse map. Each holds one value for each sample, row by row, with x fastest and row 0 at the least
 * z.
 */
export interface MapLayers {
  /** The height above sea level, in metres. Under water, it is the height of the bed. */
  elevation: Float32Array;
  /** The yearly mean temperature at the ground, in °C. */
  temperature: Float32Array;
  /** The rainfall, in millimetres a year. */
  rainfall: Float32Array;
  /** The eastward component of the prevailing wind, in m/s. */
  windX: Float32Array;
  /** The northward component of the prevailing wind, in m/s. */
  windZ: Float32Array;
  /** The biome, as an index into {@link BIOME_NAMES}. The game's own biomes follow those, sorted by name. */
  biome: Uint8Array;
  /** The number of the tectonic plate that the sample lies on. */
  plate: Uint8Array;
  /** The tectonic context, as an index into {@link TECTONIC_CONTEXTS}. */
  context: Uint8Array;
  /** The type of crust, from -1 for ocean floor to 1 for continent. */
  crust: Float32Array;
  /** The tectonic stress, from 0 to 1, which is how hard the nearby plates grind against each other. */
  stress: Float32Array;
  /** How far plate motion raises the land, in metres. It is negative where the land sinks. */
  uplift: Float32Array;
  /** The distance to the nearest plate boundary, in metres. */
  boundaryDistance: Float32Array;
  /**
   * How far erosion has gone, from 0 to 1. Young land, at 0, has plateaus and cones that are cut by canyons. Old land,
   * at 1, is all ridges and valleys.
   */
  maturity: Float32Array;
  /** The height that the strata are measured from, in metres. It is a smooth surface from before erosion. */
  datum: Float32Array;
  /** The depth of river sediment, in metres. */
  sediment: Float32Array;
  /** The flow of water through the sample, in m³/s, counted as all the rain that falls upstream. */
  discharge: Float32Array;
  /** The id of the drainage basin. All land that drains to one point of the coast has the same id. It is 0 at sea. */
  watershed: Uint32Array;
  /** The lake, as one more than an index into `world.lakes`. It is 0 where there is none. */
  lake: Uint16Array;
  /** The area of land that drains through the sample, in square metres. It needs generator 2. */
  drainedArea?: Float32Array;
  /** The eastward component of the sea's current, in m/s. It is 0 on land. It needs generator 2. */
  currentX?: Float32Array;
  /** The northward component of the sea's current, in m/s. It is 0 on land. It needs generator 2. */
  currentZ?: Float32Array;
  /** The percentage of the ground that lies under a glacier, from 0 to 100. It needs generator 2. */
  ice?: Uint8Array;
  /** The height of the dunes from trough to crest, in metres. It needs generator 2. */
  dunes?: Uint8Array;
  /** The height of the cliff that waves cut if the coast is near, in metres. It needs generator 2. */
  seaCliff?: Uint8Array;
}

/**
 * The coarse map, which is the whole world at low resolution, as `world.map` gives it.
 *
 * Sample (i, j) lies at x = `origin + i * cellSize` and z = `origin + j * cellSize`. Its index in each layer is
 * `i + j * resolution`.
 */
export interface WorldMap extends Grid {
  /** The elevation, the climate, the biomes and the other values of each sample. */
  readonly layers: MapLayers;
}

/** The layers that only some generators have. A step that needs one says so in its type. */
type OptionalLayerName = {
  [Name in keyof MapLayers]-?: undefined extends MapLayers[Name] ? Name : never;
}[keyof MapLayers];

/** The layers that every generator has. */
export type CommonLayers = Omit<MapLayers, OptionalLayerName>;

/** The common layers, and the named optional ones. */
export type LayersWith<Name extends OptionalLayerName> = CommonLayers & Required<Pick<MapLayers, Name>>;

/** A map as generation steps see it: with exactly the layers that they may use. */
export interface CoarseMap<Layers extends CommonLayers = CommonLayers> extends Grid {
  readonly layers: Layers;
}

/** The typed array of each layer, in the order in which a save holds the layers. */
export type LayerTypes<Layers> = { readonly [Name in keyof Layers]: new (length: number) => Layers[Name] };

// biome-ignore format: a table
export const COMMON_LAYERS: LayerTypes<CommonLayers> = {
  elevation: Float32Array, temperature: Float32Array, rainfall: Float32Array, windX: Float32Array, windZ: Float32Array,
  biome: Uint8Array, plate: Uint8Array, context: Uint8Array, crust: Float32Array, stress: Float32Array,
  uplift: Float32Array, boundaryDistance: Float32Array, maturity: Float32Array, datum: Float32Array,
  sediment: Float32Array, discharge: Float32Array, watershed: Uint32Array, lake: Uint16Array,
};

export function blankMap({ resolution, cellSize, origin }: Grid, types: LayerTypes<CommonLayers>): WorldMap {
  const layers = Object.entries(types).map(([name, Layer]) => [name, new Layer(resolution * resolution)]);
  return { resolution, cellSize, origin, layers: Object.fromEntries(layers) };
}

/** Rounds to a multiple of `step`, a power of two. Meaningless digits would only make a save larger. */
export function quantize(values: Float32Array, step: number): void {
  runKernel("quantize", [values], step);
}

/** Throws if a layer from outside, a game's stage or a save, holds what later code could not use. */
export function checkLayers({ layers }: { layers: Partial<MapLayers> }, lakeCount: number, biomeCount: number): void {
  const ranges: Partial<Record<keyof MapLayers, [number, number]>> = {
    elevation: [-20000, 30000],
    rainfall: [0, 1e6],
    discharge: [0, 1e9],
    biome: [0, biomeCount - 1],
    context: [0, TECTONIC_CONTEXTS.length - 1],
    lake: [0, lakeCount],
    drainedArea: [0, 1e12],
    ice: [0, 100],
  };
  for (const name of Object.keys(layers) as (keyof MapLayers)[]) {
    const values = layers[name] ?? [];
    const [low, high] = ranges[name] ?? [-1e7, 1e7];
    for (let i = 0; i < values.length; i++) {
      if (!(values[i] >= low && values[i] <= high))
        throw new Error(`${name}[${i}] is ${values[i]}, but must be from ${low} to ${high}.`);
    }
  }
}
