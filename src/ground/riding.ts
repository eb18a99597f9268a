// What becomes of the plants, the soil and the paint on ground that an edit moves.
import { disturbedShare } from "../ecology/layers.js";
import { blendCell } from "../math/grid.js";
import { type Box, grown, type Point } from "./area.js";
import type { Ground } from "./ground.js";
import { copyOfPaint, footprintOn, thin } from "./paint.js";
import type { PlantedObject } from "./planted.js";
import { STEP } from "./volumes/volumes.js";

/** A plant survives a move of up to this many metres from where it first stood. */
const FARTHEST_RIDE = 3;
/** It does not survive on ground that grows steeper than this, as rise over run. */
const STEEPEST_RIDE = 1;
/** A smaller change, in metres, comes from rounding, as when a terrace is levelled again. */
const NO_CHANGE = 1e-3;

/** A sample that an edit is about to move by `change` metres. */
export interface Move extends Point {
  change: number;
}

const sampleHeight = (ground: Ground, x: number, z: number): number =>
  ground.uneditedHeightAt(x, z) + ground.edits.valueAt("offset", x, z);

/** The greatest step from the sample nearest a point to one of its four neighbours. */
function steepnessAt(ground: Ground, point: Point): number {
  const x = Math.round(point.x);
  const z = Math.round(point.z);
  const height = sampleHeight(ground, x, z);
  let steepest = 0;
  for (let step = -1; step <= 1; step += 2) {
    const east = Math.abs(sampleHeight(ground, x + step, z) - height);
    steepest = Math.max(steepest, east, Math.abs(sampleHeight(ground, x, z + step) - height));
  }
  return steepest;
}

/** `firstOffset` is the offset at which a plant first stood, and `steepness` is from before this edit. */
function survives(ground: Ground, point: Point, firstOffset: number, steepness: number): boolean {
  return (
    Math.abs(ground.edits.blendAt("offset", point.x, point.z) - firstOffset) <= FARTHEST_RIDE &&
    steepnessAt(ground, point) <= Math.max(STEEPEST_RIDE, steepness + NO_CHANGE)
  );
}

/** Paint goes as the grass does, by how far the ground has moved. */
export function erasePaint({ edits: { paint } }: Ground, box: Box, moves: readonly Move[]): void {
  const near = grown(box, 1);
  const squares = paint.within(near);
  if (squares.length === 0) return;
  const columns = near.maxX - near.minX + 1;
  const moved = new Float32Array(columns * (near.maxZ - near.minZ + 1));
  for (const { x, z, change } of moves) moved[(z - near.minZ) * columns + x - near.minX] = Math.abs(change);
  for (const original of squares) {
    const square = paint.draft(original.x, original.z, copyOfPaint);
    const footprint = footprintOn(square);
    for (let i = 0; i < footprint.distance.length; i++) {
      const x = footprint.xOf(i);
      const z = footprint.zOf(i);
      if (square.samples[4 * i] === 0 || x < near.minX || z < near.minZ || x >= near.maxX || z >= near.maxZ) continue;
      const u = x - near.minX;
      const v = z - near.minZ;
      thin(square, i, 1 - disturbedShare(blendCell(moved, (v | 0) * columns + (u | 0), columns, u % 1, v % 1)));
    }
    paint.commit(square);
  }
}

/** Call before samples move. Returns a function for afterwards, which marks those that have stayed intact. */
export function watchSamples(ground: Ground, moves: readonly Move[], keepScatter: boolean): () => void {
  const { edits } = ground;
  const steepness = moves.map((sample) =>
    keepScatter && !edits.isTurnedOver(sample.x, sample.z) ? steepnessAt(ground, sample) : null,
  );
  return () => {
    moves.forEach((sample, k) => {
      const before = steepness[k];
      if (sample.change !== 0)
        edits.setIntact(sample.x, sample.z, before !== null && survives(ground, sample, 0, before));
    });
  };
}

/** Call before the land moves in a box. Returns a function for afterwards, which uproots what has not survived. */
export function watchPlanted(ground: Ground, box: Box, keepScatter: boolean): () => void {
  const { edits } = ground;
  const planted = edits.planted.objectsIn(grown(box, 1)).map((object) => ({
    object,
    offset: edits.blendAt("offset", object.x, object.z),
    // Only an object that may ride on the land needs its slope.
    steepness: keepScatter && object.isOnLand ? steepnessAt(ground, object) : 0,
  }));
  return () => {
    for (const { object, offset, steepness } of planted) {
      if (Math.abs(edits.blendAt("offset", object.x, object.z) - offset) < NO_CHANGE) continue;
      const stays = object.isOnLand
        ? keepScatter && survives(ground, object, object.footing, steepness)
        : hasFooting(ground, object);
      if (!stays) edits.uproot(object);
    }
  };
}

/** Call after a carve or a fill has changed a box. `distanceAt` gives the metres outside its shape. */
export function uprootAround(ground: Ground, box: Box, distanceAt: (x: number, y: number, z: number) => number): void {
  for (const object of ground.edits.planted.objectsIn(grown(box, 1)))
    if (distanceAt(object.x, footOf(ground, object), object.z) < STEP) ground.edits.uproot(object);
}

/** The y at which a planted object stands. */
export const footOf = (ground: Ground, { x, z, isOnLand, footing }: PlantedObject): number =>
  isOnLand ? ground.landAt(x, z) : footing;

/** Whether an object on a fill or in a carving still has ground just under its foot, and air just over it. */
function hasFooting(ground: Ground, { x, footing, z }: PlantedObject): boolean {
  return ground.isUnderground(x, footing - 0.1, z) && !ground.isUnderground(x, footing + 0.1, z);
}
