import { seaMask } from "./sea.js";
import type { WorldSettings } from "./settings.js";

/** 1 for the sea. A landform that draws its own coasts may hold seas inland, as the Caspian is held. */
export function seaOf({ landform }: WorldSettings, heights: Float32Array): Uint8Array {
  return landform.type === "tectonic"
    ? seaMask(heights)
    : new Uint8Array(heights.map((height) => (height > 0 ? 0 : 1)));
}
