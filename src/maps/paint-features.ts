import { boxOf, Footprint } from "../ground/footprint.js";
import { clamp } from "../math/portable.js";
import type { MapDrawing } from "./drawing.js";
import { tint } from "./picture.js";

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
      tint(
        picture,
        (side - 1 - Math.floor(i / side)) * side + (i % side),
        built.generator.layers.rows[paint].color,
        share,
      );
    }
  }
}
