// biome-ignore format: a table
import type { GroundLayer } from "../ecology/layers.js";
import type { Color } from "../geology/ores.js";
import { boxOf, Footprint } from "../ground/footprint.js";
import { clamp } from "../math/portable.js";
import type { MapDrawing } from "./drawing.js";
import { tint } from "./picture.js";

const LAYER_COLORS: Record<GroundLayer, Color> = {
  grass: [112, 142, 70],
  dirt: [134, 104, 70],
  gravel: [190, 182, 166],
  sand: [216, 200, 156],
  snow: [246, 248, 250],
  rock: [132, 128, 122],
};

/** Lays the painted features over a map. A road shows even where it is narrower than a pixel. */
export function paintFeatures({ built, picture, region, metresPerPixel: spacing }: MapDrawing): void {
  if (built.features.isEmpty) return;
  const side = picture.width;
  const lattice = {
    x: region.x - (region.size - spacing) / 2,
    z: region.z - (region.size - spacing) / 2,
    spacing,
    side,
  };
  const footprint = new Footprint(lattice);
  for (const { placed, pieces } of built.features.near(boxOf(lattice))) {
    const { paint } = placed.feature;
    if (!paint) continue;
    footprint.trace(placed.outline, pieces, spacing);
    for (const i of footprint.samples.subarray(0, footprint.count)) {
      const share = clamp(0.6 - footprint.distance[i] / spacing, 0, 1);
      tint(picture, (side - 1 - Math.floor(i / side)) * side + (i % side), LAYER_COLORS[paint], share);
    }
  }
}
