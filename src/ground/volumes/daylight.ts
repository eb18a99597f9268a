import { BLOCK, BLOCK_SAMPLES, blockOf, cubeAt, sampleInBlock, stackKey } from "../../math/blocks.js";
import { ByteCache, tileKey } from "../../math/cache.js";
import { TILE_CELLS, TILE_SIDE, tileOf } from "../tiles.js";
import type { Land, Volumes } from "./volumes.js";

const FULL = 255;
/** Light lost in a metre, by the whole metres of room round the sample that it reaches: a narrow way passes less. */
const LOSS_ASIDE = [13, 9, 7, 6];
const LOSS_DOWN = [10, 7, 5, 0];
/** Metres, measured level, beyond which no light from an opening comes. */
export const DAYLIGHT_REACH = Math.ceil(FULL / LOSS_ASIDE[3]);
const CACHE_BYTES = 4e6;
// biome-ignore format: a table
const WAYS = [[1, 0, 0], [-1, 0, 0], [0, 0, 1], [0, 0, -1], [0, 1, 0], [0, -1, 0]];

/** By `stackKey`, and then by height in blocks. */
type Blocks<Block> = Map<number, Map<number, Block>>;

function blockIn<Block>(blocks: Blocks<Block>, x: number, y: number, z: number, make: () => Block): Block {
  const key = stackKey(blockOf(x), blockOf(z));
  let stack = blocks.get(key);
  if (!stack) blocks.set(key, (stack = new Map()));
  let block = stack.get(blockOf(y));
  if (!block) stack.set(blockOf(y), (block = make()));
  return block;
}

/** The light that comes in by the openings of one tile. */
interface Lit {
  light: Blocks<Uint8Array>;
  bytes: number;
}

/** How much of the sky reaches into caves and carvings. It spreads from their openings through the air, and fades as it goes. */
export class Daylight {
  private readonly lit = new ByteCache<Lit>(CACHE_BYTES);
  private readonly roofs = new ByteCache<Float32Array>(CACHE_BYTES / 8);
  private revision = 0;
  private readonly land: Land;
  private readonly volumes: Volumes;

  constructor(land: Land, volumes: Volumes) {
    this.land = land;
    this.volumes = volumes;
  }

  /** From 0 to 1, at a sample that is in the air. */
  atSample(x: number, y: number, z: number): number {
    if (this.revision !== this.volumes.revision) this.forget();
    if (this.isOutdoors(x, y, z)) return 1;
    let most = 0;
    for (let tileZ = tileOf(z - DAYLIGHT_REACH); tileZ <= tileOf(z + DAYLIGHT_REACH); tileZ++) {
      for (let tileX = tileOf(x - DAYLIGHT_REACH); tileX <= tileOf(x + DAYLIGHT_REACH); tileX++) {
        const block = this.litFrom(tileX, tileZ)
          .light.get(stackKey(blockOf(x), blockOf(z)))
          ?.get(blockOf(y));
        if (block) most = Math.max(most, block[sampleInBlock(x, y, z)]);
      }
    }
    return (most * most * most) / (FULL * FULL * FULL);
  }

  /** The same between samples, from those round the point that are in the air; 0 if none is. */
  at(x: number, y: number, z: number): number {
    const box = cubeAt(x, y, z);
    let [sum, weights] = [0, 0];
    this.volumes.read(box).forEach((value, corner) => {
      if (value <= 0) return;
      const [atX, atY, atZ] = [box.x + (corner & 1), box.y + (corner >> 2), box.z + ((corner >> 1) & 1)];
      const weight = (1 - Math.abs(x - atX)) * (1 - Math.abs(y - atY)) * (1 - Math.abs(z - atZ)) + 1e-9;
      sum += weight * this.atSample(atX, atY, atZ);
      weights += weight;
    });
    return weights > 0 ? sum / weights : 0;
  }

  private forget(): void {
    this.revision = this.volumes.revision;
    this.lit.clear();
    this.roofs.clear();
  }

  private isOutdoors(x: number, y: number, z: number): boolean {
    return y > this.roofsOf(tileOf(x), tileOf(z))[(z & (TILE_CELLS - 1)) * TILE_SIDE + (x & (TILE_CELLS - 1))];
  }

