import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";

/** In m/s. Anything faster is a teleport, which says nothing about where the point goes next. */
const TELEPORT_SPEED = 5000;
const SMOOTHING_SECONDS = 0.15;

/** A point, and its velocity as estimated from frame to frame. */
export class Motion {
  readonly position = new Vector3();
  readonly velocity = new Vector3();
  private readonly step = new Vector3();
  private isKnown = false;

  moveTo(position: Vector3, seconds: number): void {
    position.subtractToRef(this.position, this.step);
    this.position.copyFrom(position);
    if (!this.isKnown || !(this.step.length() <= TELEPORT_SPEED * seconds)) this.velocity.setAll(0);
    else if (seconds > 0)
      Vector3.LerpToRef(
        this.velocity,
        this.step.scaleInPlace(1 / seconds),
        Math.min(seconds / SMOOTHING_SECONDS, 1),
        this.velocity,
      );
    this.isKnown = true;
  }

  /** False for a position with NaN in it, such as that of a body that has exploded. */
  get isFinite(): boolean {
    return Number.isFinite(this.position.x + this.position.y + this.position.z);
  }
}
