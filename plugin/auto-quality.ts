// `quality: "auto"`: a first guess from what the device says of itself, and then steps that follow the frame time.
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { QUALITIES, type Quality } from "./common/quality.js";

export interface Device {
  /** The GPU's vendor and name, as far as the browser tells them. */
  gpu: string;
  /** Whether it is a phone or a tablet. */
  isHandheld: boolean;
  /** In gigabytes, if the browser tells it. */
  memory?: number;
}

export function deviceOf(engine: AbstractEngine): Device {
  const { vendor = "", renderer = "" } = (engine as { getInfo?(): Record<string, string> }).getInfo?.() ?? {};
  const browser: { userAgent?: string; maxTouchPoints?: number; deviceMemory?: number } = globalThis.navigator ?? {};
  const { userAgent = "", maxTouchPoints = 0, deviceMemory } = browser;
  // An iPad calls itself a Mac, but no Mac has a touch screen.
  const isHandheld =
    /Android|iPhone|iPad|Mobile/.test(userAgent) || (/Macintosh/.test(userAgent) && maxTouchPoints > 1);
  return { gpu: `${vendor} ${renderer}`, isHandheld, memory: deviceMemory };
}

const SOFTWARE = /SwiftShader|llvmpipe|Basic Render|Software/i;

/** A frame time does not tell when memory is about to run out, nor that a software driver will hang. */
export function highestQualityFor({ gpu, isHandheld, memory = 8 }: Device): Quality {
  return memory <= 2 || SOFTWARE.test(gpu) ? "low" : isHandheld || memory <= 4 ? "medium" : "high";
}

/** It errs on the low side, since a slow start is worse than a plain one. */
export function qualityForDevice({ gpu, isHandheld, memory = 8 }: Device): Quality {
  if (isHandheld || memory <= 2 || SOFTWARE.test(gpu)) return "lowest";
  const isBuiltIn = /Intel(?!.*\bArc\b)|Mali|Adreno|Qualcomm|PowerVR|Radeon(\(TM\))? (Graphics|Vega)/i.test(gpu);
  return isBuiltIn || memory <= 4 ? "low" : "medium";
}

/** The frame time to hold, in milliseconds. */
const TARGET_MS = 1000 / 60;
/** Frames count as slow above the first multiple of the target, and as smooth below the second. */
const SLOW = 1.3;
const SMOOTH = 1.06;
/** Frames are judged in spans of at least this many milliseconds, and this many frames. */
const SPAN_MS = 2000;
const SPAN_FRAMES = 8;
/** The slowest frames of a span are left out, so that a hitch or a hidden tab changes nothing. */
const KEPT_SHARE = 0.8;
/** So many spans in a row make it step down, or up. */
const SLOW_SPANS = 2;
const SMOOTH_SPANS = 5;
/** A quality that was too slow is not tried again for this many milliseconds, and four times as long after each failure. */
const RETRY_MS = 300_000;
/** With more chunks missing than this, the frames are those of loading, and of a cheaper view than the final one. */
const MAX_MISSING_CHUNKS = 60;

export class AutoQuality {
  private tier: number;
  private targetMs = TARGET_MS;
  private clock = 0;
  private readonly frames: number[] = [];
  private spanMs = 0;
  private slowSpans = 0;
  private smoothSpans = 0;
  /** The span after a change is spent on compiling shaders. */
  private isSettling = true;
  /** By tier. */
  private readonly failures = QUALITIES.map(() => 0);
  private readonly retryAt = QUALITIES.map(() => 0);
  /** Where the present run of steps down began. */
  private descent: { tier: number; frameMs: number } | null = null;

  constructor(start: Quality, highest: Quality = "high") {
    this.tier = QUALITIES.indexOf(start);
    this.retryAt.fill(Number.POSITIVE_INFINITY, QUALITIES.indexOf(highest) + 1);
  }

  /** Call once a frame, with the time since the last. Returns the quality to draw at. */
  advance(frameMs: number, missingChunks: number): Quality {
    if (Number.isFinite(frameMs)) {
      this.frames.push(frameMs);
      this.spanMs += frameMs;
    }
    if (this.spanMs >= SPAN_MS && this.frames.length >= SPAN_FRAMES) {
      const kept = this.frames.sort((a, b) => a - b).slice(0, Math.floor(KEPT_SHARE * this.frames.length));
      const meanMs = kept.reduce((sum, ms) => sum + ms) / kept.length;
      this.clock += meanMs * this.frames.length;
      this.frames.length = 0;
      this.spanMs = 0;
      if (this.isSettling) this.isSettling = false;
      else this.judge(meanMs, missingChunks > MAX_MISSING_CHUNKS);
    }
    return QUALITIES[this.tier];
  }

  private judge(frameMs: number, isLoading: boolean): void {
    // Whatever raised the target has ended.
    if (frameMs < this.targetMs / SLOW) this.targetMs = Math.max(frameMs, TARGET_MS);
    const isSlow = frameMs > SLOW * this.targetMs;
    this.slowSpans = isSlow ? this.slowSpans + 1 : 0;
    this.smoothSpans = frameMs < SMOOTH * this.targetMs && !isLoading ? this.smoothSpans + 1 : 0;
    if (!isSlow) this.descent = null;
    if (this.slowSpans >= SLOW_SPANS) this.stepDown(frameMs);
    else if (this.smoothSpans >= SMOOTH_SPANS && this.clock >= this.retryAt[this.tier + 1]) this.moveTo(this.tier + 1);
  }

  private stepDown(frameMs: number): void {
    const { tier, descent } = this;
    if (tier > 0) {
      this.descent ??= { tier, frameMs };
      this.retryAt[tier] = Math.max(this.retryAt[tier], this.clock + RETRY_MS * 4 ** this.failures[tier]++);
      this.moveTo(tier - 1);
    } else if (descent && frameMs * SMOOTH > descent.frameMs) {
      // Giving up all detail gained nothing, so the limit lies elsewhere: in the game, or in a display held to 30 Hz.
      this.targetMs = frameMs;
      this.descent = null;
      this.moveTo(descent.tier);
    }
  }

  private moveTo(tier: number): void {
    this.tier = tier;
    this.slowSpans = 0;
    this.smoothSpans = 0;
    this.isSettling = true;
  }
}
