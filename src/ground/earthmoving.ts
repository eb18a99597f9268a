// Digging, raising, flattening and smoothing: the edits that move the height field.
import { clamp, length2, lerp, smoothstep } from "../math/portable.js";
import { type Area, type Box, boxOfAll, type Disc, grown, overlap, Outline, squareOf } from "./area.js";
import { type EditBlock, indexInBlock } from "./edit-layer.js";
import { effectAt } from "./fade.js";
import { Footprint } from "./footprint.js";
import type { Ground } from "./ground.js";
import type { EditTotals } from "./edit-result.js";
import { type Cut, measureCuts } from "./cut-volumes.js";
import { erasePaint, type Move, watchPlanted, watchSamples } from "./riding.js";
import { BLOCK_SIDE, cornerOf } from "./square-map.js";

/** An `Edit` that `dig`, `raise`, `flatten` or `smooth` made. */
export type Earthmoving = { edge?: number; keepScatter?: boolean } & (
  | ({ type: "dig"; depth: number } & Disc)
  | ({ type: "raise"; height: number } & Disc)
  | ({ type: "flatten"; height: number } & Disc)
  | { type: "dig-area"; area: Area; depth: number }
  | { type: "raise-area"; area: Area; height: number }
  /** Without a height, the ground is levelled to the heights of the path's points. */
  | { type: "flatten-area"; area: Area; height?: number }
  | { type: "smooth"; area: Area; strength: number }
);

/** Without an `edge`, a disc has its full effect out to this share of its radius, and fades to none at the rim. */
const FULL_EFFECT = 0.5;
/** Without an `edge`, a polygon or a path has its full effect from this many metres inside it. */
const FULL_DEPTH = 2;
/** The weights of a sample's neighbours along each axis when it is smoothed. They leave an even slope as it is. */
const SMOOTHING = [1, 4, 6, 4, 1].map((weight) => weight / 16);

export const areaOf = (edit: Earthmoving): Area => ("area" in edit ? edit.area : edit);

/** Calls `visit` for each 1 m sample that an edit moves, with the share of the full effect there, and a path's own height. */
export function forEachSample(
  edit: Earthmoving,
  visit: (x: number, z: number, effect: number, pathHeight: number) => void,
): void {
  const area = areaOf(edit);
  const { edge } = edit;
  const outline = new Outline(area);
  const { minX, minZ, maxX, maxZ } = outline.box;
  if ("radius" in area) {
    for (let z = Math.floor(minZ); z <= Math.ceil(maxZ); z++) {
      for (let x = Math.floor(minX); x <= Math.ceil(maxX); x++) {
        const away = length2(x - area.x, z - area.z);
        const effect =
          edge === undefined ? smoothstep(1, FULL_EFFECT, away / area.radius) : effectAt(away - area.radius, edge);
        if (effect > 0) visit(x, z, effect, Number.NaN);
      }
    }
    return;
  }
  const side = Math.ceil(Math.max(maxX - minX, maxZ - minZ)) + 2;
  const footprint = new Footprint({ x: Math.floor(minX), z: Math.floor(minZ), spacing: 1, side });
  const { distance } = footprint;
  const pathHeight = new Float32Array(distance.length);
  // A path's distances are exact however deep inside it they are.
  const reach = "polygon" in area ? Math.max(edge ?? 0, FULL_DEPTH) : FULL_DEPTH;
  footprint.trace(outline, outline.pieces, reach, ({ segment, count, indices, distances, shares }) => {
    for (let k = 0; k < count; k++)
      if (Math.fround(distances[k]) <= distance[indices[k]])
        pathHeight[indices[k]] = lerp(outline.points[segment].y, outline.points[segment + 1].y, clamp(shares[k], 0, 1));
  });
  const depth = edge ?? Math.min(FULL_DEPTH, outline.thickness / 4);
  for (const i of footprint.samples.subarray(0, footprint.count).sort()) {
    const effect = effectAt(distance[i], depth);
    if (effect > 0) visit(footprint.xOf(i), footprint.zOf(i), effect, pathHeight[i]);
  }
}

function smoothedHeightAt(ground: Ground, x: number, z: number): number {
  let sum = 0;
  for (let row = 0; row < SMOOTHING.length; row++) {
    for (let column = 0; column < SMOOTHING.length; column++)
      sum += SMOOTHING[row] * SMOOTHING[column] * ground.landAt(x + column - 2, z + row - 2);
  }
  return sum;
}

