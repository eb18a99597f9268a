// Where edits lie, as the host and its guests both reckon it.
import { type Box, grown, squareOf } from "../ground/area.js";
import type { Area, Edit, Point, World } from "../index.js";
import { tileKey } from "../math/cache.js";
import { length2 } from "../math/portable.js";

/** Metres a side of a region, which is one of the squares of `editedSquares`. */
export const REGION_SIDE = 64;

export const regionKey = ({ x, z }: Point): number => tileKey(0, x / REGION_SIDE, z / REGION_SIDE);

/** A region, grown by some metres. */
export function areaOfRegion(corner: Point, margin: number): Area {
  const { minX, minZ, maxX, maxZ } = grown(squareOf(corner, REGION_SIDE), margin);
  const xs = [minX, maxX, maxX, minX];
  return { polygon: [minZ, minZ, maxZ, maxZ].map((z, k) => ({ x: xs[k], z })) };
}

export function packRegions(corners: readonly Point[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(8 * corners.length));
  corners.forEach(({ x, z }, k) => {
    view.setInt32(8 * k, x, true);
    view.setInt32(8 * k + 4, z, true);
  });
  return new Uint8Array(view.buffer);
}

export function unpackRegions({ buffer, byteOffset, length }: Uint8Array): Point[] {
  const view = new DataView(buffer, byteOffset, length);
  return Array.from({ length: length / 8 }, (_, k) => ({
    x: view.getInt32(8 * k, true),
    z: view.getInt32(8 * k + 4, true),
  }));
}

/** The order of features matters everywhere, and one may change the ground far from itself. */
export const changesFeatures = (edit: Edit, bounds: Box | undefined): boolean =>
  edit.type.endsWith("feature") || !bounds || bounds.minX === Number.NEGATIVE_INFINITY;

/** JSON has no infinities. Whole metres are shorter too. */
export const sendable = ({ minX, minZ, maxX, maxZ }: Box): Box | undefined =>
  Number.isFinite(minX)
    ? { minX: Math.floor(minX), minZ: Math.floor(minZ), maxX: Math.ceil(maxX), maxZ: Math.ceil(maxZ) }
    : undefined;

/** Around a larger edit, such as a long path, most of a disc would be made in vain. */
const MAX_PREFETCH_RADIUS = 200;

/** Has the workers make the ground that an edit will read. If they cannot, the edit makes it for itself. */
export async function prefetchFor(world: World, edit: Edit, bounds: Box | undefined): Promise<void> {
  if (!bounds || /^(paint|restore|apply)|feature$/.test(edit.type)) return;
  const { minX, minZ, maxX, maxZ } = bounds;
  const radius = length2(maxX - minX, maxZ - minZ) / 2;
  if (radius <= MAX_PREFETCH_RADIUS)
    await world.prefetch({ x: (minX + maxX) / 2, z: (minZ + maxZ) / 2, radius }).catch(() => {});
}
