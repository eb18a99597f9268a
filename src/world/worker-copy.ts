import type { MapLayers } from "../coarse/map.js";
import type { WorldData } from "../generators/settings.js";

/** Only the coarse pass and `world.map` read these. */
const UNREAD_LAYERS: (keyof MapLayers)[] = ["crust", "stress", "uplift", "watershed", "currentX", "currentZ"];

type Numbers = Float32Array | Uint32Array | Uint16Array | Uint8Array;

/** A page may share memory only if it is isolated from other origins. */
const canShareMemory = (): boolean =>
  typeof SharedArrayBuffer === "function" && globalThis.crossOriginIsolated !== false;

function shared<Values extends Numbers>(values: Values): Values {
  const copy = new (values.constructor as new (buffer: SharedArrayBuffer) => Values)(
    new SharedArrayBuffer(values.byteLength),
  );
  copy.set(values);
  return copy;
}

/**
 * The coarse world as workers need it. Where memory can be shared, they all read one copy. The game's own `world.map` is
 * never that copy, since many of a browser's functions refuse shared arrays.
 */
export function copyForWorkers(coarse: WorldData): WorldData {
  const place = canShareMemory() ? shared : <Values>(values: Values): Values => values;
  const layers = Object.entries<Numbers>({ ...coarse.map.layers }).map(([name, values]) => [
    name,
    UNREAD_LAYERS.includes(name as keyof MapLayers) ? values.slice(0, 0) : place(values),
  ]);
  return {
    ...coarse,
    map: { ...coarse.map, layers: Object.fromEntries(layers) },
    rivers: { ...coarse.rivers, points: place(coarse.rivers.points) },
  };
}