  /** For each column of a tile, the height of the land, or of the highest fill over it. */
  private roofsOf(tileX: number, tileZ: number): Float32Array {
    const heights = this.land.tileHeights(tileX, tileZ);
    if (!this.volumes.hasFills(tileX, tileZ)) return heights;
    let roofs = this.roofs.get(tileKey(0, tileX, tileZ));
    if (roofs) return roofs;
    roofs = heights.map((height, i) => {
      const [x, z] = [tileX * TILE_CELLS + (i % TILE_SIDE), tileZ * TILE_CELLS + Math.floor(i / TILE_SIDE)];
      let roof = height;
      for (const { y: level, most } of this.volumes.carvings.stacks.get(stackKey(blockOf(x), blockOf(z)))?.values() ??
        [])
        for (let y = level * BLOCK; y < (level + 1) * BLOCK; y++)
          if (y > roof && most[sampleInBlock(x, y, z)] < 0) roof = y;
      return roof;
    });
    this.roofs.set(tileKey(0, tileX, tileZ), roofs, roofs.byteLength);
    return roofs;
  }

  private litFrom(tileX: number, tileZ: number): Lit {
    let lit = this.lit.get(tileKey(0, tileX, tileZ));
    if (!lit) {
      const isOpen = this.volumes.areIn(tileX, tileZ) && this.land.tileOpenings(tileX, tileZ) !== null;
      lit = this.spread(isOpen ? this.thresholdsOf(tileX, tileZ) : []);
      this.lit.set(tileKey(0, tileX, tileZ), lit, lit.bytes);
    }
    return lit;
  }

  /** x, y and z of each sample of a tile that is indoors, beside one that is not, and may be in the air. */
  private thresholdsOf(tileX: number, tileZ: number): number[] {
    const roofs = this.roofsOf(tileX, tileZ);
    const heights = this.land.tileHeights(tileX, tileZ);
    const openings = this.land.tileOpenings(tileX, tileZ) as Uint8Array;
    const samples: number[] = [];
    roofs.forEach((roof, i) => {
      if (!openings[i] && roof === heights[i]) return;
      const [column, row] = [i % TILE_SIDE, Math.floor(i / TILE_SIDE)];
      const beside = [
        column > 0 ? i - 1 : i,
        column < TILE_CELLS ? i + 1 : i,
        row > 0 ? i - TILE_SIDE : i,
        row < TILE_CELLS ? i + TILE_SIDE : i,
      ];
      const lowest = Math.min(roof - 1, ...beside.map((other) => roofs[other]));
      for (let y = Math.floor(roof); y > lowest; y--)
        samples.push(tileX * TILE_CELLS + column, y, tileZ * TILE_CELLS + row);
    });
    return samples;
  }

  /** The brightest samples pass their light on first, so each is reached once. */
  private spread(thresholds: number[]): Lit {
    const lit: Lit = { light: new Map(), bytes: 100 };
    const fields: Blocks<Float64Array> = new Map();
    const waiting = Array.from({ length: thresholds.length > 0 ? FULL + 1 : 0 }, (): number[] => []);
    const reach = (x: number, y: number, z: number, from: number, losses: number[]): void => {
      const i = sampleInBlock(x, y, z);
      const room = blockIn(fields, x, y, z, () =>
        this.volumes.read({ x: x & -BLOCK, y: y & -BLOCK, z: z & -BLOCK, wide: BLOCK, high: BLOCK, long: BLOCK }),
      )[i];
      const light = room > 0 ? from - losses[Math.min(Math.floor(room), losses.length - 1)] : 0;
      if (light <= 0 || this.isOutdoors(x, y, z)) return;
      const block = blockIn(lit.light, x, y, z, () => ((lit.bytes += BLOCK_SAMPLES), new Uint8Array(BLOCK_SAMPLES)));
      if (light <= block[i]) return;
      block[i] = light;
      waiting[light].push(x, y, z);
    };
    for (let k = 0; k < thresholds.length; k += 3)
      reach(thresholds[k], thresholds[k + 1], thresholds[k + 2], FULL, [0]);
    for (let light = waiting.length - 1; light > 0; light--) {
      for (let k = 0, samples = waiting[light]; k < samples.length; k += 3)
        for (const [x, y, z] of WAYS)
          reach(samples[k] + x, samples[k + 1] + y, samples[k + 2] + z, light, y < 0 ? LOSS_DOWN : LOSS_ASIDE);
    }
    return lit;
  }
}
