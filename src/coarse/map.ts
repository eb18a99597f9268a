import { TECTONIC_CONTEXTS } from "../geology/contexts.js";
import type { Grid } from "../math/grid.js";

/** The coarse world, one value per sample: row-major, x fastest, row 0 at the least z. */
export interface MapLayers {
  /** Metres above sea level; under water, the bed. */
  elevation: Float32Array;
  /** Yearly mean at the ground, in °C. */
  temperature: Float32Array;
  /** Millimetres a year. */
  rainfall: Float32Array;
  /** The prevailing wind's eastward part, in m/s. */
  windX: Float32Array;
  /** The prevailing wind's northward part, in m/s. */
  windZ: Float32Array;
  /** An index into `BIOME_NAMES`. */
  biome: Uint8Array;
  /** The number of the tectonic plate. */
  plate: Uint8Array;
  /** An index into `TECTONIC_CONTEXTS`. */
  context: Uint8Array;
  /** From -1 (ocean floor) to 1 (continent). */
  crust: Float32Array;
  /** From 0 to 1: how hard the nearby plates grind on each other. */
  stress: Float32Array;
  /** Metres by which plate motion raises or lowers the land. */
  uplift: Float32Array;
  /** Metres to the nearest plate boundary. */
  boundaryDistance: Float32Array;
  /** From 0 (young: plateaus and cones, cut by canyons) to 1 (old: all ridges and valleys). */
  maturity: Float32Array;
  /** The smooth surface from before erosion against which the strata lie, in metres. */
  datum: Float32Array;
  /** Metres of river sediment. */
  sediment: Float32Array;
  /** The rain that falls upstream, in m³/s. */
  discharge: Float32Array;
  /** One number for all land that drains to the same point of the coast; 0 at sea. */
  watershed: Uint32Array;
  /** One more than the index into `world.lakes`; 0 elsewhere. */
  lake: Uint16Array;
  /** Square metres of land that drain through the sample. This and the rest are there from generator 2 on. */
  drainedArea?: Float32Array;
  /** The sea's current: its eastward part in m/s, and 0 on land. */
  currentX?: Float32Array;
  /** Its northward part. */
  currentZ?: Float32Array;
  /** Per cent of the ground that lies under a glacier. */
  ice?: Uint8Array;
  /** Metres from trough to crest of the dunes. */
  dunes?: Uint8Array;
  /** Metres of cliff that waves cut where the coast comes near. */
  seaCliff?: Uint8Array;
}

/** The result of the coarse pass. */
export interface WorldMap extends Grid {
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
  const inverse = 1 / step;
  for (let i = 0; i < values.length; i++) values[i] = Math.floor(values[i] * inverse + 0.5) * step;
}

/** Throws if a layer from outside, a game's stage or a save, holds what later code could not use. */
export function checkLayers({ layers }: WorldMap, lakeCount: number, biomeCount: number): void {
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
