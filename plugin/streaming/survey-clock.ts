import type { Vector } from "../../src/index.js";
import { EyeMarks, type View } from "../common/views.js";

/** The tree is surveyed anew after this long, or this far. */
const SURVEY_SECONDS = 0.075;
const SURVEY_METRES = 24;

/** Says when to walk the quadtree. That is the dearest part of a frame, so it waits until it may find something new. */
export class SurveyClock {
  /** Whether anything has happened since the last survey that could change its result. */
  isOutdated = true;
  private secondsLeft = 0;
  private readonly surveyedFrom = new EyeMarks();
  private surveyedPin: Vector | undefined;

  get isDue(): boolean {
    return this.secondsLeft <= 0;
  }

  /** Call once a frame. */
  advance(views: readonly View[], pins: readonly Vector[], seconds: number): void {
    const moved = this.surveyedFrom.distanceMoved(views);
    this.secondsLeft -= seconds;
    this.isOutdated ||= moved > 0;
    for (const view of views) this.isOutdated ||= view.hasChanged;
    if (moved > SURVEY_METRES || pins.at(-1) !== this.surveyedPin) this.hurry();
  }

  hurry(): void {
    this.isOutdated = true;
    this.secondsLeft = 0;
  }

  /** Call at each survey. */
  restart(views: readonly View[], pins: readonly Vector[]): void {
    this.surveyedFrom.mark(views);
    this.surveyedPin = pins.at(-1);
    this.secondsLeft = SURVEY_SECONDS;
    this.isOutdated = false;
  }
}
