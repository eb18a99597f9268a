import type { CoarseMap, CommonLayers } from "../coarse/map.js";
import type { Allocator } from "../math/arena.js";
import { ByteCache, tileKey } from "../math/cache.js";
import { clamp, levelOf } from "../math/portable.js";
import { type LevelRules, PATCH_OFFSET, PATCH_STRIDE, rulesOf } from "./levels.js";
import { type PatchBuffers, patchBuffers } from "./patch-buffers.js";
import { makePatch, parentRegion, patchRegion } from "./patch.js";
import { restingSoil } from "./slow-fields.js";
import type { PatchInputs, PatchSources, PyramidRecipe } from "./sources.js";
import { blankWindow, GROUND_FIELDS, type GroundField, type GroundWindow, type Region, windowOver } from "./window.js";

type Fields = readonly GroundField[];

/** The fields that are finished before the soil is. */
const RELIEF_FIELDS: Fields = ["height", "flow"];
/** A window with more samples a side than this is a bulk read, whose patches are seldom wanted again. */
const BULK_SIDE = 2 * PATCH_STRIDE;

/** A patch that overlaps a window, with its samples a side and the place of its corner in that window. */
interface Overlap {
  patch: GroundWindow;
  span: number;
  left: number;
  bottom: number;
}

/** Every level of detail, made on demand. A window is the sum of the weighted patches that overlap it. */
export class Pyramid<Rules extends LevelRules, Layers extends CommonLayers> {
  readonly cache: ByteCache<GroundWindow>;
  private readonly sources: PatchSources<Layers>;
  private readonly recipe: PyramidRecipe<Rules, Layers>;
  private readonly coarseLevel: number;
  /** By level. */
  private readonly inputs: PatchInputs<Rules, Layers>[] = [];
  /** Evicted patches, whose buffers are used again. Left to the garbage collector, they would pile up to twice the cache. */
  private readonly spares: GroundWindow[] = [];
  /** The parents of the patches that are being made, which must not be overwritten even if they are evicted. */
  private readonly parents: Overlap[] = [];

  constructor(sources: PatchSources<Layers>, recipe: PyramidRecipe<Rules, Layers>, cacheBytes: number) {
    this.sources = sources;
    this.recipe = recipe;
    this.cache = new ByteCache(cacheBytes, (evicted) => {
      if (!this.parents.some(({ patch }) => patch === evicted)) this.spares.push(evicted);
    });
    this.coarseLevel = levelOf(sources.coarse.map.cellSize);
  }

  window(region: Region, fields: Fields = GROUND_FIELDS, memory?: Allocator): GroundWindow {
    const window = blankWindow(region.side, fields, memory);
    const isRelief = region.side > BULK_SIDE && fields.every((field) => RELIEF_FIELDS.includes(field));
    if (region.level >= this.coarseLevel) this.readCoarse(region, fields, window);
    else
      this.forEachOverlap(region, fields, isRelief ? RELIEF_FIELDS : GROUND_FIELDS, (overlap) => {
        for (const field of fields) addOverlap(overlap, overlap.patch[field], window[field], region.side);
      });
    return window;
  }

  private readCoarse(region: Region, fields: Fields, window: GroundWindow): void {
    readCoarse(this.sources.coarse.map, this.recipe.drainedAreaAt, region, fields, window);
  }

  /** Always in the same order, so that every window that holds a sample rounds its sum alike. A patch that lacks a `needed` field is made, with the fields `made`. */
  private forEachOverlap(
    { level, column, row, side }: Region,
    needed: Fields,
    made: Fields,
    visit: (overlap: Overlap) => void,
  ): void {
    const reach = rulesOf(this.recipe.levels, level).blend / 2;
    const span = PATCH_STRIDE + 2 * reach;
    const patchAt = (sample: number): number => Math.floor((sample - PATCH_OFFSET) / PATCH_STRIDE);
    for (let patchZ = patchAt(row - reach); patchZ <= patchAt(row + side - 1 + reach); patchZ++) {
      for (let patchX = patchAt(column - reach); patchX <= patchAt(column + side - 1 + reach); patchX++) {
        const left = patchX * PATCH_STRIDE + PATCH_OFFSET - reach - column;
        const bottom = patchZ * PATCH_STRIDE + PATCH_OFFSET - reach - row;
        const cached = this.cache.get(tileKey(level, patchX, patchZ));
        const isEnough = cached && needed.every((field) => cached[field].length > 0);
        visit({ patch: isEnough ? cached : this.make(level, patchX, patchZ, made), span, left, bottom });
      }
    }
  }

