import { isPlantedId, scatterCell } from "../ecology/scatter-id.js";
import type { Vector } from "../math/vector.js";
import { type Area, type Box, grown, Outline, overlap, squareOf } from "./area.js";
import { type Earthmoving, moveEarth, recordDepths } from "./earthmoving.js";
import { PlacedFeature, type StoredFeature } from "./feature.js";
import type { Ground } from "./ground.js";
import type { EditTotals } from "./edit-result.js";
import { applyPaint, type Painting } from "./paint.js";
import type { Planting } from "./planted.js";
import { restoreSurface } from "./restore.js";
import { uprootAround } from "./riding.js";
import { type Extent, isCarving, restoreCarvings, sculpt, type Sculpting, shapeOf } from "./volumes/carve.js";

/**
 * A change to the world as plain data, which `onEdit` reports and `applyEdit` takes. The same edits in the same order
 * give the same world on any machine. Its `type` tells which method made it:
 *
 * - `"dig"`, `"raise"` and `"flatten"` come from those methods with a disc. They have `x`, `z`, `radius`, and `depth`
 *   or `height`.
 * - `"dig-area"`, `"raise-area"` and `"flatten-area"` come from the same methods with a polygon or a path. They have
 *   `area`, and `depth` or `height`. A flattened path may have its heights in its points instead.
 * - `"smooth"` has an `area` and a `strength`. Like the six types above, it has `edge` and `keepScatter`
 *   if the call had them.
 * - `"paint"` has an `area`, a `layer` and an `opacity`, and an `edge` if the call had one.
 * - `"carve"` and `"fill"` have the keys of a {@link Capsule}, and `"carve-box"` and `"fill-box"` those of a
 *   {@link Cuboid}.
 * - `"restore"` has an `area`.
 * - `"add-scatter"` has the new object's `id`, `species`, `x`, `z`, `height` and `yaw`.
 * - `"remove-scatter"`, `"restore-scatter"` and `"remove-feature"` have an `id`.
 * - `"add-feature"` has the `feature`, with its `id`.
 * - `"apply-snapshot"` has the `snapshot`, whose bytes are written in base64.
 */
export type Edit = GroundEdit | { type: "apply-snapshot"; snapshot: string };

/** Any {@link Edit} but a snapshot. */
export type GroundEdit =
  | Earthmoving
  | Painting
  | Sculpting
  | Planting
  | { type: "restore"; area: Area }
  | { type: "remove-scatter"; id: number }
  | { type: "restore-scatter"; id: number }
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
  /** Whether the generated objects may differ. Otherwise only which of them stand may, and what is planted. */
  changesScatter: boolean;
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
/** The facets around an opening follow the land to within this many metres. */
const FACET_ON_LAND = 0.05;

export const isAt = (extent: Extent, point: Vector): boolean =>
  overlap(extent, squareOf(point, 0), 1) && point.y > extent.minY - 1 && point.y < extent.maxY + 1;

export const changeOf = (boxes: Box[], ground: Change["ground"]): Change => ({
  boxes,
  ground,
  changesScatter: false,
  shadowReach: 0,
});

const changeOfObject = (id: number): Change => changeOf([grown(squareOf(scatterCell(id), 0), 1)], "same");

function plant(ground: Ground, { type: _, ...object }: Planting): Change {
  const { edits } = ground;
  const { x, z } = object;
  // What was felled on this square metre makes way, so that planting and felling for ever take no more room.
  for (const other of edits.planted.objectsAround(object)) if (edits.removed.includes(other.id)) edits.uproot(other);
  edits.removed.setRemoved(object.id, false);
  const y = ground.heightAt(x, z);
  const isOnLand = Math.abs(y - ground.landAt(x, z)) < FACET_ON_LAND;
  edits.planted.add({ ...object, isOnLand, footing: isOnLand ? edits.blendAt("offset", x, z) : y });
  return changeOfObject(object.id);
}

function setRemoved({ edits }: Ground, id: number, isRemoved: boolean): Change {
  if (!isPlantedId(id) || edits.planted.withId(id)) edits.removed.setRemoved(id, isRemoved);
  return changeOfObject(id);
}

function carveOrFill(ground: Ground, edit: Sculpting, totals: EditTotals): Change {
  const shape = shapeOf(edit);
  const extent = sculpt(ground, shape, isCarving(edit), totals);
  if (!extent) return changeOf([], "same");
  uprootAround(ground, extent, shape.distanceAt);
  const fills = isCarving(edit) ? undefined : ({ x, y, z }: Vector) => shape.distanceAt(x, y, z) < FACET_SLACK;
  // Cells open a step beyond the samples that changed.
  return { ...changeOf([grown(extent, 2)], extent.isBuried ? "hollowed" : "moved"), extent, fills };
}

function restore(ground: Ground, outline: Outline): Change {
  const extents = restoreCarvings(ground, outline);
  const boxes = [...extents.map((extent) => grown(extent, 2)), ...restoreSurface(ground, outline)];
  const fills = (point: Vector): boolean =>
    extents.some((extent) => isAt(extent, point)) && outline.distanceTo(point.x, point.z) < FACET_SLACK;
  return { ...changeOf(boxes, "moved"), fills };
}

function editFeature(ground: Ground, placed: PlacedFeature, isAdded: boolean): Change {
  if (placed.movesGround) recordDepths(ground, isAdded ? placed.boxes : ground.built.boxesChangedWithout(placed));
  return changeFeature(ground, placed, isAdded);
}

/** Adds or removes a feature, and leaves the edits as they are. */
export function changeFeature(ground: Ground, placed: PlacedFeature, isAdded: boolean): Change {
  const { movesGround, feature, mostLift, leastLift } = placed;
  return {
    boxes: ground.changeFeatures(isAdded ? feature : feature.id),
    ground: movesGround || feature.hole ? "pending" : "same",
    changesScatter: true,
    shadowReach: SHADOW_PER_HEIGHT * (mostLift - leastLift),
  };
}

export function applyEdit(ground: Ground, edit: GroundEdit, totals: EditTotals): Change {
  switch (edit.type) {
    case "paint":
      return changeOf(
        [applyPaint(ground.edits.paint, edit, ground.generator.layers.names.indexOf(edit.layer))],
        "same",
      );
    case "carve":
    case "fill":
    case "carve-box":
    case "fill-box":
      return carveOrFill(ground, edit, totals);
    case "add-scatter":
      return plant(ground, edit);
    case "remove-scatter":
    case "restore-scatter":
      return setRemoved(ground, edit.id, edit.type === "remove-scatter");
    case "restore":
      return restore(ground, new Outline(edit.area));
    case "add-feature":
      return editFeature(ground, new PlacedFeature(edit.feature, 0), true);
    case "remove-feature":
      return editFeature(ground, ground.built.features.byId.get(edit.id) as PlacedFeature, false);
    default:
      return changeOf([moveEarth(ground, edit, totals)], "moved");
  }
}
