import { type ContentOptions, PRIORITY, type Survey, TILE_CELLS } from "../../src/adapter.js";
import type { BackgroundWork } from "../common/background-work.js";
import { BakedTextures } from "../common/baked-textures.js";
import type { BudgetedTask } from "../common/frame-budget.js";
import type { RenderChunk } from "../common/render-chunk.js";
import type { SceneContext } from "../common/scene-context.js";
import type { TexturePool } from "../common/texture-pool.js";
import { FLYING_SPEED, type View } from "../common/views.js";

const MAX_REQUESTS = 4;
const FADE_MS = 400;
/** Milliseconds between checks of which chunks are in view, while the camera moves. */
const SELECT_INTERVAL_MS = 150;
/** A chunk that the camera will have left within this many seconds is not worth the work. */
const MIN_STAY_SECONDS = 4;
/** Ground must show as a strip this many pixels high to get maps that are one level finer, and two levels finer. */
const MIN_STRIP_PIXELS = [4, 36];
/** Ground under this many metres of sea shows no detail. */
const HIDDEN_DEPTH = 30;
/** Surveys are kept for this many chunks, as a multiple of how many get maps. */
const SURVEYS_PER_CHUNK = 1.5;

/** Baked maps finer than the mesh. Workers make them for the chunks in view whenever they have nothing more urgent. */
export class DetailMaps {
  /** The number of chunks whose maps are wanted or still fading in. */
  pending = 0;
  /** Whether they include the map of layers, which the built-in textures need only on the finest chunks. */
  private withLayers = false;
  /** When each chunk's maps arrived, and when it was last in view. */
  private readonly loaded = new Map<RenderChunk, { arrivedAt: number; usedAt: number }>();
  private readonly fading = new Set<RenderChunk>();
  private readonly requested = new Set<RenderChunk>();
  /** Those of new chunks, until their maps are asked for or no maps are wanted any more. */
  private readonly surveys = new Map<RenderChunk, Survey>();
  private capacity = 0;
  private selectedAt = 0;
  private readonly context: SceneContext;
  private readonly background: BackgroundWork;
  private readonly pool: TexturePool;
  private readonly contents: ContentOptions;
  private readonly selecting: BudgetedTask;

  constructor(
    context: SceneContext,
    background: BackgroundWork,
    pool: TexturePool,
    contents: ContentOptions,
    selecting: BudgetedTask,
  ) {
    this.context = context;
    this.background = background;
    this.pool = pool;
    this.contents = contents;
    this.selecting = selecting;
  }

  get bytes(): number {
    let bytes = 0;
    for (const { detail } of this.loaded.keys()) bytes += detail?.bytes ?? 0;
    for (const { maps, heights } of this.surveys.values()) bytes += maps.texels.byteLength + heights.byteLength;
    return bytes;
  }

  /** Keeps a new chunk's survey if its maps may soon be baked from it, and frees it otherwise. */
  offer(chunk: RenderChunk, survey: Survey): void {
    const mayUse = this.surveys.size < SURVEYS_PER_CHUNK * this.capacity;
    if (mayUse && chunk.maxY >= -HIDDEN_DEPTH && chunk.isSeenBy(this.context.views.all))
      this.surveys.set(chunk, survey);
    else this.background.discard(survey);
  }

  includeLayers(): void {
    // A terrain that has gone idle must look at its chunks again.
    if (!this.withLayers) this.pending ||= 1;
    this.withLayers = true;
  }

  update(shown: ReadonlySet<RenderChunk>, views: readonly View[]): void {
    const now = performance.now();
    for (const chunk of this.fading) {
      chunk.detailFade = Math.min((now - (this.loaded.get(chunk)?.arrivedAt ?? 0)) / FADE_MS, 1);
      if (chunk.detailFade === 1) this.fading.delete(chunk);
    }
    // The slowest camera decides, since it has the most use for them.
    let speed = Number.POSITIVE_INFINITY;
    for (const view of views) speed = Math.min(speed, view.hasChanged ? view.speed : 0);
    this.contents.withSurvey = speed < FLYING_SPEED;
    if (speed > 0 && now - this.selectedAt < SELECT_INTERVAL_MS) return;
    // For a still camera, `pending` must be up to date, since it says when the view is complete.
    if (!this.selecting.start() && speed > 0) return;
    this.selectedAt = now;
    this.select(shown, views, speed);
    this.selecting.finish();
  }

