import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { AutoQuality, deviceOf, highestQualityFor, qualityForDevice } from "./auto-quality.js";
import type { Quality } from "./common/quality.js";

/** The `quality` that the game has chosen, and the one that is drawn as a result. */
export class QualitySetting {
  drawn: Quality;
  onChange: (drawn: Quality) => void = () => {};
  private auto: AutoQuality | null = null;
  private readonly highest: Quality;

  constructor(chosen: Quality | "auto", engine: AbstractEngine) {
    const device = deviceOf(engine);
    this.highest = highestQualityFor(device);
    this.drawn = qualityForDevice(device);
    this.chosen = chosen;
  }

  get chosen(): Quality | "auto" {
    return this.auto ? "auto" : this.drawn;
  }

  set chosen(quality: Quality | "auto") {
    this.auto = quality === "auto" ? (this.auto ?? new AutoQuality(this.drawn, this.highest)) : null;
    if (quality !== "auto") this.drawAt(quality);
  }

  /** Call once a frame, with the time since the last. */
  advance(frameMs: number, missingChunks: number): void {
    if (this.auto) this.drawAt(this.auto.advance(frameMs, missingChunks));
  }

  private drawAt(quality: Quality): void {
    if (quality === this.drawn) return;
    this.drawn = quality;
    this.onChange(quality);
  }
}
