import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { MAPS, SHEET_WIDTH, TILE_CELLS } from "../../src/streaming/index.js";
import type { Chore } from "../frame-budget.js";
import type { Errands } from "./errands.js";
import type { Budget } from "./options.js";
import type { Plot } from "./plot.js";
import type { SheetPool } from "./textures.js";

interface Relief {
  texture: RawTexture;
  side: number;
  arrivedAt: number;
  usedAt: number;
}

/** After every chunk that the streamer wants. */
const PRIORITY = 100;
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
  private readonly made = new Map<Plot, Relief>();
  private readonly asked = new Set<Plot>();
  private now = 0;
  private surveyedAt = 0;
  private readonly errands: Errands;
  private readonly pool: SheetPool;
  private readonly budget: Budget;
  private readonly surveying: Chore;

  constructor(errands: Errands, pool: SheetPool, budget: Budget, surveying: Chore) {
    this.surveying = surveying;
    this.errands = errands;
    this.pool = pool;
    this.budget = budget;
  }

  get bytes(): number {
    return [...this.made.values()].reduce((sum, { side }) => sum + 4 * side * side, 0);
  }

  /** `speed` is the eye's, in m/s. */
  update(shown: ReadonlySet<Plot>, frustum: readonly Plane[] | undefined, speed: number): void {
    this.now = performance.now();
    if (speed > 0 && this.now - this.surveyedAt < SURVEY_MS) return;
    // A still eye's `pending` must be up to date, since it says when the view is complete.
    if (!this.surveying.start() && speed > 0) return;
    this.survey(shown, frustum, speed);
    this.surveying.finish();
  }

  private survey(shown: ReadonlySet<Plot>, frustum: readonly Plane[] | undefined, speed: number): void {
    this.surveyedAt = this.now;
    const inView: Plot[] = [];
    if (frustum) for (const plot of shown) if (plot.isWithin(frustum)) inView.push(plot);
    this.pending = 0;
    let kept = 0;
    for (const plot of inView) {
      const relief = this.made.get(plot);
      if (!relief) continue;
      relief.usedAt = this.now;
      kept++;
      if (this.now - relief.arrivedAt < FADE_MS) this.pending++;
    }
    for (const plot of inView) {
      if (plot.level === 0 || plot.maxY < -HIDDEN_DEPTH || this.made.has(plot) || kept++ >= this.budget.reliefs)
        continue;
      this.pending++;
      if (plot.size > speed * LEAST_STAY_SECONDS && this.asked.size < MOST_ASKED && !this.asked.has(plot))
        this.ask(plot);
    }
  }

  private ask(plot: Plot): void {
    const { level, x, z } = plot;
    this.asked.add(plot);
    this.errands.run("relief", { level, x, z, finer: Math.min(this.budget.finer, level) }, PRIORITY, (sheet) => {
      this.asked.delete(plot);
      if (plot.isDisposed) return this.errands.discard(sheet);
      if (this.made.size >= this.budget.reliefs)
        this.drop([...this.made].reduce((oldest, next) => (next[1].usedAt < oldest[1].usedAt ? next : oldest))[0]);
      const now = performance.now();
      this.made.set(plot, { texture: this.pool.take(sheet), side: sheet.width, arrivedAt: now, usedAt: now });
      this.errands.discard(sheet);
    });
  }

  /** Binds the best relief that a chunk has, and whatever it is fading from: its parent's maps, or a plainer relief. */
  bind(effect: Effect, plot: Plot, parent: Plot | undefined): void {
    const morph = parent ? plot.morph : 1;
    const own = morph === 1 ? this.made.get(plot) : undefined;
    const fade = own ? Math.min(Math.max(this.now - own.arrivedAt, 0) / FADE_MS, 1) : 1;
    const [eastHalf, northHalf] = [(plot.x & 1) / 2, (plot.z & 1) / 2];
    effect.setFloat4("tFade", morph, fade, eastHalf, northHalf);
    const bindRelief = (sampler: string, place: string, { texture, side }: Relief, share: number): void => {
      const span = (side - 1) / side;
      const [u, v] = share < 1 ? [eastHalf, northHalf] : [0, 0];
      effect.setTexture(sampler, texture);
      effect.setFloat4(place, span * share, span * share, 0.5 / side + u * span, 0.5 / side + v * span);
    };
    const bindPlainer = (sampler: string, place: string): void => {
      const inherited = parent && plot.level > 0 && this.made.get(parent);
      if (inherited) return bindRelief(sampler, place, inherited, 0.5);
      const { x, y } = MAPS.relief;
      effect.setTexture(sampler, plot.sheet);
      effect.setFloat4(
        place,
        TILE_CELLS / SHEET_WIDTH,
        TILE_CELLS / plot.rows,
        (x + 0.5) / SHEET_WIDTH,
        (y + 0.5) / plot.rows,
      );
    };
    if (own) bindRelief("tRelief", "tReliefAt", own, 1);
    else bindPlainer("tRelief", "tReliefAt");
    if (fade < 1) bindPlainer("tBefore", "tBeforeAt");
    else effect.setTexture("tBefore", (parent ?? plot).sheet);
  }

  drop(plot: Plot): void {
    const relief = this.made.get(plot);
    if (relief) this.pool.give(relief.texture);
    this.made.delete(plot);
  }
}
