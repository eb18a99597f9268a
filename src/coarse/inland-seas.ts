import { seaMask } from "./sea.js";
import { scaleOf, type WorldSettings } from "./settings.js";

/** Metres, in the default world, of a basin that holds a sea of its own. */
const INLAND_SEA_DEPTH = 45;

/** 1 for the sea. Plates that move, and a landform that draws its own coasts, may hold seas inland, as the Caspian is held. */
export function seaOf({ landform, generator, size }: WorldSettings, heights: Float32Array): Uint8Array {
  if (landform.type !== "tectonic") return new Uint8Array(heights.map((height) => (height > 0 ? 0 : 1)));
  return seaMask(heights, generator < 2 ? undefined : -INLAND_SEA_DEPTH * scaleOf(size).vertical);
}
