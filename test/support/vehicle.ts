import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { PhysicsShapeBox } from "@babylonjs/core/Physics/v2/physicsShape.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Route, Vector } from "terrane";
import type { Terrain } from "terrane/babylon";
import { dropBody, pause } from "./havok.js";
import { runBetween } from "./roads.js";

const MASS = 1000;
const WHEELS = [
  [-0.8, 1.3],
  [0.8, 1.3],
  [-0.8, -1.3],
  [0.8, -1.3],
].map(([x, z]) => new Vector3(x, 0, z));
/** Metres from the chassis' middle to the ground with the springs slack; N/m; N·s/m. */
const TRAVEL = 0.8;
const SPRING = 20_000;
const DAMPER = 2500;
const SPEED = 8;
const STEP = 1 / 60;
const vector = ({ x, y, z }: Vector) => new Vector3(x, y, z);

/** A plank for each stretch of each bridge, as a game would lay them. */
export function buildBridges(scene: Scene, { points, bridges }: Route): void {
  for (const [first, last] of bridges) {
    for (let k = first; k < last; k++) {
      const from = vector(points[k]);
      const to = vector(points[k + 1]);
      const middle = Vector3.Center(from, to);
      const along = to.subtract(from);
      const plank = dropBody(scene, "crate", middle.x, middle.y - 0.2, middle.z);
      const turn = Quaternion.RotationYawPitchRoll(
        Math.atan2(along.x, along.z),
        -Math.asin(along.y / along.length()),
        0,
      );
      plank.shape = new PhysicsShapeBox(Vector3.Zero(), turn, new Vector3(5, 0.4, along.length() + 1), scene);
      plank.setMotionType(0);
    }
  }
}

/**
 * Drives a Havok body on four sprung rays along some points, steering its front wheels.
 * Gives the metres driven, the farthest that it strayed, and the most that a spring's length changed in one step.
 */
export async function drive(scene: Scene, terrain: Terrain, points: Vector[]) {
  const engine = scene.getPhysicsEngine()!;
  const car = dropBody(scene, "crate", points[0].x, points[0].y + TRAVEL, points[0].z);
  const node = car.transformNode;
  car.shape = new PhysicsShapeBox(Vector3.Zero(), Quaternion.Identity(), new Vector3(1.7, 0.4, 3.4), scene);
  car.setMassProperties({ mass: MASS });
  node.rotationQuaternion = Quaternion.RotationYawPitchRoll(
    Math.atan2(points[1].x - points[0].x, points[1].z - points[0].z),
    0,
    0,
  );
  car.disablePreStep = false;
  terrain.track(node);
  const lengths = WHEELS.map(() => TRAVEL);
  const result = { metres: 0, strayed: 0, jolt: 0 };
  for (let step = 0, next = 1; next < points.length - 2 && step < points.length * 80 && result.strayed < 6; step++) {
    terrain.update();
    engine._step(STEP);
    car.disablePreStep = true;
    if (step % 10 === 0) await pause();
    node.computeWorldMatrix(true);
    for (; runBetween(node.position, points[next]) < 4.5 && next < points.length - 1; next++)
      result.metres += runBetween(points[next - 1], points[next]);
    const a = points[Math.max(next - 2, 0)];
    const b = points[Math.max(next - 1, 1)];
    const aside = ((b.x - a.x) * (node.position.z - a.z) - (b.z - a.z) * (node.position.x - a.x)) / runBetween(a, b);
    result.strayed = Math.max(result.strayed, Math.abs(aside));
    const toGoal = vector(points[next]).subtract(node.position);
    const steer = Math.atan((2 * 2.6 * Vector3.Dot(toGoal, node.right)) / toGoal.lengthSquared());
    const velocity = car.getLinearVelocity();
    const spin = car.getAngularVelocity();
    WHEELS.forEach((wheel, k) => {
      const at = Vector3.TransformCoordinates(wheel, node.getWorldMatrix());
      const hit = engine.raycast(at, at.subtract(node.up.scale(TRAVEL)), { ignoreBody: car });
      const length = hit.hasHit ? hit.hitDistance : TRAVEL;
      if (step > 90) result.jolt = Math.max(result.jolt, Math.abs(length - lengths[k]));
      const push = Math.max(SPRING * (TRAVEL - length) - (DAMPER * (length - lengths[k])) / STEP, 0);
      lengths[k] = length;
      const turn = wheel.z > 0 ? steer : 0;
      const ahead = node.forward.scale(Math.cos(turn)).add(node.right.scale(Math.sin(turn)));
      const right = node.right.scale(Math.cos(turn)).subtract(node.forward.scale(Math.sin(turn)));
      const motion = velocity.add(Vector3.Cross(spin, at.subtract(node.position)));
      const grip = right
        .scale(-3000 * Vector3.Dot(motion, right))
        .add(ahead.scale(500 * (SPEED / (1 + 2 * Math.abs(steer)) - Vector3.Dot(motion, ahead))));
      if (hit.hasHit)
        car.applyImpulse(
          node.up
            .scale(push)
            .add(grip.scale(Math.min(push / (grip.length() + 1), 1)))
            .scale(STEP),
          at,
        );
    });
  }
  node.dispose();
  return result;
}
