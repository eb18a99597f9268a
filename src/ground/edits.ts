import { scatterCell } from "../ecology/scatter-id.js";
import { blockOf } from "../math/blocks.js";
import { clamp, length2, lerp, smoothstep } from "../math/portable.js";
import { type Area, type Box, type Disc, grown, Outline, overlap, type Piece, squareOf } from "./area.js";
import { BLOCK_SIDE } from "./edit-layer.js";
import type { PlacedFeature, StoredFeature } from "./feature.js";
import { Footprint } from "./footprint.js";
import type { Ground } from "./ground.js";
import { type EditResult, Haul } from "./haul.js";
import { type Capsule, type Extent, restoreCarvings, sculpt } from "./volumes/carve.js";
import type { GroundState } from "./volumes/volumes.js";

/** A change to the world, as plain data. The same edits in the same order give the same world anywhere. */
export type Edit =
  | ({ type: "dig"; depth: number } & Disc)
  | ({ type: "raise"; height: number } & Disc)
  | ({ type: "flatten"; height: number } & Disc)
  | { type: "dig-area"; area: Area; depth: number }
  | { type: "raise-area"; area: Area; height: number }
  /** Without a height, to those of the area's path. */
  | { type: "flatten-area"; area: Area; height?: number }
  | ({ type: "carve" } & Capsule)
  | ({ type: "fill" } & Capsule)
  | { type: "restore"; area: Area }
  | { type: "remove-scatter"; id: number }
  | { type: "add-feature"; feature: StoredFeature }
  | { type: "remove-feature"; id: number };

/** What an edit did, for whatever shows the world. */
export interface Change {
  /** Around all that may differ, in metres. */
  boxes: Box[];
  /** Whether the ground is as it was, has changed only under its surface, has moved, or will have once a worker has made it anew. */
  ground: "same" | "hollowed" | "moved" | "pending";
  mayAddObjects: boolean;
  /** Metres beyond the boxes over which hills' shadows may differ. */
  shadowReach: number;
  /** Around all that a carve or a fill changed, if the edit did nothing else. */
  extent?: Extent;
}

/** A disc has its full effect out to this share of its radius, and fades to none at the rim. */
const FULL_EFFECT = 0.5;
/** Metres inside the edge of a polygon or a path from which an edit has its full effect. */
const FULL_DEPTH = 2;
/** Metres of shadow for each of height, under a low sun. */
const SHADOW_RUN = 8;
const FINEST_STEP = 0.2;
/** Large digs are sampled more coarsely, so that none takes long. */
const MOST_SAMPLES = 400_000;
/** Metres from any surface. */
const FAR_INSIDE = 4;

interface Cut {
  x: number;
  z: number;
  top: number;
  bottom: number;
  /** Above this the ground had been dug or piled before. */
  untouched: number;
  isRaised: boolean;
}

type Earthmoving = Extract<Edit, { type: `${"dig" | "raise" | "flatten"}${string}` }>;

/** Calls `visit` for each 1 m sample of an area, with the share of the full effect there, and a path's own height. */
function forEachSample(area: Area, visit: (x: number, z: number, effect: number, own: number) => void): void {
  const outline = new Outline(area);
  const { minX, minZ, maxX, maxZ } = outline.box;
  if ("radius" in area) {
    for (let z = Math.floor(minZ); z <= Math.ceil(maxZ); z++) {
      for (let x = Math.floor(minX); x <= Math.ceil(maxX); x++) {
        const effect = smoothstep(1, FULL_EFFECT, length2(x - area.x, z - area.z) / area.radius);
        if (effect > 0) visit(x, z, effect, Number.NaN);
      }
    }
    return;
  }
  const side = Math.ceil(Math.max(maxX - minX, maxZ - minZ)) + 2;
  const footprint = new Footprint({ x: Math.floor(minX), z: Math.floor(minZ), spacing: 1, side });
  const { distance } = footprint;
  const own = new Float32Array(distance.length);
  footprint.trace(outline, outline.pieces, FULL_DEPTH, ({ segment, count, indices, distances, shares }) => {
    for (let k = 0; k < count; k++)
      if (Math.fround(distances[k]) <= distance[indices[k]])
        own[indices[k]] = lerp(outline.points[segment].y, outline.points[segment + 1].y, clamp(shares[k], 0, 1));
  });
  const depth = Math.min(FULL_DEPTH, outline.thickness / 4);
  for (const i of footprint.samples.subarray(0, footprint.count).sort())
    if (distance[i] < 0) visit(footprint.xOf(i), footprint.zOf(i), smoothstep(0, -depth, distance[i]), own[i]);
}

function moveEarth(ground: Ground, edit: Earthmoving, haul: Haul): Box {
  const { edits } = ground;
  const area = "area" in edit ? edit.area : edit;
  const cuts: Cut[] = [];
  forEachSample(area, (x, z, effect, own) => {
    const generated = ground.uneditedHeightAt(x, z);
    const offset = edits.valueAt("offset", x, z);
    const top = Math.fround(generated + offset);
    const untouched = ground.untouchedHeightAt(x, z);
    const change = "depth" in edit ? -edit.depth : (edit.height ?? own) - (edit.type.startsWith("flatten") ? top : 0);
    edits.setOffset(x, z, offset + change * effect);
    const bottom = Math.fround(generated + edits.valueAt("offset", x, z));
    // On triangles, each sample stands for exactly one square metre.
    cuts.push({ x, z, top: Math.max(top, bottom), bottom: Math.min(top, bottom), untouched, isRaised: bottom > top });
    haul.volume += Math.max(top - bottom, 0);
    haul.added += Math.max(bottom - top, 0);
  });
  const { minX, minZ, maxX, maxZ } = new Outline(area).box;
  const box = { minX: Math.floor(minX), minZ: Math.floor(minZ), maxX: Math.ceil(maxX), maxZ: Math.ceil(maxZ) };
  ground.markEdited(box);
  tally(ground, cuts, haul);
  return box;
}

