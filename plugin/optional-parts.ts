// Parts that many games never use are loaded on demand, together with the Babylon modules that only they need.
import type { TerrainSettings } from "./options.js";

export interface OptionalParts {
  sky?: typeof import("./sky/sky.js");
  customArt?: typeof import("./custom-art.js");
}

/** Returns null when the settings need no optional part, so that there is nothing to wait for. */
export function loadOptionalParts({
  draw,
  sky,
  look: { ground, scatter },
}: TerrainSettings): Promise<OptionalParts> | null {
  const hasCustomArt =
    (typeof ground === "object" && (ground.layers ?? ground.textures)) ||
    (typeof scatter === "object" && scatter.meshes);
  if (!draw || !(sky || hasCustomArt)) return null;
  return Promise.all([
    sky ? import("./sky/sky.js") : undefined,
    hasCustomArt ? import("./custom-art.js") : undefined,
  ]).then(([skyPart, customArt]) => ({ sky: skyPart, customArt }));
}
