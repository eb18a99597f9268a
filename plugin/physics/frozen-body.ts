import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import { wake } from "./bodies.js";

const scratch = new Vector3();

/** Holds a body in place, and restores its motion on release. */
export class FrozenBody {
  readonly velocity = new Vector3();
  private readonly angularVelocity = new Vector3();
  private readonly body: PhysicsBody;
  private readonly gravityFactor: number;

  constructor(body: PhysicsBody) {
    this.body = body;
    this.gravityFactor = body.getGravityFactor();
    body.setGravityFactor(0);
  }

  /** Call before each step. Any velocity that the game has set since the last call replaces the saved one. */
  freeze(): void {
    const { body } = this;
    body.getLinearVelocityToRef(scratch);
    if (scratch.lengthSquared() > 0) {
      this.velocity.copyFrom(scratch);
      body.setLinearVelocity(Vector3.ZeroReadOnly);
    }
    body.getAngularVelocityToRef(scratch);
    if (scratch.lengthSquared() > 0) {
      this.angularVelocity.copyFrom(scratch);
      body.setAngularVelocity(Vector3.ZeroReadOnly);
    }
  }

  release(): void {
    const { body } = this;
    if (body.isDisposed) return;
    this.freeze();
    body.setGravityFactor(this.gravityFactor);
    body.setLinearVelocity(this.velocity);
    body.setAngularVelocity(this.angularVelocity);
    wake(body);
  }
}
