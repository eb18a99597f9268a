import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { PhysicsMotionType, PhysicsPrestepType } from "@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js";
import type { HavokPlugin } from "@babylonjs/core/Physics/v2/Plugins/havokPlugin.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import type { EditBox } from "../../src/adapter.js";
import type { World } from "../../src/index.js";

/** Metres left between a lifted body and the new ground. */
const CLEARANCE = 0.03;
/** Points a side of a body's footprint at which the ground is felt. */
const FEELERS = 3;

function lift(engine: PhysicsEngine, body: PhysicsBody, metres: number): void {
  const node = body.transformNode;
  const prestep = body.getPrestepType();
  node.computeWorldMatrix(true);
  node.setAbsolutePosition(node.getAbsolutePosition().add(new Vector3(0, metres, 0)));
  node.computeWorldMatrix(true);
  body.setPrestepType(PhysicsPrestepType.TELEPORT);
  (engine.getPhysicsPlugin() as HavokPlugin).setPhysicsBodyTransformation(body, node);
  body.setPrestepType(prestep);
}

/** Wakes the bodies over edited ground and, if it may have risen, lifts out those that it would bury. */
export function disturbBodies(engine: PhysicsEngine, world: World, box: EditBox, mayHaveRisen: boolean): void {
  for (const body of engine.getBodies()) {
    if (body.getMotionType() !== PhysicsMotionType.DYNAMIC || !body.shape) continue;
    if (body.numInstances > 0) {
      body.applyImpulse(Vector3.ZeroReadOnly, Vector3.ZeroReadOnly);
      continue;
    }
    body.transformNode.computeWorldMatrix(true);
    const { minimumWorld: low, maximumWorld: high } = body.getBoundingBox();
    if (high.x < box.minX || low.x > box.maxX || high.z < box.minZ || low.z > box.maxZ) continue;
    let ground = Number.NEGATIVE_INFINITY;
    for (let k = 0; k < FEELERS * FEELERS && mayHaveRisen; k++) {
      const [u, v] = [(k % FEELERS) / (FEELERS - 1), Math.floor(k / FEELERS) / (FEELERS - 1)];
      ground = Math.max(ground, world.heightAt(low.x + (high.x - low.x) * u, low.z + (high.z - low.z) * v));
    }
    if (ground > low.y) lift(engine, body, ground - low.y + CLEARANCE);
    // Havok has no call to wake a body, but any impulse does.
    body.applyImpulse(Vector3.ZeroReadOnly, body.transformNode.getAbsolutePosition());
  }
}
