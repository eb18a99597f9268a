import { PhysicsShape } from "@babylonjs/core/Physics/v2/physicsShape.js";
import { bitMask, numberIn, only } from "../../src/adapter.js";
import * as v from "valibot";

/** The physics material and collision filters of all the terrain's colliders: ground, trunks and boulders. */
export interface PhysicsOptions {
  /**
   * The friction, from 0 to 100. Babylon uses the lower friction of two bodies, so raise this to let each body's own
   * friction decide. The default is 0.7 for the ground, and 0.5 for trunks and boulders.
   */
  friction?: number;
  /** The bounciness, from 0 to 1. Babylon uses the higher restitution of two bodies. The default is 0. */
  restitution?: number;
  /** A 32-bit mask of the collision layers that the colliders belong to. The default is all layers. */
  membership?: number;
  /** A 32-bit mask of the collision layers that the colliders collide with. The default is all layers. */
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

/** Whether the collision filters let a shape collide with the ground. */
export function collidesWithGround(
  shape: PhysicsShape,
  { membership = ~0, collideWith = ~0 }: PhysicsOptions,
): boolean {
  return (
    !shape.isTrigger && (shape.filterCollideMask & membership) !== 0 && (shape.filterMembershipMask & collideWith) !== 0
  );
}
