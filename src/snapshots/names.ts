// Stored paint and planted objects name their layer and their species by an index, which must be checked.
import { isPlantedId, scatterCell } from "../ecology/scatter-id.js";
import { OBJECT_HEIGHTS, orderedNames } from "../ecology/tables.js";
import type { WorldSettings } from "../generators/settings.js";
import { RECIPES } from "../generators/versions.js";
import { OPAQUE } from "../ground/paint.js";
import type { PlantedObject } from "../ground/planted.js";

/** The names that stored indices count. */
export interface Names {
  /** As `GroundLayers.names` has them. A dropped layer is undefined. */
  layers: readonly (string | undefined)[];
  species: readonly string[];
}

const known = new WeakMap<WorldSettings, Names>();

export function namesIn(settings: WorldSettings): Names {
  const builtIn = RECIPES[settings.generator].ecology;
  const { layers } = settings.ecology ?? builtIn;
  const names = known.get(settings) ?? {
    layers: orderedNames(Object.keys(builtIn.layers), layers).map((name) => (name in layers ? name : undefined)),
    species: Object.keys(settings.ecology?.species ?? {}).sort(),
  };
  known.set(settings, names);
  return names;
}

export function checkPaint(samples: Uint8Array, { layers }: Names): void {
  for (let at = 0; at < samples.length; at += 2) {
    const isPossible =
      samples[at] === 0
        ? samples[at + 1] === 0
        : layers[samples[at + 1]] !== undefined && samples[at] + samples[at ^ 2] <= OPAQUE;
    if (!isPossible) throw new Error("some paint is impossible.");
  }
}

export function checkPlanted({ id, species, x, z, height, yaw, footing }: PlantedObject): void {
  const cell = Number.isInteger(id) && isPlantedId(id) && species !== undefined && scatterCell(id);
  const isInRange = height >= OBJECT_HEIGHTS[0] && height <= OBJECT_HEIGHTS[1] && Number.isFinite(yaw + footing);
  if (!cell || !isInRange || cell.x !== Math.floor(x) || cell.z !== Math.floor(z))
    throw new Error("a planted object is impossible.");
}