  private select(shown: ReadonlySet<RenderChunk>, views: readonly View[], speed: number): void {
    const { detailLevels, maxDetailedChunks } = this.context.limits;
    this.capacity = maxDetailedChunks * views.length;
    const inView: RenderChunk[] = [];
    for (const chunk of shown) if (chunk.isSeenBy(views)) inView.push(chunk);
    // The nearest ring comes first, and neighbours follow each other, since they share the patches that a worker has cached.
    inView.sort((a, b) => a.level - b.level || a.z - b.z || a.x - b.x);
    let kept = 0;
    for (const chunk of inView) {
      const entry = this.loaded.get(chunk);
      if (!entry) continue;
      entry.usedAt = this.selectedAt;
      kept++;
    }
    this.keepAtMost(this.capacity);
    this.pending = this.fading.size;
    for (const chunk of inView) {
      const held = this.levelsHeldBy(chunk);
      if (chunk.level === 0 || chunk.maxY < -HIDDEN_DEPTH || held === detailLevels) continue;
      // A chunk that the camera will soon have left is not even tested.
      const canWait = this.requested.has(chunk) || chunk.size <= speed * MIN_STAY_SECONDS;
      const needed =
        canWait || held > detailLevels ? detailLevels : Math.min(this.levelsShownBy(chunk, views), detailLevels);
      if ((held < detailLevels && needed <= held) || (!chunk.detail && kept++ >= this.capacity)) continue;
      this.pending++;
      if (!canWait && this.requested.size < MAX_REQUESTS) this.request(chunk, needed);
    }
    if (this.pending === 0) for (const chunk of this.surveys.keys()) this.dropSurvey(chunk);
  }

  /** How many levels finer than its mesh a chunk's maps are. Maps that lack the wanted layers count as none. */
  private levelsHeldBy({ detail }: RenderChunk): number {
    return detail && (detail.layers || !this.withLayers) ? Math.log2((detail.side - 1) / TILE_CELLS) : 0;
  }

  /** How many levels of finer maps could be told apart. Far ground often shows only as a thin strip over nearer land. */
  private levelsShownBy(chunk: RenderChunk, views: readonly View[]): number {
    let pixels = 0;
    for (const view of views) {
      if (view.isOccluded(chunk)) continue;
      // A fast camera will soon see more of such a strip.
      if (view.speed > FLYING_SPEED) return MIN_STRIP_PIXELS.length;
      const enough = MIN_STRIP_PIXELS[1] / view.pixelScale;
      const rise = this.context.occlusion?.riseOf(chunk, view.camera, enough) ?? enough;
      pixels = Math.max(pixels, rise < enough ? rise * view.pixelScale : MIN_STRIP_PIXELS[1]);
    }
    return MIN_STRIP_PIXELS.filter((least) => pixels >= least).length;
  }

  private request(chunk: RenderChunk, extraLevels: number): void {
    const { level, x, z } = chunk;
    const { contents, withLayers } = this;
    const survey = this.surveys.get(chunk);
    this.surveys.delete(chunk);
    this.requested.add(chunk);
    this.background.run(
      "detailMaps",
      { level, x, z, contents, extraLevels, withLayers, survey },
      PRIORITY.detailMaps,
      (maps) => {
        this.requested.delete(chunk);
        this.background.discard(survey);
        if (chunk.isDisposed) return this.background.discard(maps);
        // Maps that replace others of the chunk's own look much alike, and must not fade in from coarser ones.
        const isFirst = chunk.detail === null;
        const now = performance.now();
        this.drop(chunk);
        this.keepAtMost(this.capacity - 1);
        chunk.detail = new BakedTextures(this.pool, maps);
        chunk.detailFade = isFirst ? 0 : 1;
        this.loaded.set(chunk, { arrivedAt: now, usedAt: now });
        if (isFirst) this.fading.add(chunk);
        this.background.discard(maps);
      },
    );
  }

  /** Drops the maps that have been out of view the longest. */
  private keepAtMost(count: number): void {
    while (this.loaded.size > Math.max(count, 0))
      this.drop([...this.loaded].reduce((oldest, next) => (next[1].usedAt < oldest[1].usedAt ? next : oldest))[0]);
  }

  dropSurvey(chunk: RenderChunk): void {
    this.background.discard(this.surveys.get(chunk));
    this.surveys.delete(chunk);
  }

  drop(chunk: RenderChunk): void {
    this.dropSurvey(chunk);
    chunk.detail?.release();
    chunk.detail = null;
    this.loaded.delete(chunk);
    this.fading.delete(chunk);
  }
}
