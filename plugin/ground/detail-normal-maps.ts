import type { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import { CHUNK_TEXTURE_WIDTH, MAPS, PRIORITY, TILE_CELLS } from "../../src/adapter.js";
import type { BackgroundWork } from "../common/background-work.js";
import type { BudgetedTask } from "../common/frame-budget.js";
import type { QualityLimits } from "../common/quality.js";
import type { RenderChunk } from "../common/render-chunk.js";
import type { TexturePool } from "../common/texture-pool.js";
import type { View } from "../common/views.js";

interface NormalMap {
  texture: RawTexture;
  side: number;
  arrivedAt: number;
  usedAt: number;
}

const MAX_REQUESTS = 4;
const FADE_MS = 400;
/** Milliseconds between checks of which chunks are in view, while the camera moves. */
const SELECT_INTERVAL_MS = 150;
/** A chunk that the camera will have left within this many seconds is not worth the work. */
const MIN_STAY_SECONDS = 4;
/** Ground under this many metres of sea shows no detail. */
const HIDDEN_DEPTH = 30;

/** Normal maps finer than the mesh. Workers make them for the chunks in view whenever they have nothing more urgent. */
export class DetailNormalMaps {
  /** The number of maps that are wanted or still fading in. */
  pending = 0;
  private readonly loaded = new Map<RenderChunk, NormalMap>();
  private readonly requested = new Set<RenderChunk>();
  private now = 0;
  private viewCount = 1;
  private selectedAt = 0;
  private readonly background: BackgroundWork;
  private readonly pool: TexturePool;
  private readonly limits: QualityLimits;
  private readonly selecting: BudgetedTask;

  constructor(background: BackgroundWork, pool: TexturePool, limits: QualityLimits, selecting: BudgetedTask) {
    this.selecting = selecting;
    this.background = background;
    this.pool = pool;
    this.limits = limits;
  }

  get bytes(): number {
    return [...this.loaded.values()].reduce((sum, { side }) => sum + 4 * side * side, 0);
  }

  update(shown: ReadonlySet<RenderChunk>, views: readonly View[]): void {
    this.now = performance.now();
    // The slowest camera decides, since it has the most use for them.
    let speed = Number.POSITIVE_INFINITY;
    for (const view of views) speed = Math.min(speed, view.hasChanged ? view.speed : 0);
    if (speed > 0 && this.now - this.selectedAt < SELECT_INTERVAL_MS) return;
    // For a still camera, `pending` must be up to date, since it says when the view is complete.
    if (!this.selecting.start() && speed > 0) return;
    this.select(shown, views, speed);
    this.selecting.finish();
  }

  private select(shown: ReadonlySet<RenderChunk>, views: readonly View[], speed: number): void {
    this.selectedAt = this.now;
    this.viewCount = views.length;
    const inView: RenderChunk[] = [];
    for (const chunk of shown) if (chunk.isSeenBy(views)) inView.push(chunk);
    this.pending = 0;
    let kept = 0;
    for (const chunk of inView) {
      const normalMap = this.loaded.get(chunk);
      if (!normalMap) continue;
      normalMap.usedAt = this.now;
      kept++;
      if (this.now - normalMap.arrivedAt < FADE_MS) this.pending++;
    }
    for (const chunk of inView) {
      if (
        chunk.level === 0 ||
        chunk.maxY < -HIDDEN_DEPTH ||
        this.loaded.has(chunk) ||
        (!this.requested.has(chunk) && views.every((view) => view.isOccluded(chunk))) ||
        kept++ >= this.limits.maxNormalMaps * this.viewCount
      )
        continue;
      this.pending++;
      if (chunk.size > speed * MIN_STAY_SECONDS && this.requested.size < MAX_REQUESTS && !this.requested.has(chunk))
        this.request(chunk);
    }
  }

  private request(chunk: RenderChunk): void {
    const { level, x, z } = chunk;
    this.requested.add(chunk);
    this.background.run(
      "normalMap",
      { level, x, z, extraLevels: Math.min(this.limits.normalMapLevels, level) },
      PRIORITY.normalMap,
      (bitmap) => {
        this.requested.delete(chunk);
        if (chunk.isDisposed) return this.background.discard(bitmap);
        if (this.loaded.size >= this.limits.maxNormalMaps * this.viewCount)
          this.drop([...this.loaded].reduce((oldest, next) => (next[1].usedAt < oldest[1].usedAt ? next : oldest))[0]);
        const now = performance.now();
        this.loaded.set(chunk, { texture: this.pool.acquire(bitmap), side: bitmap.width, arrivedAt: now, usedAt: now });
        this.background.discard(bitmap);
      },
    );
  }

  /** Binds a chunk's best normal map, and what it is fading from: its parent's maps, or a coarser normal map. */
  bind(effect: Effect, chunk: RenderChunk, parent: RenderChunk | undefined): void {
    const morph = parent ? chunk.morph : 1;
    const own = morph === 1 ? this.loaded.get(chunk) : undefined;
    const fade = own ? Math.min(Math.max(this.now - own.arrivedAt, 0) / FADE_MS, 1) : 1;
    const eastHalf = (chunk.x & 1) / 2;
    const northHalf = (chunk.z & 1) / 2;
    effect.setFloat4("tFade", morph, fade, eastHalf, northHalf);
    const bindMap = (sampler: string, rectUniform: string, { texture, side }: NormalMap, share: number): void => {
      const span = (side - 1) / side;
      const [u, v] = share < 1 ? [eastHalf, northHalf] : [0, 0];
      effect.setTexture(sampler, texture);
      effect.setFloat4(rectUniform, span * share, span * share, 0.5 / side + u * span, 0.5 / side + v * span);
    };
    const bindFallback = (sampler: string, rectUniform: string): void => {
      const inherited = parent && chunk.level > 0 && this.loaded.get(parent);
      if (inherited) return bindMap(sampler, rectUniform, inherited, 0.5);
      const { x, y } = MAPS.normal;
      effect.setTexture(sampler, chunk.texture);
      effect.setFloat4(
        rectUniform,
        TILE_CELLS / CHUNK_TEXTURE_WIDTH,
        TILE_CELLS / chunk.rows,
        (x + 0.5) / CHUNK_TEXTURE_WIDTH,
        (y + 0.5) / chunk.rows,
      );
    };
    if (own) bindMap("tNormalMap", "tNormalMapRect", own, 1);
    else bindFallback("tNormalMap", "tNormalMapRect");
    if (fade < 1) bindFallback("tPrevious", "tPreviousRect");
    else effect.setTexture("tPrevious", (parent ?? chunk).texture);
  }

  drop(chunk: RenderChunk): void {
    const normalMap = this.loaded.get(chunk);
    if (normalMap) this.pool.release(normalMap.texture);
    this.loaded.delete(chunk);
  }
}
