import type { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import { CHUNK_TEXTURE_WIDTH, MAPS, PRIORITY, TILE_CELLS } from "../../src/adapter.js";
import type { BackgroundWork } from "../common/background-work.js";
import type { BudgetedTask } from "../common/frame-budget.js";
import type { QualityLimits } from "../common/look-options.js";
import type { RenderChunk } from "../common/render-chunk.js";
import type { TexturePool } from "../common/textures.js";
import type { View } from "../common/views.js";

interface Relief {
  texture: RawTexture;
  side: number;
  arrivedAt: number;
  usedAt: number;
}

const MOST_ASKED = 4;
const FADE_MS = 400;
/** Milliseconds between looks at what is in view, while the eye moves. */
const SURVEY_MS = 150;
/** A chunk that the eye will have left within this many seconds is not worth the work. */
const LEAST_STAY_SECONDS = 4;
/** Metres of sea under which no relief shows. */
const HIDDEN_DEPTH = 30;

/** Shading finer than the mesh, made for the chunks in view whenever the workers have nothing more urgent. */
export class Reliefs {
  /** Reliefs that are wanted or still fading in. */
  pending = 0;
  private readonly made = new Map<RenderChunk, Relief>();
  private readonly asked = new Set<RenderChunk>();
  private now = 0;
  private viewCount = 1;
  private surveyedAt = 0;
  private readonly background: BackgroundWork;
  private readonly pool: TexturePool;
  private readonly limits: QualityLimits;
  private readonly surveying: BudgetedTask;

  constructor(background: BackgroundWork, pool: TexturePool, limits: QualityLimits, surveying: BudgetedTask) {
    this.surveying = surveying;
    this.background = background;
    this.pool = pool;
    this.limits = limits;
  }

  get bytes(): number {
    return [...this.made.values()].reduce((sum, { side }) => sum + 4 * side * side, 0);
  }

  update(shown: ReadonlySet<RenderChunk>, views: readonly View[]): void {
    this.now = performance.now();
    // The stillest eye has the most use for them.
    let speed = Number.POSITIVE_INFINITY;
    for (const view of views) speed = Math.min(speed, view.hasChanged ? view.speed : 0);
    if (speed > 0 && this.now - this.surveyedAt < SURVEY_MS) return;
    // A still eye's `pending` must be up to date, since it says when the view is complete.
    if (!this.surveying.start() && speed > 0) return;
    this.survey(shown, views, speed);
    this.surveying.finish();
  }

  private survey(shown: ReadonlySet<RenderChunk>, views: readonly View[], speed: number): void {
    this.surveyedAt = this.now;
    this.viewCount = views.length;
    const inView: RenderChunk[] = [];
    for (const chunk of shown) if (chunk.isSeenBy(views)) inView.push(chunk);
    this.pending = 0;
    let kept = 0;
    for (const chunk of inView) {
      const relief = this.made.get(chunk);
      if (!relief) continue;
      relief.usedAt = this.now;
      kept++;
      if (this.now - relief.arrivedAt < FADE_MS) this.pending++;
    }
    for (const chunk of inView) {
      if (
        chunk.level === 0 ||
        chunk.maxY < -HIDDEN_DEPTH ||
        this.made.has(chunk) ||
        (!this.asked.has(chunk) && views.every((view) => view.isScreenedFrom(chunk))) ||
        kept++ >= this.limits.reliefs * this.viewCount
      )
        continue;
      this.pending++;
      if (chunk.size > speed * LEAST_STAY_SECONDS && this.asked.size < MOST_ASKED && !this.asked.has(chunk))
        this.ask(chunk);
    }
  }

  private ask(chunk: RenderChunk): void {
    const { level, x, z } = chunk;
    this.asked.add(chunk);
    this.background.run(
      "relief",
      { level, x, z, finer: Math.min(this.limits.finer, level) },
      PRIORITY.relief,
      (bitmap) => {
        this.asked.delete(chunk);
        if (chunk.isDisposed) return this.background.discard(bitmap);
        if (this.made.size >= this.limits.reliefs * this.viewCount)
          this.drop([...this.made].reduce((oldest, next) => (next[1].usedAt < oldest[1].usedAt ? next : oldest))[0]);
        const now = performance.now();
        this.made.set(chunk, { texture: this.pool.take(bitmap), side: bitmap.width, arrivedAt: now, usedAt: now });
        this.background.discard(bitmap);
      },
    );
  }

  /** Binds the best relief that a chunk has, and whatever it is fading from: its parent's maps, or a plainer relief. */
  bind(effect: Effect, chunk: RenderChunk, parent: RenderChunk | undefined): void {
    const morph = parent ? chunk.morph : 1;
    const own = morph === 1 ? this.made.get(chunk) : undefined;
    const fade = own ? Math.min(Math.max(this.now - own.arrivedAt, 0) / FADE_MS, 1) : 1;
    const eastHalf = (chunk.x & 1) / 2;
    const northHalf = (chunk.z & 1) / 2;
    effect.setFloat4("tFade", morph, fade, eastHalf, northHalf);
    const bindRelief = (sampler: string, place: string, { texture, side }: Relief, share: number): void => {
      const span = (side - 1) / side;
      const [u, v] = share < 1 ? [eastHalf, northHalf] : [0, 0];
      effect.setTexture(sampler, texture);
      effect.setFloat4(place, span * share, span * share, 0.5 / side + u * span, 0.5 / side + v * span);
    };
    const bindPlainer = (sampler: string, place: string): void => {
      const inherited = parent && chunk.level > 0 && this.made.get(parent);
      if (inherited) return bindRelief(sampler, place, inherited, 0.5);
      const { x, y } = MAPS.relief;
      effect.setTexture(sampler, chunk.texture);
      effect.setFloat4(
        place,
        TILE_CELLS / CHUNK_TEXTURE_WIDTH,
        TILE_CELLS / chunk.rows,
        (x + 0.5) / CHUNK_TEXTURE_WIDTH,
        (y + 0.5) / chunk.rows,
      );
    };
    if (own) bindRelief("tRelief", "tReliefAt", own, 1);
    else bindPlainer("tRelief", "tReliefAt");
    if (fade < 1) bindPlainer("tBefore", "tBeforeAt");
    else effect.setTexture("tBefore", (parent ?? chunk).texture);
  }

  drop(chunk: RenderChunk): void {
    const relief = this.made.get(chunk);
    if (relief) this.pool.give(relief.texture);
    this.made.delete(chunk);
  }
}