/** It visits only what was edited, so an area may be as large as the world. */
function restore(ground: Ground, area: Area): Box[] {
  const { edits } = ground;
  const outline = new Outline(area);
  const piecesAt = (box: Box): Piece[] => outline.pieces.filter((piece) => overlap(piece, box));
  const boxes: Box[] = restoreCarvings(ground, outline).map((extent) => grown(extent, 2));
  for (const block of edits.blocks.values()) {
    const corner = { x: block.x * BLOCK_SIDE, z: block.z * BLOCK_SIDE };
    const box = squareOf(corner, BLOCK_SIDE);
    const pieces = piecesAt(box);
    if (pieces.length === 0) continue;
    const footprint = new Footprint({ ...corner, spacing: 1, side: BLOCK_SIDE });
    footprint.trace(outline, pieces, 1e-3);
    if (!edits.reset(block, footprint.samples.subarray(0, footprint.count))) continue;
    ground.markEdited(box);
    boxes.push(grown(box, 1));
  }
  for (const id of edits.removed) {
    // An id tells its object's place to the square metre, and any of that counts.
    const box = squareOf(scatterCell(id), 1);
    if (!(outline.distanceTo(box.minX + 0.5, box.minZ + 0.5, piecesAt(box)) <= Math.SQRT1_2)) continue;
    edits.setRemoved(id, false);
    boxes.push(box);
  }
  return boxes;
}

export function applyEdit(ground: Ground, edit: Edit): { result: EditResult; change: Change } {
  const haul = new Haul(ground.generator);
  const did = (boxes: Box[], moved: Change["ground"], mayAddObjects = false, shadowReach = 0) => ({
    result: haul.result,
    change: { boxes, ground: moved, mayAddObjects, shadowReach },
  });
  if (edit.type === "remove-scatter") {
    ground.edits.setRemoved(edit.id, true);
    return did([grown(squareOf(scatterCell(edit.id), 0), 1)], "same");
  }
  if (edit.type === "carve" || edit.type === "fill") {
    const extent = sculpt(ground, edit, edit.type === "carve", haul);
    if (!extent) return did([], "same");
    // Cells open a step beyond the samples that changed.
    const { result, change } = did([grown(extent, 2)], extent.isBuried ? "hollowed" : "moved");
    return { result, change: { ...change, extent } };
  }
  if (edit.type === "restore") return did(restore(ground, edit.area), "moved", true);
  if (edit.type !== "add-feature" && edit.type !== "remove-feature")
    return did([moveEarth(ground, edit, haul)], "moved");
  const { byId } = ground.built.features;
  const before = edit.type === "remove-feature" ? byId.get(edit.id) : undefined;
  const boxes = ground.changeFeatures(edit.type === "add-feature" ? edit.feature : edit.id);
  const { movesGround, feature, mostLift, leastLift } = (
    edit.type === "add-feature" ? byId.get(edit.feature.id) : before
  ) as PlacedFeature;
  return did(boxes, movesGround || feature.hole ? "pending" : "same", true, SHADOW_RUN * (mostLift - leastLift));
}

/** For each height over a sample: whether it is free of caves and carvings, which stay as the land moves; and whether it was never mined. */
function columnOf(
  { volumes }: Ground,
  { x, z, top, bottom }: Cut,
): ((y: number) => [isLoose: boolean, isUnmined: boolean]) | null {
  const box = { x, y: Math.floor(bottom), z, wide: 1, high: Math.floor(top) - Math.floor(bottom) + 2, long: 1 };
  if (!volumes.touchedLevels(blockOf(x), blockOf(z)).some((level) => level >= blockOf(bottom) && level <= blockOf(top)))
    return null;
  const from = (value: number, state: GroundState): Float64Array =>
    volumes.hollow(new Float64Array(box.high).fill(value), box, state);
  const [asRock, asAir, unmined] = [
    from(-FAR_INSIDE, "present"),
    from(FAR_INSIDE, "present"),
    from(-FAR_INSIDE, "unmined"),
  ];
  return (y) => {
    const at = (values: Float64Array): number =>
      lerp(values[Math.floor(y) - box.y], values[Math.floor(y) - box.y + 1], y - Math.floor(y));
    return [at(asRock) <= 0 && at(asAir) > 0, at(unmined) <= 0];
  };
}

/** Names the rock and ore of what was dug, and takes what caves and carvings had already made out of both totals. */
function tally(ground: Ground, cuts: Cut[], haul: Haul): void {
  const step = Math.max(FINEST_STEP, haul.volume / MOST_SAMPLES);
  for (const cut of cuts) {
    const { x, z, top, bottom, untouched, isRaised } = cut;
    const column = columnOf(ground, cut);
    const count = (from: number, to: number, mayHoldOre: boolean): void => {
      const steps = Math.ceil((to - from) / step);
      const volume = (to - from) / steps;
      for (let k = 0; k < steps; k++) {
        const y = from + (k + 0.5) * volume;
        const [isLoose, isUnmined] = column?.(y) ?? [true, true];
        if (!isLoose) haul[isRaised ? "added" : "volume"] -= volume;
        if (!isLoose || isRaised) continue;
        haul.nameRock(x, y, z, volume);
        if (mayHoldOre && isUnmined) haul.takeOre(x, y, z, volume);
      }
    };
    if (isRaised && column) count(bottom, top, false);
    if (isRaised) continue;
    count(bottom, Math.min(top, untouched), true);
    count(Math.max(bottom, untouched), top, false);
  }
}
