// Refuses an edit that a save could not hold, or that would make the ground too slow to build. Loading a save is not
// subject to these limits.
import { TerraneError } from "../errors.js";
import { type Area, Outline, type Piece, type Point, squareOf } from "../ground/area.js";
import { areaOf, type Earthmoving, forEachSample } from "../ground/earthmoving.js";
import { blockKeyAt } from "../ground/edit-layer.js";
import type { GroundEdit } from "../ground/edits.js";
import type { FeatureList } from "../ground/feature-list.js";
import { PlacedFeature, savedBytesOf } from "../ground/feature.js";
import type { Ground } from "../ground/ground.js";
import {
  MAX_CARVED_BLOCKS,
  MAX_EDIT_BLOCKS,
  MAX_FEATURE_BYTES,
  MAX_PAINT_SQUARES,
  MAX_PLANTED_OBJECTS,
  MAX_REMOVED_OBJECTS,
} from "../ground/limits.js";
import { PAINT_SPACING, type Painting, squaresUnder } from "../ground/paint.js";
import type { Part, PartKind } from "../ground/parts.js";
import { PieceIndex } from "../ground/piece-index.js";
import { BLOCK_SIDE } from "../ground/square-map.js";
import { type Sculpting, shapeOf } from "../ground/volumes/carve.js";
import { BLOCK, blockOf } from "../math/blocks.js";
import { MAX_FEATURES } from "../options/features.js";
import type { Plan } from "../snapshots/apply.js";

/** Each sample of ground is worked out from all the segments that reach it, so their number sets its cost. */
const MAX_SEGMENTS_AT_A_POINT = 5000;
/** The limit on a path's points times its width in metres. Each segment is traced over the whole width. */
const MAX_PATH_POINT_METRES = 640_000;

/** What is wrong, as the rest of a sentence that starts with the method's name. Null if nothing is. */
type Problem = string | null;

/** `spacing` is that of the samples that the area is traced on, in metres. */
function pathProblem(area: Area, spacing: number): Problem {
  const most = MAX_PATH_POINT_METRES * spacing * spacing;
  return "path" in area && area.path.length * area.width > most
    ? `has a path of ${area.path.length} points, but one ${area.width} m wide may have at most ${Math.floor(most / area.width)}`
    : null;
}

function paintingProblem({ edits: { paint } }: Ground, { area }: Painting): Problem {
  let { size } = paint;
  for (const { x, z } of squaresUnder(new Outline(area))) if (!paint.at(x, z)) size++;
  return size > MAX_PAINT_SQUARES
    ? `could bring the paint past ${MAX_PAINT_SQUARES} squares of ${BLOCK_SIDE} m, which is all that a world holds. Restore some first`
    : null;
}

function earthmovingProblem({ edits }: Ground, edit: Earthmoving): Problem {
  const area = areaOf(edit);
  const { minX, minZ, maxX, maxZ } = new Outline(area).box;
  const room = MAX_EDIT_BLOCKS - edits.blocks.size;
  if (((maxX - minX) / BLOCK_SIDE + 2) * ((maxZ - minZ) / BLOCK_SIDE + 2) <= room) return null;
  const touched = new Set<number>();
  forEachSample(edit, (x, z) => touched.add(blockKeyAt(x, z)));
  return [...touched].filter((key) => !edits.blocks.has(key)).length > room
    ? `would bring the edited ground past ${MAX_EDIT_BLOCKS} squares of ${BLOCK_SIDE} m, which is all that a world holds. Restore some first`
    : null;
}

function carvingProblem({ volumes: { carvings } }: Ground, edit: Sculpting): Problem {
  const box = shapeOf(edit).bounds;
  let count = carvings.size;
  for (let y = blockOf(box.y); y * BLOCK < box.y + box.high; y++) {
    for (let z = blockOf(box.z); z * BLOCK < box.z + box.long; z++)
      for (let x = blockOf(box.x); x * BLOCK < box.x + box.wide; x++) if (!carvings.at(x, y, z)) count++;
  }
  return count > MAX_CARVED_BLOCKS
    ? `could bring the carvings past ${MAX_CARVED_BLOCKS} cubes of ${BLOCK} m, which is all that a world holds. Restore some first`
    : null;
}

/** Counts the segments of a piece that reach a point. A piece that only encloses the point counts as one. */
function segmentsReaching({ outline: { points, radius }, reach }: PlacedFeature, piece: Piece, at: Point): number {
  if (piece.end - piece.first === 1) return 1;
  const within = radius + reach;
  const spans = (from: number, to: number, value: number): boolean =>
    Math.min(from, to) - within <= value && value <= Math.max(from, to) + within;
  let count = 0;
  for (let k = piece.first; k < piece.end; k++)
    if (spans(points[k].x, points[k + 1].x, at.x) && spans(points[k].z, points[k + 1].z, at.z)) count++;
  return Math.max(count, 1);
}

