// Lifts the bodies that an edit has buried, and no others. A body in a cave or a cellar was under the land already.
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { Change, WorldAccess } from "../../src/adapter.js";
import type { Vector } from "../../src/index.js";
import { depthInWalls, liftOut, middleOf } from "./bodies.js";
import type { GroundSquare } from "./ground-square.js";

/** The square at a point, if it has just been refreshed. */
type Refreshed = (point: Vector) => GroundSquare | undefined;

/** Metres by which the land has risen over a point. */
function depthInRisenLand(core: WorldAccess, square: GroundSquare, point: Vector): number {
  const isAmongWalls = core.isNearVolumes(point) || square.isOpen(point);
  if (!isAmongWalls && square.hasClosed(point)) return square.heightAt(point.x, point.z) - point.y;
  const metres = square.riseOver(point);
  if (!isAmongWalls || metres <= 0) return metres;
  return core.isBuried(point) ? Math.min(metres, core.depthInSolid(point)) : 0;
}

export function liftIfBuried(core: WorldAccess, body: PhysicsBody, refreshed: Refreshed, fills: Change["fills"]): void {
  const middle = middleOf(body);
  if (fills?.(middle) || refreshed(middle)?.hasClosed(middle)) liftOut(body, depthInWalls(core, body));
  liftOut(body, (point) => {
    const square = refreshed(point);
    return square ? depthInRisenLand(core, square, point) : 0;
  });
}
