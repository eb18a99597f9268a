import { scatterCell } from "../ecology/scatter-id.js";
import type { Vector } from "../math/vector.js";
import { type Area, type Box, grown, Outline, overlap, type Piece, squareOf } from "./area.js";
import { type Earthmoving, moveEarth, recordDepths } from "./earthmoving.js";
import { BLOCK_SIDE } from "./edit-layer.js";
import { PlacedFeature, type StoredFeature } from "./feature.js";
import { Footprint } from "./footprint.js";
import type { Ground } from "./ground.js";
import { type EditResult, EditTotals } from "./edit-result.js";
import { type Capsule, distanceTo, type Extent, restoreCarvings, sculpt } from "./volumes/carve.js";

/**
 * A change to the world as plain data, which `onEdit` reports and `applyEdit` takes. The same edits in the same order
 * give the same world on any machine. Its `type` tells which method made it:
 *
 * - `"dig"`, `"raise"` and `"flatten"` come from those methods with a disc. They have `x`, `z`, `radius`, and `depth`
 *   or `height`.
 * - `"dig-area"`, `"raise-area"` and `"flatten-area"` come from the same methods with a polygon or a path. They have
 *   `area`, and `depth` or `height`. A flattened path may have its heights in its points instead.
 * - `"smooth"` has an `area` and a `strength`. Like the six types above, it has an `edge` if the call had one.
 * - `"carve"` and `"fill"` have the keys of a {@link Capsule}.
 * - `"restore"` has an `area`.
 * - `"remove-scatter"` and `"remove-feature"` have an `id`.
 * - `"add-feature"` has the `feature`, with its `id`.
 */
export type Edit =
  | Earthmoving
  | ({ type: "carve" } & Capsule)
  | ({ type: "fill" } & Capsule)
  | { type: "restore"; area: Area }
  | { type: "remove-scatter"; id: number }
  | { type: "add-feature"; feature: StoredFeature }
  | { type: "remove-feature"; id: number };

/** What an edit did, for a renderer. */
export interface Change {
  /** Boxes around all that may differ, in metres. */
  boxes: Box[];
  /**
   * Whether the ground is unchanged, has changed only under its surface, has moved, or will move once a worker has
   * rebuilt it.
   */
  ground: "same" | "hollowed" | "moved" | "pending";
  mayAddObjects: boolean;
  /** Metres beyond the boxes over which hills' shadows may differ. */
  shadowReach: number;
  /** A box around all that a carve or a fill changed, if the edit did nothing else. */
  extent?: Extent;
  /**
   * Tests whether a point is in ground that the edit added without raising the land: a fill, or a carving that it
   * undid.
   */
  fills?: (point: Vector) => boolean;
}

/** The length of a shadow for each metre of height, under a low sun. */
const SHADOW_PER_HEIGHT = 8;
/** Metres by which facets may lie outside the shape that made them. */
const FACET_SLACK = 0.5;

/**
 * Undoes the edits of the height field in an area. It visits only what was edited, so the area may be as large as the
 * world.
 */
function restoreLand(ground: Ground, outline: Outline): Box[] {
  const { edits } = ground;
  const piecesAt = (box: Box): Piece[] =>
    overlap(outline.box, box) ? outline.pieces.filter((piece) => overlap(piece, box)) : [];
  const boxes: Box[] = [];
  for (const block of edits.blocks.values()) {
    const corner = { x: block.x * BLOCK_SIDE, z: block.z * BLOCK_SIDE };
    const box = squareOf(corner, BLOCK_SIDE);
    const pieces = piecesAt(box);
    if (pieces.length === 0) continue;
    const footprint = new Footprint({ ...corner, spacing: 1, side: BLOCK_SIDE });
    if (!edits.reset(block, footprint.inside(outline, pieces))) continue;
    ground.markEdited(box);
    boxes.push(grown(box, 1));
  }
  for (const id of edits.removed) {
    // An id gives its object's position only to the square metre, so the object is restored if any of that square is in
    // the area.
    const box = squareOf(scatterCell(id), 1);
    if (!(outline.distanceTo(box.minX + 0.5, box.minZ + 0.5, piecesAt(box)) <= Math.SQRT1_2)) continue;
    edits.setRemoved(id, false);
    boxes.push(box);
  }
  return boxes;
}

const isAt = (extent: Extent, point: Vector): boolean =>
  overlap(extent, squareOf(point, 0), 1) && point.y > extent.minY - 1 && point.y < extent.maxY + 1;

export function applyEdit(ground: Ground, edit: Edit): { result: EditResult; change: Change } {
  const totals = new EditTotals(ground.generator);
  const outcome = (boxes: Box[], moved: Change["ground"], mayAddObjects = false, shadowReach = 0) => ({
    result: totals.result,
    change: { boxes, ground: moved, mayAddObjects, shadowReach },
  });
  if (edit.type === "remove-scatter") {
    ground.edits.setRemoved(edit.id, true);
    return outcome([grown(squareOf(scatterCell(edit.id), 0), 1)], "same");
  }
  if (edit.type === "carve" || edit.type === "fill") {
    const extent = sculpt(ground, edit, edit.type === "carve", totals);
    if (!extent) return outcome([], "same");
    // Cells open a step beyond the samples that changed.
    const { result, change } = outcome([grown(extent, 2)], extent.isBuried ? "hollowed" : "moved");
    const outside = distanceTo(edit);
    const fills = edit.type === "fill" ? ({ x, y, z }: Vector) => outside(x, y, z) < FACET_SLACK : undefined;
    return { result, change: { ...change, extent, fills } };
  }
  if (edit.type === "restore") {
    const outline = new Outline(edit.area);
    const extents = restoreCarvings(ground, outline);
    const boxes = [...extents.map((extent) => grown(extent, 2)), ...restoreLand(ground, outline)];
    const { result, change } = outcome(boxes, "moved", true);
    const fills = (point: Vector): boolean =>
      extents.some((extent) => isAt(extent, point)) && outline.distanceTo(point.x, point.z) < FACET_SLACK;
    return { result, change: { ...change, fills } };
  }
  if (edit.type !== "add-feature" && edit.type !== "remove-feature")
    return outcome([moveEarth(ground, edit, totals)], "moved");
  const { built } = ground;
  const isAdded = edit.type === "add-feature";
  const placed = isAdded ? new PlacedFeature(edit.feature, 0) : (built.features.byId.get(edit.id) as PlacedFeature);
  const { movesGround, feature, mostLift, leastLift } = placed;
  if (movesGround) recordDepths(ground, isAdded ? placed.boxes : built.boxesChangedWithout(placed));
  const boxes = ground.changeFeatures(isAdded ? feature : feature.id);
  return outcome(
    boxes,
    movesGround || feature.hole ? "pending" : "same",
    true,
    SHADOW_PER_HEIGHT * (mostLift - leastLift),
  );
}
