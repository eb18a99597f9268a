import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import {
  type PhysicsShape,
  PhysicsShapeCapsule,
  PhysicsShapeContainer,
  PhysicsShapeSphere,
} from "@babylonjs/core/Physics/v2/physicsShape.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { ScatterObject } from "../../src/index.js";
import { StaticBody } from "./static-body.js";

/** Sizes are rounded to steps of this ratio, so that a forest shares a few shapes. */
const SIZE_STEP = 1.12;
/** The share of a tree's height that is solid. */
const TRUNK_SHARE = 0.7;

const stepOf = (size: number): number => Math.round(Math.log(size) / Math.log(SIZE_STEP));

/** Makes bodies for groups of trunks and boulders. */
export class ObstacleShapes {
  private readonly shapes = new Map<string, PhysicsShape>();
  private readonly scene: Scene;

  constructor(scene: Scene) {
    this.scene = scene;
  }

  /** One body for them all, placed at (x, z). */
  bodyOf(objects: readonly ScatterObject[], x: number, z: number): StaticBody {
    const container = new PhysicsShapeContainer(this.scene);
    for (const object of objects) {
      const { position, height, solidRadius } = object;
      // A boulder's sphere sinks until its top is the boulder's.
      const lift = object.kind === "rock" ? Math.min(height - solidRadius, 0.5 * solidRadius) : 0;
      container.addChild(this.shapeOf(object), new Vector3(position.x - x, position.y + lift, position.z - z));
    }
    return new StaticBody("terrane scatter", this.scene, container, x, z);
  }

  private shapeOf({ kind, solidRadius, height }: ScatterObject): PhysicsShape {
    const trunkHeight = kind === "rock" ? 0 : Math.max(2, 2 * Math.round((TRUNK_SHARE * height) / 2));
    const key = `${stepOf(solidRadius)},${trunkHeight}`;
    let shape = this.shapes.get(key);
    if (!shape) {
      const radius = SIZE_STEP ** stepOf(solidRadius);
      shape =
        trunkHeight === 0
          ? new PhysicsShapeSphere(Vector3.Zero(), radius, this.scene)
          : new PhysicsShapeCapsule(new Vector3(0, -1, 0), new Vector3(0, trunkHeight, 0), radius, this.scene);
      this.shapes.set(key, shape);
    }
    return shape;
  }

  dispose(): void {
    for (const shape of this.shapes.values()) shape.dispose();
    this.shapes.clear();
  }
}
