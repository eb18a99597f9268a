import { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { CastingResult } from "@babylonjs/core/Physics/castingResult.js";
import type { IBasePhysicsCollisionEvent } from "@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js";
import type { ICharacterControllerCollisionEvent } from "@babylonjs/core/Physics/v2/characterController.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import { describe, offsetFromSolid, solidOf, type WorldAccess } from "../src/adapter.js";
import { type ScatterObject, type Surface, TerraneError, type Vector } from "../src/index.js";
import type { TerrainPhysics } from "./physics/index.js";
import type { Renderer } from "./renderer.js";

/** The result of a Havok ray or shape cast, a collision event of a body or a character, or a pick. */
export type Hit = CastingResult | IBasePhysicsCollisionEvent | ICharacterControllerCollisionEvent | PickingInfo;

/** The part of the terrain that something hit, as `Terrain.identify` returns it. */
export type TerrainHit =
  | {
      /** The ground was hit, or the wall of a cave or a carving. */
      kind: "ground";
      /** The surface at the point that was hit. Underground, it is that of the wall. */
      surface: Surface;
    }
  | {
      /** A tree, a bush or a rock was hit. */
      kind: "scatter";
      /** The object that was hit. */
      object: ScatterObject;
    };

/** A drawn object may stand this many metres from its true position. */
const DRAWN_TOLERANCE = 0.05;

const onGround = (core: WorldAccess, point: Vector): TerrainHit => ({
  kind: "ground",
  surface: core.surfaceNear(point),
});

function ofBody(
  core: WorldAccess,
  physics: TerrainPhysics,
  body: PhysicsBody | undefined,
  point: Vector,
): TerrainHit | null {
  const objects = body && physics.objectsOf(body);
  if (objects === null) return onGround(core, point);
  if (!objects?.length) return null;
  const gap = (object: ScatterObject): number => {
    const { x, y, z } = offsetFromSolid(object, point);
    return Math.hypot(x, y, z) - solidOf(object).radius;
  };
  const object = objects.reduce((nearest, next) => (gap(next) < gap(nearest) ? next : nearest));
  return { kind: "scatter", object: { ...object, position: { ...object.position } } };
}

function ofPick(
  core: WorldAccess,
  renderer: Renderer | undefined,
  { pickedMesh, pickedPoint, thinInstanceIndex }: PickingInfo,
): TerrainHit | null {
  const picked = pickedMesh && renderer?.pickedBy(pickedMesh, thinInstanceIndex);
  if (!picked || !pickedPoint) return null;
  if (picked === "ground") return onGround(core, pickedPoint);
  const [object] = core.world.findScatter({ ...picked, radius: DRAWN_TOLERANCE });
  return object ? { kind: "scatter", object } : null;
}

export function identify(
  core: WorldAccess,
  physics: TerrainPhysics,
  renderer: Renderer | undefined,
  hit: Hit,
): TerrainHit | null {
  if (typeof hit === "object") {
    if ("pickedMesh" in hit) return ofPick(core, renderer, hit);
    if ("hasHit" in hit) return hit.hasHit ? ofBody(core, physics, hit.body, hit.hitPoint) : null;
    if ("impulsePosition" in hit) return ofBody(core, physics, hit.collider, hit.impulsePosition);
    if ("collidedAgainst" in hit) {
      const { collider, collidedAgainst, point } = hit as IBasePhysicsCollisionEvent & { point?: Vector | null };
      const [ours, theirs] =
        physics.objectsOf(collider) === undefined ? [collidedAgainst, collider] : [collider, collidedAgainst];
      // The end of a collision has no point.
      return ofBody(core, physics, ours, point ?? theirs.transformNode.getAbsolutePosition());
    }
  }
  throw new TerraneError(
    "invalid-argument",
    `identify: hit is ${describe(hit)}, but must be the result of a physics ray or cast, a collision event, or a PickingInfo.`,
  );
}
