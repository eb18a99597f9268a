import { SECONDS_A_YEAR } from "../coarse/hydrology/index.js";
import type { WorldMap } from "../coarse/map.js";
import { ByteCache, tileKey } from "../math/cache.js";
import { clamp, levelOf } from "../math/portable.js";
import { PATCH_OFFSET, PATCH_STRIDE, rulesOf } from "./levels.js";
import { makePatch, parentRegion, type Terrain } from "./patch.js";
import { restingSoil } from "./soil.js";
import { blankWindow, GROUND_FIELDS, type GroundField, type GroundWindow, type Region } from "./window.js";

/** Every level of detail, made on demand. A window is the sum of the weighted patches that overlap it. */
export class Pyramid {
  readonly cache: ByteCache<GroundWindow>;
  private readonly terrain: Terrain;
  private readonly coarseLevel: number;

  constructor(terrain: Terrain, cacheBytes: number) {
    this.terrain = terrain;
    this.cache = new ByteCache(cacheBytes);
    this.coarseLevel = levelOf(terrain.coarse.map.cellSize);
  }

  /** Fields that are not listed stay zero. */
  window(region: Region, fields: readonly GroundField[] = GROUND_FIELDS): GroundWindow {
    const { level, column, row, side } = region;
    const window = blankWindow(side);
    if (level >= this.coarseLevel) return readCoarse(this.terrain.coarse.map, region, window);
    const reach = rulesOf(level).blend / 2;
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
      patch = makePatch(this.terrain, level, x, z, this.window(parentRegion(level, x, z)));
      this.cache.set(key, patch, patch.height.buffer.byteLength);
    }
    return patch;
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
function readCoarse(map: WorldMap, { level, column, row, side }: Region, window: GroundWindow): GroundWindow {
  const { elevation, sediment, discharge, rainfall } = map.layers;
  const { resolution, cellSize, origin } = map;
  const indexOf = (sample: number): number => clamp((sample * (1 << level) - origin) / cellSize, 0, resolution - 1);
  for (let z = 0, i = 0; z < side; z++) {
    const start = indexOf(row + z) * resolution;
    for (let x = 0; x < side; x++, i++) {
      const cell = start + indexOf(column + x);
      window.height[i] = elevation[cell];
      window.soil[i] = restingSoil(rainfall[cell]) + Math.min(sediment[cell] * 0.3, 3);
      window.flow[i] = Math.sqrt(discharge[cell] * SECONDS_A_YEAR);
    }
  }
  return window;
}
