// Helpers that inspect and move a game's physics bodies.
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { PhysicsMotionType, PhysicsPrestepType } from "@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js";
import type { HavokPlugin } from "@babylonjs/core/Physics/v2/Plugins/havokPlugin.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { PhysicsShape } from "@babylonjs/core/Physics/v2/physicsShape.js";
import type { Box, WorldAccess } from "../../src/adapter.js";
import type { Vector } from "../../src/index.js";

/** The metres between the points of a shape's surface that are tested against the ground. */
const SAMPLE_SPACING = 0.25;
const MAX_SAMPLES_PER_EDGE = 64;

interface ShapeSamples {
  /** Points all over a shape's surface, relative to the body's origin. */
  points: Vector3[];
  /** The centre of its bounding box, relative to the same origin. */
  middle: Vector3;
}

const samplesByShape = new WeakMap<PhysicsShape, ShapeSamples>();

function samplesOf(body: PhysicsBody, shape: PhysicsShape): ShapeSamples {
  let samples = samplesByShape.get(shape);
  if (samples) return samples;
  const { positions, indices } = body.getGeometry() as { positions: ArrayLike<number>; indices: ArrayLike<number> };
  const points = Array.from({ length: positions.length / 3 }, (_, k) => Vector3.FromArray(positions, 3 * k));
  for (let first = 0; first < indices.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => points[indices[first + k]]);
    const longest = Math.max(Vector3.Distance(a, b), Vector3.Distance(b, c), Vector3.Distance(c, a));
    const steps = Math.min(Math.ceil(longest / SAMPLE_SPACING), MAX_SAMPLES_PER_EDGE);
    for (let i = 0; i < steps && steps > 1; i++) {
      for (let j = 0; j < steps && i + j <= steps; j++)
        points.push(
          a
            .scale(1 - (i + j) / steps)
            .add(b.scale(i / steps))
            .add(c.scale(j / steps)),
        );
    }
  }
  samples = { points, middle: shape.getBoundingBox().center };
  samplesByShape.set(shape, samples);
  return samples;
}

const scratch = new Vector3();

/** Transforms a point to world space, without the node's scale, which a shape already has. The result is reused. */
function inWorld(point: Vector3, node: TransformNode): Vector3 {
  return point.rotateByQuaternionToRef(node.absoluteRotationQuaternion, scratch).addInPlace(node.absolutePosition);
}

export function isDynamic(body: PhysicsBody): boolean {
  return body.getMotionType() === PhysicsMotionType.DYNAMIC && Boolean(body.shape);
}

/** The centre of a body's bounding box, in world space. The result is reused. */
export function middleOf(body: PhysicsBody): Vector3 {
  return inWorld(samplesOf(body, body.shape as PhysicsShape).middle, body.transformNode);
}

/** Lifts a body by the greatest `depthAt` of any point of its surface, ignoring NaN. Returns whether it moved. */
export function liftOut(body: PhysicsBody, depthAt: (point: Vector) => number): boolean {
  const node = body.transformNode;
  let metres = 0;
  for (const point of samplesOf(body, body.shape as PhysicsShape).points) {
    const depth = depthAt(inWorld(point, node));
    if (depth > metres) metres = depth;
  }
  if (metres > 0) teleportBy(body, new Vector3(0, metres, 0));
  return metres > 0;
}

/**
 * A `depthAt` for use near caves and carvings: a body whose centre is in rock goes up to the next air. A body that only
 * grazes a wall or a roof stays, or it would be lifted through the hill.
 */
export function depthInWalls(core: WorldAccess, body: PhysicsBody): (point: Vector) => number {
  const { x, y, z } = middleOf(body);
  const floor = core.isBuried({ x, y, z }) ? y + core.depthInSolid({ x, y, z }) : Number.NaN;
  return (point) => floor - point.y;
}

export function teleportBy(body: PhysicsBody, by: Vector3): void {
  const node = body.transformNode;
  node.setAbsolutePosition(node.getAbsolutePosition().add(by));
  node.computeWorldMatrix(true);
  const prestep = body.getPrestepType();
  body.setPrestepType(PhysicsPrestepType.TELEPORT);
  (node.getScene().getPhysicsEngine()?.getPhysicsPlugin() as HavokPlugin | undefined)?.setPhysicsBodyTransformation(
    body,
    node,
  );
  body.setPrestepType(prestep);
}

/** Havok has no call to wake a body, but any impulse does. */
export function wake(body: PhysicsBody): void {
  body.applyImpulse(Vector3.ZeroReadOnly, Vector3.ZeroReadOnly);
}

/** Whether a body may reach into a box of ground. */
export function isOver(body: PhysicsBody, { minX, minZ, maxX, maxZ }: Box): boolean {
  const { minimum, maximum } = (body.shape as PhysicsShape).getBoundingBox();
  const reach = Vector3.Maximize(maximum, minimum.negate()).length();
  body.transformNode.computeWorldMatrix(true);
  const { x, z } = body.transformNode.absolutePosition;
  return x + reach >= minX && x - reach <= maxX && z + reach >= minZ && z - reach <= maxZ;
}
