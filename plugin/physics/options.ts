import { PhysicsShape } from "@babylonjs/core/Physics/v2/physicsShape.js";
import { bitMask, numberIn, only } from "../../src/adapter.js";
import * as v from "valibot";

/** The material and the filters of the terrain's colliders: ground, trunks and boulders alike. */
export interface PhysicsOptions {
  /** From 0 to 100. Babylon takes the lesser of two frictions, so raise it to let each body's own decide. Default 0.7; trunks and boulders 0.5. */
  friction?: number;
  /** From 0 to 1. Babylon takes the greater of two. Default 0. */
  restitution?: number;
  /** The 32 bits of the layers that they are in. Default: all. */
  membership?: number;
  /** The 32 bits of the layers that they collide with. Default: all. */
  collideWith?: number;
}

export const physicsSchema = only({
  friction: v.optional(numberIn(0, 100)),
  restitution: v.optional(numberIn(0, 1)),
  membership: v.optional(bitMask),
  collideWith: v.optional(bitMask),
});

/** Gives a shape the game's material and filters. */
export function applyPhysicsOptions<Shape extends PhysicsShape>(
  shape: Shape,
  options: PhysicsOptions,
  defaultFriction: number,
): Shape {
  const { friction = defaultFriction, restitution = 0, membership, collideWith } = options;
  shape.material = { friction, restitution };
  if (membership !== undefined) shape.filterMembershipMask = membership >>> 0;
  if (collideWith !== undefined) shape.filterCollideMask = collideWith >>> 0;
  return shape;
}

/** Whether the filters let a shape meet the ground. */
export function collidesWithGround(
  shape: PhysicsShape,
  { membership = ~0, collideWith = ~0 }: PhysicsOptions,
): boolean {
  return (
    !shape.isTrigger && (shape.filterCollideMask & membership) !== 0 && (shape.filterMembershipMask & collideWith) !== 0
  );
}
