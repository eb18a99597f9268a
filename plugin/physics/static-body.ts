import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { PhysicsMotionType } from "@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js";
import { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { PhysicsShape } from "@babylonjs/core/Physics/v2/physicsShape.js";
import type { Scene } from "@babylonjs/core/scene.js";

/** A static body that owns its shape. Babylon would leak the shape if only the body were disposed. */
export class StaticBody {
  private readonly node: TransformNode;
  readonly body: PhysicsBody;
  private shape: PhysicsShape;

  constructor(name: string, scene: Scene, shape: PhysicsShape, x: number, y: number, z: number) {
    this.shape = shape;
    this.node = new TransformNode(name, scene);
    this.node.doNotSerialize = true;
    this.node.position.set(x, y, z);
    this.node.computeWorldMatrix(true);
    this.body = new PhysicsBody(this.node, PhysicsMotionType.STATIC, false, scene);
    this.body.shape = shape;
    this.body.disableSync = true;
  }

  /**
   * Replaces the shape and keeps the body, because Babylon does not report the end of a collision whose body is gone.
   */
  reshape(shape: PhysicsShape): void {
    this.body.shape = shape;
    this.shape.dispose();
    this.shape = shape;
  }

  /** When the game has disposed its physics engine, Havok's world is gone, and the body must not be taken out of it. */
  dispose(engineIsAlive: boolean): void {
    if (engineIsAlive) this.body.dispose();
    else this.node.onDisposeObservable.clear();
    this.node.physicsBody = null;
    this.shape.dispose();
    this.node.dispose();
  }
}
