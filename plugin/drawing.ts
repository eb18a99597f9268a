import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import type { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import type { IDisposable } from "@babylonjs/core/scene.js";
import type { WorldAccess } from "../src/adapter.js";
import type { Vector } from "../src/index.js";
import type { BudgetedTask, FrameBudget } from "./common/frame-budget.js";
import { limitsOf, type Quality } from "./common/quality.js";
import type { SceneContext } from "./common/scene-context.js";
import type { View } from "./common/views.js";
import type { OptionalParts } from "./optional-parts.js";
import type { TerrainSettings } from "./options.js";
import { Renderer } from "./renderer.js";
import { ShadowCasters } from "./shadows.js";
import type { SceneSky } from "./sky/sky.js";
import { putNearestFirst } from "./streaming/draw-order.js";
import { Streamer, type StreamerEvents } from "./streaming/streamer.js";

/** Ground within this many metres casts shadows from the sky's sun. Farther hills shade through the skyline maps. */
const SKY_SHADOW_DISTANCE = 500;

/**
 * Updates stop after this many seconds with no movement and no pending work. By then unused chunks have been released.
 */
const IDLE_SECONDS = 1;
/** Seconds between front-to-back sorts of the chunks. */
const SORT_SECONDS = 0.5;

/** Everything that a terrain draws: the streamed chunks, their renderer, the sky and the shadows. */
export class Drawing {
  readonly streamer: Streamer;
  readonly renderer: Renderer;
  readonly sky: SceneSky | null;
  private readonly context: SceneContext;
  private readonly shadows = new Set<ShadowCasters>();
  private wasSettled = false;
  private stillSeconds = 0;
  private unsortedSeconds = 0;
  private readonly sorting: BudgetedTask;

  constructor(
    context: SceneContext,
    core: WorldAccess,
    { look, sky, quality: setting }: TerrainSettings,
    quality: Quality,
    budget: FrameBudget,
    events: StreamerEvents,
    parts: OptionalParts,
  ) {
    this.context = context;
    this.sorting = budget.task();
    this.renderer = new Renderer(context, core, look, budget, parts, (level) => this.streamer.rebuildFrom(level));
    this.streamer = context.owned.add(new Streamer(context, core, this.renderer, budget, events));
    this.sky = parts.sky
      ? new parts.sky.SceneSky(
          context,
          this.renderer.shared,
          typeof sky === "object" ? sky : {},
          quality,
          setting === "auto",
        )
      : null;
    context.owned.defer(() => {
      for (const casters of this.shadows) casters.dispose();
    });
    if (this.sky?.shadows) this.castShadows(this.sky.shadows, SKY_SHADOW_DISTANCE);
  }

  get pending(): number {
    return this.streamer.pending + this.renderer.pending;
  }

  /** `isAlive` is checked after the game's observers have run, since they may dispose the terrain. */
  update(pins: readonly Vector[], seconds: number, isAlive: () => boolean): void {
    const { streamer, renderer } = this;
    const views = this.context.views.all;
    renderer.animate(views, seconds);
    const wasStill = this.stillSeconds > 0;
    const isStill = !this.context.views.hasChanged && pins.length === 0 && this.pending === 0;
    this.stillSeconds = isStill ? this.stillSeconds + Math.min(seconds, IDLE_SECONDS / 8) : 0;
    if (this.stillSeconds > IDLE_SECONDS) return;
    streamer.update(views, pins, seconds);
    if (views.length === 0 || !isAlive()) return;
    renderer.update(views);
    this.unsortedSeconds += seconds;
    if ((this.unsortedSeconds > SORT_SECONDS || (isStill && !wasStill)) && this.sorting.start()) {
      putNearestFirst(this.context.scene, streamer.shownChunks.shown, views[0].position);
      this.unsortedSeconds = 0;
      this.sorting.finish();
    }
    for (const casters of this.shadows) casters.update(views, streamer.shownChunks.shown, renderer.shadowCasters);
    this.refreshSnapshot(views);
  }

  setQuality(quality: Quality): void {
    const hadShadows = Boolean(this.sky?.shadows);
    this.context.limits = limitsOf(quality);
    this.renderer.applyLimits();
    this.streamer.reconsider();
    this.sky?.setQuality(quality);
    if (this.sky?.shadows && !hadShadows) this.castShadows(this.sky.shadows, SKY_SHADOW_DISTANCE);
  }

  /** Resumes the updates, if they have stopped. */
  wake(): void {
    this.stillSeconds = 0;
  }

  castShadows(generator: ShadowGenerator, distance: number): IDisposable {
    const casters = new ShadowCasters(generator, distance);
    this.shadows.add(casters);
    this.wake();
    return {
      dispose: () => {
        this.shadows.delete(casters);
        casters.dispose();
      },
    };
  }

  /** WebGPU's snapshot rendering replays one frame's draw calls, so it must record again whenever ours change. */
  private refreshSnapshot(views: readonly View[]): void {
    const engine = this.context.scene.getEngine();
    if (!engine.snapshotRendering) return;
    const isSettled = this.pending === 0 && !views.some(({ hasChanged }) => hasChanged);
    if (!isSettled || !this.wasSettled) (engine as WebGPUEngine).snapshotRenderingReset();
    this.wasSettled = isSettled;
  }
}
