import type { Vector } from "../../src/index.js";
import { CameraPositions, type View } from "../common/views.js";

/** The LOD selection runs again after this many seconds. */
const INTERVAL_SECONDS = 0.075;
/** It also runs once a camera has moved this many metres. */
const MAX_TRAVEL = 24;

/**
 * Says when to run the LOD selection. Walking the quadtree is the costliest part of a frame, so it is not done in each.
 */
export class LodTimer {
  /** Whether anything has happened since the last selection that could change its result. */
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

  /** Call at each selection. */
  restart(views: readonly View[], pins: readonly Vector[]): void {
    this.lastPositions.record(views);
    this.lastPin = pins.at(-1);
    this.secondsLeft = INTERVAL_SECONDS;
    this.isOutdated = false;
  }
}
