import type { CoarseMap, CommonLayers } from "../coarse/map.js";
import type { Allocator } from "../math/arena.js";
import { ByteCache, tileKey } from "../math/cache.js";
import { clamp, levelOf } from "../math/portable.js";
import { type LevelRules, PATCH_OFFSET, PATCH_STRIDE, rulesOf } from "./levels.js";
import { makePatch, parentRegion } from "./patch.js";
import { restingSoil } from "./slow-fields.js";
import type { PatchSources, PyramidRecipe } from "./sources.js";
import { blankWindow, GROUND_FIELDS, type GroundField, type GroundWindow, type Region, windowOver } from "./window.js";

/** Every level of detail, made on demand. A window is the sum of the weighted patches that overlap it. */
export class Pyramid<Rules extends LevelRules, Layers extends CommonLayers> {
  readonly cache: ByteCache<GroundWindow>;
  private readonly sources: PatchSources<Layers>;
  private readonly recipe: PyramidRecipe<Rules, Layers>;
  private readonly coarseLevel: number;
  /** By level: one window to read parents into. */
  private readonly parents: GroundWindow[] = [];
  /** The buffers of evicted patches. Left to the garbage collector, they would pile up to twice the cache. */
  private readonly spares: ArrayBuffer[] = [];

  constructor(sources: PatchSources<Layers>, recipe: PyramidRecipe<Rules, Layers>, cacheBytes: number) {
    this.sources = sources;
    this.recipe = recipe;
    this.cache = new ByteCache(cacheBytes, (patch) => {
      this.spares.push(patch.height.buffer as ArrayBuffer);
    });
    this.coarseLevel = levelOf(sources.coarse.map.cellSize);
  }

  window(region: Region, fields: readonly GroundField[] = GROUND_FIELDS, memory?: Allocator): GroundWindow {
    return this.read(region, fields, blankWindow(region.side, fields, memory));
  }

  /** `window` must hold zeros. */
  private read(region: Region, fields: readonly GroundField[], window: GroundWindow): GroundWindow {
    const { level, column, row, side } = region;
    if (level >= this.coarseLevel)
      return readCoarse(this.sources.coarse.map, this.recipe.drainedAreaAt, region, fields, window);
    const reach = rulesOf(this.recipe.levels, level).blend / 2;
    const span = PATCH_STRIDE + 2 * reach;
    const patchAt = (sample: number): number => Math.floor((sample - PATCH_OFFSET) / PATCH_STRIDE);
    // Always in this order, so that every window that holds a sample rounds its sum alike.
    for (let patchZ = patchAt(row - reach); patchZ <= patchAt(row + side - 1 + reach); patchZ++) {
      for (let patchX = patchAt(column - reach); patchX <= patchAt(column + side - 1 + reach); patchX++) {
        const patch = this.patch(level, patchX, patchZ);
        const left = patchX * PATCH_STRIDE + PATCH_OFFSET - reach - column;
        const bottom = patchZ * PATCH_STRIDE + PATCH_OFFSET - reach - row;
        for (const field of fields) addOverlap(patch[field], span, left, bottom, window[field], side);
      }
    }
    return window;
  }

  private patch(level: number, x: number, z: number): GroundWindow {
    const key = tileKey(level, x, z);
    let patch = this.cache.get(key);
    if (!patch) {
      const region = parentRegion(rulesOf(this.recipe.levels, level), level, x, z);
      const parent = (this.parents[level] ??= blankWindow(region.side));
      for (const field of GROUND_FIELDS) parent[field].fill(0);
      patch = makePatch(
        this.sources,
        this.recipe,
        level,
        x,
        z,
        this.read(region, GROUND_FIELDS, parent),
        this.blankPatch(level),
      );
      this.cache.set(key, patch, patch.height.buffer.byteLength);
    }
    return patch;
  }

  /** It may hold anything. A spare that is too small is let go, so the buffers drift to a size that fits all levels in use. */
  private blankPatch(level: number): GroundWindow {
    const side = PATCH_STRIDE + rulesOf(this.recipe.levels, level).blend;
    const spare = this.spares.pop();
    const fits = spare && spare.byteLength >= 4 * GROUND_FIELDS.length * side * side;
    return fits ? windowOver(new Float32Array(spare), side) : blankWindow(side);
  }
}

function addOverlap(
  patch: Float32Array,
  span: number,
  left: number,
  bottom: number,
  window: Float32Array,
  side: number,
): void {
  const from = Math.max(left, 0);
  const to = Math.min(left + span, side);
  for (let row = Math.max(bottom, 0); row < Math.min(bottom + span, side); row++) {
    const shift = (row - bottom) * span - left - row * side;
    for (let i = row * side + from, end = row * side + to; i < end; i++) window[i] += patch[i + shift];
  }
}

/** Past the map's edge its rim, which is the open sea's floor, goes on for ever. */
function readCoarse(
  map: CoarseMap,
  drainedAreaAt: (cell: number) => number,
  { level, column, row, side }: Region,
  fields: readonly GroundField[],
  window: GroundWindow,
): GroundWindow {
  const { elevation, sediment, rainfall } = map.layers;
  const { resolution, cellSize, origin } = map;
  const indexOf = (sample: number): number => clamp((sample * (1 << level) - origin) / cellSize, 0, resolution - 1);
  for (let z = 0, i = 0; z < side; z++) {
    const start = indexOf(row + z) * resolution;
    for (let x = 0; x < side; x++, i++) {
      const cell = start + indexOf(column + x);
      window.height[i] = elevation[cell];
      if (fields.length === 1 && fields[0] === "height") continue;
      window.soil[i] = restingSoil(rainfall[cell]) + Math.min(sediment[cell] * 0.3, 3);
      window.hardness[i] = 0.5;
      window.flow[i] = Math.sqrt(drainedAreaAt(cell));
    }
  }
  return window;
}
