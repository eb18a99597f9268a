import type { Vector } from "../../src/index.js";
import { CameraPositions, type View } from "../common/views.js";

/** The tree is surveyed anew after this long, or this far. */
const INTERVAL_SECONDS = 0.075;
const MAX_TRAVEL = 24;

/** Says when to walk the quadtree. That is the dearest part of a frame, so it waits until it may find something new. */
export class LodTimer {
  /** Whether anything has happened since the last survey that could change its result. */
  isOutdated = true;
  private secondsLeft = 0;
  private readonly lastPositions = new CameraPositions();
  private lastPin: Vector | undefined;

  get isDue(): boolean {
    return this.secondsLeft <= 0;
  }

  /** Call once a frame. */
  advance(views: readonly View[], pins: readonly Vector[], seconds: number): void {
    const moved = this.lastPositions.distanceMoved(views);
    this.secondsLeft -= seconds;
    this.isOutdated ||= moved > 0;
    for (const view of views) this.isOutdated ||= view.hasChanged;
    if (moved > MAX_TRAVEL || pins.at(-1) !== this.lastPin) this.expire();
  }

  expire(): void {
    this.isOutdated = true;
    this.secondsLeft = 0;
  }

  /** Call at each survey. */
  restart(views: readonly View[], pins: readonly Vector[]): void {
    this.lastPositions.record(views);
    this.lastPin = pins.at(-1);
    this.secondsLeft = INTERVAL_SECONDS;
    this.isOutdated = false;
  }
}