  private make(level: number, x: number, z: number, fields: Fields): GroundWindow {
    const { levels, steps } = this.recipe;
    const rules = rulesOf(levels, level);
    const inputs = (this.inputs[level] ??= { ...this.sources, rules, parentRules: rulesOf(levels, level + 1) });
    const region = patchRegion(rules, level, x, z);
    const buffers = patchBuffers(region.side);
    this.readParent(parentRegion(region), buffers);
    const patch = makePatch(buffers, region, steps, inputs, this.blankPatch(rules, fields));
    this.cache.set(tileKey(level, x, z), patch, patch.height.buffer.byteLength);
    return patch;
  }

  /** All the parents are made before any is added, since making one uses the same buffers. */
  private readParent(region: Region, buffers: PatchBuffers): void {
    const { parents } = this;
    const first = parents.length;
    try {
      if (region.level < this.coarseLevel)
        this.forEachOverlap(region, GROUND_FIELDS, GROUND_FIELDS, (overlap) => parents.push(overlap));
      for (const field of GROUND_FIELDS) buffers.parent[field].fill(0);
      if (region.level >= this.coarseLevel) this.readCoarse(region, GROUND_FIELDS, buffers.parent);
      for (let k = first; k < parents.length; k++) addToParent(parents[k], buffers, region.side);
    } finally {
      parents.length = first;
    }
  }

  /** It may hold anything. A spare that is too small is let go, so the buffers drift to a size that fits all levels in use. */
  private blankPatch({ blend }: Rules, fields: Fields): GroundWindow {
    const side = PATCH_STRIDE + blend;
    const spare = this.spares.pop()?.height.buffer;
    const fits = spare && spare.byteLength >= 4 * fields.length * side * side;
    return fits ? windowOver(new Float32Array(spare), side, fields) : blankWindow(side, fields);
  }
}

function addOverlap({ span, left, bottom }: Overlap, field: Float32Array, window: Float32Array, side: number): void {
  const from = Math.max(left, 0);
  const to = Math.min(left + span, side);
  for (let row = Math.max(bottom, 0); row < Math.min(bottom + span, side); row++) {
    const shift = (row - bottom) * span - left - row * side;
    for (let i = row * side + from, end = row * side + to; i < end; i++) window[i] += field[i + shift];
  }
}

/** The same in a kernel, which can reach this one window. */
function addToParent({ patch, span, left, bottom }: Overlap, buffers: PatchBuffers, side: number): void {
  const { kernels, sourceA, parent } = buffers;
  const column = Math.max(left, 0);
  const row = Math.max(bottom, 0);
  const columns = Math.min(left + span, side) - column;
  const rows = Math.min(bottom + span, side) - row;
  const start = (row - bottom) * span + column - left;
  for (const field of GROUND_FIELDS) {
    sourceA.set(patch[field].subarray(start, start + rows * span));
    kernels.addRows(
      sourceA.byteOffset,
      span,
      parent[field].byteOffset + 4 * (row * side + column),
      side,
      columns,
      rows,
    );
  }
}

/** Past the map's edge its rim, which is the open sea's floor, goes on for ever. */
function readCoarse(
  map: CoarseMap,
  drainedAreaAt: (cell: number) => number,
  { level, column, row, side }: Region,
  fields: Fields,
  window: GroundWindow,
): void {
  const { elevation, sediment, rainfall } = map.layers;
  const { resolution, cellSize, origin } = map;
  const indexOf = (sample: number): number => clamp((sample * (1 << level) - origin) / cellSize, 0, resolution - 1);
  const isHeightOnly = fields.length === 1 && fields[0] === "height";
  for (let z = 0, i = 0; z < side; z++) {
    const start = indexOf(row + z) * resolution;
    for (let x = 0; x < side; x++, i++) {
      const cell = start + indexOf(column + x);
      window.height[i] = elevation[cell];
      if (isHeightOnly) continue;
      window.soil[i] = restingSoil(rainfall[cell]) + Math.min(sediment[cell] * 0.3, 3);
      window.hardness[i] = 0.5;
      window.flow[i] = Math.sqrt(drainedAreaAt(cell));
    }
  }
}
