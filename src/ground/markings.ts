// What features do to the ground without moving it: paint, clearings and holes.
import type { Region } from "../detail/window.js";
import type { GroundLayerName } from "../ecology/layers.js";
import type { Placed } from "../ecology/scatter.js";
import type { Box } from "./area.js";
import type { BuiltGround } from "./built-ground.js";
import type { FeatureList } from "./feature-list.js";
import { boxOf, Footprint, latticeOf } from "./footprint.js";

/** Metres from a river's edge within which a road is on its bridge, and paints nothing. */
export const UNPAINTED_BANK = 3;

/** The layer that is painted at a point, if any. */
export function paintAt({ features, generator }: BuiltGround, x: number, z: number): GroundLayerName | undefined {
  return features
    .at(x, z)
    .findLast(
      ({ placed, pieces }) =>
        placed.feature.paint &&
        placed.outline.distanceTo(x, z, pieces) <= 0 &&
        !(placed.isRoad && generator.water(x, z, 1, 1, UNPAINTED_BANK).riverEdge[0] < UNPAINTED_BANK),
    )?.placed.feature.paint;
}

/** An object is cleared if it reaches into a clearing, but only from within this many metres. */
const WIDEST_CLEARED = 3;

/** Returns a test of whether features have cleared away an object in a box. */
export function clearingIn(features: FeatureList, box: Box): (object: Placed) => boolean {
  const clearing = features.near(box, ({ feature }) =>
    Boolean(feature.hole || (feature.clear && feature.clear !== "grass")),
  );
  return ({ x, z, kind, width, solidRadius }) => {
    const margin = Math.min(0.5 + (kind === "rock" || kind === "bush" ? width / 2 : solidRadius), WIDEST_CLEARED);
    for (const { placed, pieces } of clearing) {
      for (const piece of pieces) {
        const isNear =
          x > piece.minX - margin && x < piece.maxX + margin && z > piece.minZ - margin && z < piece.maxZ + margin;
        if (isNear && placed.outline.distanceTo(x, z, [piece]) < margin) return true;
      }
    }
    return false;
  };
}

/**
 * 1 for each sample that lies a whole cell inside a hole; null if there is none. Every cell that touches such a sample
 * is open.
 */
export function holesIn(features: FeatureList, region: Region): Uint8Array | null {
  const lattice = latticeOf(region);
  let holes: Uint8Array | null = null;
  for (const { placed, pieces } of features.near(boxOf(lattice), ({ feature }) => feature.hole === true)) {
    const footprint = new Footprint(lattice);
    footprint.trace(placed.outline, pieces, lattice.spacing);
    for (const i of footprint.samples.subarray(0, footprint.count))
      if (footprint.distance[i] <= -0.999 * lattice.spacing)
        (holes ??= new Uint8Array(region.side * region.side))[i] = 1;
  }
  return holes;
}

/** Whether the cell with this south-west sample is open. */
export function isOpenCell(holes: Uint8Array, corner: number, side: number): boolean {
  return (holes[corner] | holes[corner + 1] | holes[corner + side] | holes[corner + side + 1]) !== 0;
}