/** The metres by which an edit at its full effect moves a sample whose height is `top`. */
function changeAt(ground: Ground, edit: Earthmoving, x: number, z: number, top: number, pathHeight: number): number {
  if (edit.type === "smooth") return edit.strength * (smoothedHeightAt(ground, x, z) - top);
  if ("depth" in edit) return -edit.depth;
  return (edit.height ?? pathHeight) - (edit.type.startsWith("flatten") ? top : 0);
}

/** Sets a sample's new offset, and gives its block and the ground that this took away or added. */
function moveSample(ground: Ground, { x, z, change }: Move): { block: EditBlock; cut: Cut } {
  const { edits } = ground;
  const generated = ground.uneditedHeightAt(x, z);
  const offset = edits.valueAt("offset", x, z);
  const top = Math.fround(generated + offset);
  const untouched = ground.untouchedHeightAt(x, z);
  const block = edits.setOffset(x, z, offset + change);
  const i = indexInBlock(x, z);
  const moved = block.offset[i];
  const bottom = Math.fround(generated + moved);
  if (block.dugTo && moved < Math.min(offset, 0))
    block.dugTo[i] = Math.min(block.dugTo[i], featureRiseAt(ground, x, z) + moved);
  const cut = { x, z, top: Math.max(top, bottom), bottom: Math.min(top, bottom), untouched, isRaised: bottom > top };
  return { block, cut };
}

export function moveEarth(ground: Ground, edit: Earthmoving, totals: EditTotals): Box {
  const { edits } = ground;
  const { keepScatter = false } = edit;
  const { minX, minZ, maxX, maxZ } = new Outline(areaOf(edit)).box;
  const box = { minX: Math.floor(minX), minZ: Math.floor(minZ), maxX: Math.ceil(maxX), maxZ: Math.ceil(maxZ) };
  // All the new offsets are found before any is set, since smoothing reads a sample's neighbours.
  const moves: Move[] = [];
  forEachSample(edit, (x, z, effect, pathHeight) => {
    const top = Math.fround(ground.uneditedHeightAt(x, z) + edits.valueAt("offset", x, z));
    moves.push({ x, z, change: changeAt(ground, edit, x, z, top, pathHeight) * effect });
  });
  const decideIntact = watchSamples(ground, moves, keepScatter);
  const uprootPlanted = watchPlanted(ground, box, keepScatter);
  const changed = new Set<EditBlock>();
  const cuts = moves.map((move) => {
    const { block, cut } = moveSample(ground, move);
    changed.add(block);
    // On triangles, each sample stands for exactly one square metre.
    totals[cut.isRaised ? "added" : "volume"] += cut.top - cut.bottom;
    return cut;
  });
  decideIntact();
  for (const block of changed) edits.commit(block);
  ground.markEdited(box);
  uprootPlanted();
  if (!keepScatter) erasePaint(ground, box, moves);
  measureCuts(ground, cuts, totals);
  // A sheer edge moves the samples on the outline, and with them the cells just outside it.
  return edit.edge === 0 ? grown(box, 1) : box;
}

/** Metres by which the features have moved a sample. */
const featureRiseAt = (ground: Ground, x: number, z: number): number =>
  ground.uneditedHeightAt(x, z) - ground.naturalHeightAt(x, z);

/**
 * Call before a feature moves the ground in some boxes. Pits move up and down with that ground while ore stays where it
 * is, so each edit block there records how deep into the rock it was dug. Only a block that already lies on a feature
 * needs a tile to be generated.
 */
export function recordDepths(ground: Ground, boxes: readonly Box[]): void {
  const { edits, built } = ground;
  for (const block of edits.blocks.within(boxOfAll(boxes))) {
    const corner = cornerOf(block);
    const square = squareOf(corner, BLOCK_SIDE - 1);
    if (block.dugTo || !boxes.some((box) => overlap(box, square)) || block.deepest.every((metres) => metres === 0))
      continue;
    const isBuiltOn = built.isBuiltOn({ level: 0, column: corner.x, row: corner.z, side: BLOCK_SIDE });
    const dugTo = block.deepest.map((metres, i) => {
      if (metres === 0 || !isBuiltOn) return metres;
      const rise = featureRiseAt(ground, corner.x + (i % BLOCK_SIDE), corner.z + Math.floor(i / BLOCK_SIDE));
      return Math.min(rise + metres, 0);
    });
    edits.commit({ ...block, dugTo });
  }
}
