import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Vector } from "../../src/index.js";

/** The tree is surveyed anew after this long, or this far. */
const SURVEY_SECONDS = 0.075;
const SURVEY_METRES = 24;

/** Says when to walk the quadtree. That is the dearest part of a frame, so it waits until it may find something new. */
export class SurveyClock {
  /** Whether anything has happened since the last survey that could change its result. */
  isOutdated = true;
  private secondsLeft = 0;
  private readonly surveyedFrom = new Vector3();
  private surveyedPin: Vector | undefined;

  get isDue(): boolean {
    return this.secondsLeft <= 0;
  }

  /** Call once a frame. */
  advance(eye: Vector3 | undefined, pins: readonly Vector[], seconds: number): void {
    const moved = eye ? Vector3.Distance(eye, this.surveyedFrom) : 0;
    this.secondsLeft -= seconds;
    this.isOutdated ||= moved > 0;
    if (moved > SURVEY_METRES || pins.at(-1) !== this.surveyedPin) this.hurry();
  }

  hurry(): void {
    this.isOutdated = true;
    this.secondsLeft = 0;
  }

  /** Call at each survey. */
  restart(eye: Vector3 | undefined, pins: readonly Vector[]): void {
    if (eye) this.surveyedFrom.copyFrom(eye);
    this.surveyedPin = pins.at(-1);
    this.secondsLeft = SURVEY_SECONDS;
    this.isOutdated = false;
  }
}