/**
 * Finds a point that too many segments would reach. It tests only the start of each piece of the new feature, which is
 * where any crowding that the feature adds to would show.
 */
function crowdedPoint(features: FeatureList, placed: PlacedFeature): Point | undefined {
  const own = new PieceIndex();
  own.add(placed);
  return placed.outline.pieces
    .map(({ first }) => placed.outline.points[first])
    .find((point) => {
      let count = 0;
      for (const index of [features.index, own])
        index.forEachNear(squareOf(point, 0), (other, piece) => (count += segmentsReaching(other, piece, point)));
      return count > MAX_SEGMENTS_AT_A_POINT;
    });
}

function featureProblem(features: FeatureList, placed: PlacedFeature): Problem {
  if (features.bytes + placed.bytes > MAX_FEATURE_BYTES)
    return `would bring the features past ${MAX_FEATURE_BYTES} bytes, which is all that a world holds. Remove some first`;
  const point = crowdedPoint(features, placed);
  return point
    ? `would make more than ${MAX_SEGMENTS_AT_A_POINT} discs and segments reach the point (${point.x}, ${point.z}). Use fewer points, a narrower path or less falloff, or remove some features there`
    : null;
}

function problemWith(ground: Ground, edit: GroundEdit): Problem {
  const { removed, planted } = ground.edits;
  switch (edit.type) {
    case "restore":
    case "restore-scatter":
    case "remove-feature":
      return null;
    case "paint":
      return pathProblem(edit.area, PAINT_SPACING) ?? paintingProblem(ground, edit);
    case "add-scatter":
      return planted.count >= MAX_PLANTED_OBJECTS && !planted.objectsAround(edit).some(({ id }) => removed.includes(id))
        ? `would plant more than ${MAX_PLANTED_OBJECTS} objects, which is all that a world holds. Restore some first`
        : null;
    case "remove-scatter":
      return removed.count >= MAX_REMOVED_OBJECTS && !removed.includes(edit.id)
        ? `would remove more than ${MAX_REMOVED_OBJECTS} objects, which is all that a world holds. Restore some first`
        : null;
    case "add-feature":
      return featureProblem(ground.built.features, new PlacedFeature(edit.feature, 0));
    case "carve":
    case "fill":
    case "carve-box":
    case "fill-box":
      return carvingProblem(ground, edit);
    default:
      return pathProblem(areaOf(edit), 1) ?? earthmovingProblem(ground, edit);
  }
}

/** Throws if an edit would pass a limit. It generates no ground, and changes nothing. */
export function refusePastLimits(ground: Ground, edit: GroundEdit, method: string): void {
  const problem = problemWith(ground, edit);
  if (problem) throw new TerraneError("invalid-argument", `${method} ${problem}.`);
}

/** As `refusePastLimits`, for a snapshot. */
export function refusePlanPastLimits(ground: Ground, { parts, features = [] }: Plan, method: string): void {
  const { edits, volumes } = ground;
  const countIn = (kind: PartKind, part: Part | undefined): number => {
    if (!part || ground.parts[kind].isBlank(part)) return 0;
    return "objects" in part ? part.objects.length : "ids" in part ? part.ids.length : 1;
  };
  const total = (of: PartKind, present: number): number =>
    parts.reduce(
      (sum, { kind, before, after }) => (kind === of ? sum + countIn(kind, after) - countIn(kind, before) : sum),
      present,
    );
  const counts: [count: number, most: number, what: string][] = [
    [total("blocks", edits.blocks.size), MAX_EDIT_BLOCKS, "edited squares"],
    [total("paint", edits.paint.size), MAX_PAINT_SQUARES, "painted squares"],
    [total("planted", edits.planted.count), MAX_PLANTED_OBJECTS, "planted objects"],
    [total("removed", edits.removed.count), MAX_REMOVED_OBJECTS, "removed objects"],
    [total("carved", volumes.carvings.size), MAX_CARVED_BLOCKS, "carved cubes"],
    [features.length, MAX_FEATURES, "features"],
    [features.reduce((sum, feature) => sum + savedBytesOf(feature), 0), MAX_FEATURE_BYTES, "bytes of features"],
  ];
  const [, most, what] = counts.find(([count, limit]) => count > limit) ?? [];
  if (what)
    throw new TerraneError(
      "invalid-argument",
      `${method} would bring the world past ${most} ${what}, which is all that it holds.`,
    );
}
