import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { PhysicsMotionType } from "@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js";
import { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import {
  PhysicsShapeCapsule,
  PhysicsShapeContainer,
  PhysicsShapeBox,
} from "@babylonjs/core/Physics/v2/physicsShape.js";
import type { RayHit, ScatterObject, Vector } from "terrane";
import type { Terrain } from "terrane/babylon";

/** So many felled trees lie about. The oldest makes way for the next. */
const MAX_FELLED = 8;
/** In radians a second. */
const FIRST_TURN = 0.3;

/** A trunk, and boughs that hold the crown off the ground and stop it from rolling away. */
function giveBody(mesh: Mesh, { height, width, solidRadius }: ScatterObject): PhysicsBody {
  const scene = mesh.getScene();
  const radius = Math.max(solidRadius, 0.1);
  const trunk = new PhysicsShapeCapsule(
    new Vector3(0, radius + 0.1, 0),
    new Vector3(0, 0.9 * height, 0),
    radius,
    scene,
  );
  const size = new Vector3(0.3 * width, 0.25 * height, 0.3 * width);
  const boughs = new PhysicsShapeBox(new Vector3(0, 0.65 * height, 0), Quaternion.Identity(), size, scene);
  const shape = new PhysicsShapeContainer(scene);
  for (const part of [trunk, boughs]) {
    part.material = { friction: 1, restitution: 0 };
    shape.addChild(part);
  }
  const body = new PhysicsBody(mesh, PhysicsMotionType.DYNAMIC, false, scene);
  body.shape = shape;
  body.setMassProperties({ mass: 40 * height });
  body.setAngularDamping(0.3);
  // A body leaves its shapes behind when it is disposed.
  mesh.onDisposeObservable.add(() => [shape, trunk, boughs].forEach((part) => part.dispose()));
  return body;
}

/** Fells trees, which fall as Havok bodies, and lets them grow back. Each stroke returns a message for the player. */
export class Axe {
  /** Oldest first. */
  private readonly felled: { id: number; mesh: Mesh }[] = [];
  private readonly terrain: Terrain;

  constructor(terrain: Terrain) {
    this.terrain = terrain;
  }

  /** The tree falls in the direction `ahead`. */
  fell({ object }: RayHit, ahead: Vector): string {
    const { terrain, felled } = this;
    // It is null if someone else was quicker.
    const tree = object && object.kind !== "rock" && terrain.world.removeScatter(object.id);
    if (!tree) return "Aim at the trunk of a tree.";
    const mesh = terrain.createMesh(tree);
    const body = giveBody(mesh, tree);
    const way = new Vector3(ahead.x, 0, ahead.z).normalize();
    // It turns about its foot, so its middle moves as well.
    body.setAngularVelocity(Vector3.Cross(Vector3.UpReadOnly, way).scale(FIRST_TURN));
    body.setLinearVelocity(way.scale(FIRST_TURN * 0.6 * tree.height));
    terrain.track(mesh);
    if (felled.push({ id: tree.id, mesh }) > MAX_FELLED) felled.shift()?.mesh.dispose();
    return `The ${tree.species} falls.`;
  }

  regrow(): string {
    const last = this.felled.pop();
    if (!last) return "No felled tree lies here.";
    last.mesh.dispose();
    return this.terrain.world.restoreScatter(last.id) ? "The tree has grown back." : "Its ground is gone.";
  }
}
