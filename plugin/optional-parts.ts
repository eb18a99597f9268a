// What many games never use is loaded on demand, with all that only it needs of Babylon.
import type { TerrainSettings } from "./options.js";

export interface OptionalParts {
  sky?: typeof import("./sky/sky.js");
  ownArt?: typeof import("./own-art.js");
}

/** Null when the settings need none, so that there is nothing to wait for. */
export function loadOptionalParts({
  draw,
  sky,
  look: { ground, scatter },
}: TerrainSettings): Promise<OptionalParts> | null {
  const hasOwnArt =
    (typeof ground === "object" && (ground.layers ?? ground.textures)) ||
    (typeof scatter === "object" && scatter.meshes);
  if (!draw || !(sky || hasOwnArt)) return null;
  return Promise.all([sky ? import("./sky/sky.js") : undefined, hasOwnArt ? import("./own-art.js") : undefined]).then(
    ([skyPart, ownArt]) => ({ sky: skyPart, ownArt }),
  );
}
