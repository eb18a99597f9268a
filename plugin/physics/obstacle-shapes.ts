import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import {
  type PhysicsShape,
  PhysicsShapeCapsule,
  PhysicsShapeContainer,
  PhysicsShapeSphere,
} from "@babylonjs/core/Physics/v2/physicsShape.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { solidOf } from "../../src/adapter.js";
import type { ScatterObject } from "../../src/index.js";
import { applyPhysicsOptions, type PhysicsOptions } from "./options.js";

/** Babylon's own default. */
const OBSTACLE_FRICTION = 0.5;

/** Makes shapes for groups of trunks and boulders. */
export class ObstacleShapes {
  private readonly shapes = new Map<string, PhysicsShape>();
  private readonly scene: Scene;
  private readonly options: PhysicsOptions;

  constructor(scene: Scene, options: PhysicsOptions) {
    this.scene = scene;
    this.options = options;
  }

  /** One compound shape for all the objects, for a body at (x, z). */
  groupOf(objects: readonly ScatterObject[], x: number, z: number): PhysicsShape {
    const container = new PhysicsShapeContainer(this.scene);
    for (const object of objects) {
      const { position } = object;
      const { radius, bottom, top } = solidOf(object);
      container.addChild(
        this.shapeOf(radius, top - bottom),
        new Vector3(position.x - x, position.y + bottom, position.z - z),
      );
    }
    return applyPhysicsOptions(container, this.options, OBSTACLE_FRICTION);
  }

  private shapeOf(radius: number, length: number): PhysicsShape {
    const key = `${radius},${length}`;
    let shape = this.shapes.get(key);
    if (!shape) {
      shape =
        length === 0
          ? new PhysicsShapeSphere(Vector3.Zero(), radius, this.scene)
          : new PhysicsShapeCapsule(Vector3.Zero(), new Vector3(0, length, 0), radius, this.scene);
      this.shapes.set(key, applyPhysicsOptions(shape, this.options, OBSTACLE_FRICTION));
    }
    return shape;
  }

  dispose(): void {
    for (const shape of this.shapes.values()) shape.dispose();
    this.shapes.clear();
  }
}
