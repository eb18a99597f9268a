import "@babylonjs/core/Engines/AbstractEngine/abstractEngine.timeQuery.js";
import "@babylonjs/core/Engines/Extensions/engine.query.js";
import type { Engine } from "@babylonjs/core/Engines/engine.js";
import { SceneInstrumentation } from "@babylonjs/core/Instrumentation/sceneInstrumentation.js";
import type { Scene } from "@babylonjs/core/scene.js";

/** Medians over a stretch, unless they say otherwise. Times are in milliseconds. */
export interface Measurement {
  frameMs: number;
  /** The 95th percentile. */
  slowFrameMs: number;
  gpuMs: number;
  /** The time in `scene.render`. */
  cpuMs: number;
  /** Those of the shadow maps included. */
  drawCalls: number;
}

/** However slow the device, a stretch has at least this many frames. */
const MIN_FRAMES = 4;
/** Where the GPU does not tell its time, so many frames are waited for instead. */
const WAITED_FRAMES = 5;

const quantile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
const nextFrame = (): Promise<number> => new Promise(requestAnimationFrame);

export class Meter {
  /** Whether the browser has timer queries. Safari and Firefox mostly do not. */
  readonly hasGpuTimer: boolean;
  private readonly scene: Scene;
  private readonly engine: Engine;
  private readonly counters: SceneInstrumentation;

  constructor(scene: Scene, engine: Engine) {
    this.scene = scene;
    this.engine = engine;
    this.counters = new SceneInstrumentation(scene);
    this.hasGpuTimer = Boolean(engine.getCaps().timerQuery);
    if (this.hasGpuTimer) engine.captureGPUFrameTime(true);
  }

  /** Draws a frame when the browser is ready for one. Resolves to the milliseconds that it took this thread. */
  async draw(place?: () => void): Promise<number> {
    await nextFrame();
    place?.();
    const start = performance.now();
    this.engine.beginFrame();
    this.scene.render();
    this.engine.endFrame();
    return performance.now() - start;
  }

  /** Draws frames for some seconds. Before each, `moveTo` is told what fraction of them has passed. */
  async measure(seconds: number, moveTo: (share: number) => void): Promise<Measurement> {
    const frames: number[] = [];
    const gpu: number[] = [];
    const cpu: number[] = [];
    const calls: number[] = [];
    const timer = this.engine.getGPUFrameTimeCounter();
    // The first frame only starts the clock, and flushes the timer's answer for an earlier view.
    await this.draw(() => moveTo(0));
    const start = performance.now();
    let answers = timer.count + 1;
    for (let last = start; last - start < 1000 * seconds || frames.length < MIN_FRAMES; ) {
      cpu.push(await this.draw(() => moveTo(Math.min((performance.now() - start) / (1000 * seconds), 1))));
      const now = performance.now();
      frames.push(now - last);
      last = now;
      calls.push(this.counters.drawCallsCounter.current);
      if (timer.count > answers && timer.current > 0) gpu.push(timer.current / 1e6);
      answers = Math.max(answers, timer.count);
    }
    if (gpu.length === 0)
      for (let k = 0; k < WAITED_FRAMES; k++) gpu.push(await this.waitForFrame(() => moveTo(1 - k / WAITED_FRAMES)));
    return {
      frameMs: quantile(frames, 0.5),
      slowFrameMs: quantile(frames, 0.95),
      gpuMs: quantile(gpu, 0.5),
      cpuMs: quantile(cpu, 0.5),
      drawCalls: quantile(calls, 0.5),
    };
  }

  /** Reading a pixel waits for the GPU. The result includes the time to send it the frame. */
  private async waitForFrame(place: () => void): Promise<number> {
    await this.engine.readPixels(0, 0, 1, 1);
    const cpuMs = await this.draw(place);
    const start = performance.now();
    await this.engine.readPixels(0, 0, 1, 1);
    return cpuMs + performance.now() - start;
  }
}
