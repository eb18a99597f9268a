import type { WorldAccess } from "../src/adapter.js";
import type { Vector } from "../src/index.js";
import { type FrameBudget, frameBudgetMs } from "./common/frame-budget.js";
import type { Views } from "./common/views.js";
import type { Drawing } from "./drawing.js";
import type { TerrainPhysics } from "./physics/index.js";
import type { QualitySetting } from "./quality-setting.js";
import { Readiness } from "./readiness.js";

/**
 * With no frame for this many milliseconds, as in a hidden tab or before the render loop starts, a timer runs the
 * updates.
 */
const IDLE_MS = 50;
const IDLE_BUDGET_MS = 12;
/** This many collider squares take about as long to build as one chunk takes to upload. */
const SQUARES_PER_CHUNK = 8;

export interface UpdatedParts {
  core: WorldAccess;
  views: Views;
  drawing: Drawing | null;
  physics: TerrainPhysics;
  quality: QualitySetting;
  budget: FrameBudget;
  /** The `frameBudget` option. */
  budgetMs: number;
  /** False once the terrain or its world is disposed, which a game's observer may do during an update. */
  isAlive: () => boolean;
}

/** Updates a terrain's parts within the frame budget: in each frame, or by timer while the game waits and no frames come. */
export class UpdateLoop {
  /** How long the last update took. */
  updateMs = 0;
  private readonly parts: UpdatedParts;
  private readonly readiness = new Readiness();
  private updatedAt = performance.now();
  private renderedAt = Number.NEGATIVE_INFINITY;
  private lastFrameMs = Number.POSITIVE_INFINITY;
  private handlingMs = 0;
  private idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(parts: UpdatedParts) {
    this.parts = parts;
  }

  onFrame(): void {
    const { views, drawing, physics, quality, budgetMs } = this.parts;
    const now = performance.now();
    // Use the shorter of the last two frames, so that one hitch does not make the next frame heavy too.
    const frameMs = Math.min(now - this.renderedAt, this.lastFrameMs);
    this.lastFrameMs = now - this.renderedAt;
    this.renderedAt = now;
    if (drawing) quality.advance(this.lastFrameMs, drawing.streamer.missing);
    const backlog = (drawing?.streamer.backlog(views.all) ?? 0) + physics.missing / SQUARES_PER_CHUNK;
    this.update(frameBudgetMs(budgetMs, frameMs, backlog));
  }

  /** Resolves when the finest mesh and the collider exist at a point. */
  whenReady(position: Vector): Promise<void> {
    const ready = this.readiness.wait(position);
    this.wake();
    return ready;
  }

  /** Updates soon if the game is waiting, whether or not a frame comes. */
  wake(delayMs = 0): void {
    if (!this.readiness.isWaiting) return;
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => {
      if (performance.now() - this.renderedAt > IDLE_MS) this.update(IDLE_BUDGET_MS);
      this.wake(IDLE_MS / 3);
    }, delayMs);
  }

  /** Rejects every `whenReady` that is waiting. */
  fail(error: unknown): void {
    clearTimeout(this.idleTimer);
    this.readiness.fail(error);
  }

  private update(budgetMs: number): void {
    const { core, views, drawing, physics, budget, isAlive } = this.parts;
    if (!isAlive()) return;
    const start = performance.now();
    const seconds = (start - this.updatedAt) / 1000;
    this.updatedAt = start;
    // Workers' replies are handled between frames. Their time comes out of the next budget, up to half of it.
    budget.beginFrame(start + budgetMs - Math.min(core.handlingMs - this.handlingMs, budgetMs / 2));
    this.handlingMs = core.handlingMs;
    views.update(seconds);
    const pins = this.readiness.pins(start);
    physics.update(views, pins, seconds);
    drawing?.update(pins, seconds, isAlive);
    if (this.readiness.isWaiting)
      this.readiness.settle(
        start,
        ({ x, z }) => drawing?.streamer.isFinestAt(x, z) !== false && physics.isReadyAt(x, z),
      );
    this.updateMs = performance.now() - start;
  }
}
