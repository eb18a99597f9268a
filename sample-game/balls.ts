import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateSphere } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { PhysicsShapeType } from "@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js";
import { PhysicsAggregate } from "@babylonjs/core/Physics/v2/physicsAggregate.js";
import type { Terrain } from "terrane/babylon";

const MAX_BALLS = 24;
/** Metres a second. */
const THROW_SPEED = 18;

/** Returns a function that throws a ball where the camera looks. */
export function ballThrower(camera: Camera, terrain: Terrain): () => void {
  const balls: Mesh[] = [];
  const material = new PBRMaterial("ball", camera.getScene());
  material.albedoColor = new Color3(0.9, 0.16, 0.03);
  material.metallic = 0;
  material.roughness = 0.4;

  return () => {
    const ahead = camera.getDirection(Vector3.Forward());
    const ball = CreateSphere("ball", { diameter: 0.7, segments: 12 }, camera.getScene());
    ball.material = material;
    const { x, y, z } = camera.position.add(ahead.scale(1.5));
    ball.position.set(x, Math.max(y, terrain.world.estimateHeightAt(x, z) + 0.5), z);
    const { body } = new PhysicsAggregate(ball, PhysicsShapeType.SPHERE, { mass: 4, restitution: 0.4 });
    body.setAngularDamping(0.8);
    body.setLinearVelocity(ahead.scale(THROW_SPEED));
    terrain.sky?.shadows?.addShadowCaster(ball);
    // The ball keeps its ground however far it rolls from the camera.
    terrain.track(ball);
    if (balls.push(ball) > MAX_BALLS) balls.shift()?.dispose();
  };
}
