import { BLOCK, BLOCK_SAMPLES, blockOf, cubeAt, sampleInBlock, stackKey } from "../../math/blocks.js";
import { ByteCache, tileKey } from "../../math/cache.js";
import { TILE_CELLS, TILE_SIDE, tileOf } from "../tiles.js";
import type { Land, Volumes } from "./volumes.js";

const FULL = 255;
/**
 * The light lost in a metre sideways or upwards. The index is the whole metres of clearance at the sample, so a narrow
 * passage loses more.
 */
const LOSS_SIDEWAYS = [13, 9, 7, 6];
/** The light lost in a metre downwards, by the same index. */
const LOSS_DOWN = [10, 7, 5, 0];
/** The greatest horizontal distance that light travels from an opening, in metres. */
export const DAYLIGHT_REACH = Math.ceil(FULL / LOSS_SIDEWAYS[3]);
/** How many metres below itself a fill casts shade. */
const SHADE_DEPTH = 24;
/** Shade ends at most this many metres below the highest fill of a column. */
const MAX_SHADE_HEIGHT = 300;
const CACHE_BYTES = 4e6;
// biome-ignore format: a table
const DIRECTIONS = [[1, 0, 0], [-1, 0, 0], [0, 0, 1], [0, 0, -1], [0, 1, 0], [0, -1, 0]];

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

/** For each column of a tile: the land's height, and the heights between which fills shade it. */
interface SkyCover {
  land: Float32Array;
  shadeBottom: Float32Array;
  shadeTop: Float32Array;
}

const isUnderSky = ({ land, shadeBottom, shadeTop }: SkyCover, i: number, y: number): boolean =>
  y > shadeTop[i] || (y > land[i] && y < shadeBottom[i]);

/** The light that comes in by the openings of one tile. */
interface TileLight {
  light: Blocks<Uint8Array>;
  bytes: number;
}

/** How much of the sky reaches into caves and carvings. It spreads from their openings through the air, and fades as it goes. */
export class Daylight {
  private readonly lit = new ByteCache<TileLight>(CACHE_BYTES);
  private readonly covers = new ByteCache<SkyCover>(CACHE_BYTES / 4);
  private revision = 0;
  private readonly land: Land;
  private readonly volumes: Volumes;

  constructor(land: Land, volumes: Volumes) {
    this.land = land;
    this.volumes = volumes;
  }

  /** The daylight at a sample that is in the air, from 0 to 1. */
  atSample(x: number, y: number, z: number): number {
    if (this.revision !== this.volumes.revision) this.clearCaches();
    if (this.isOutdoors(x, y, z)) return 1;
    let most = 0;
    for (let tileZ = tileOf(z - DAYLIGHT_REACH); tileZ <= tileOf(z + DAYLIGHT_REACH); tileZ++) {
      for (let tileX = tileOf(x - DAYLIGHT_REACH); tileX <= tileOf(x + DAYLIGHT_REACH); tileX++) {
        const block = this.lightFrom(tileX, tileZ)
          .light.get(stackKey(blockOf(x), blockOf(z)))
          ?.get(blockOf(y));
        if (block) most = Math.max(most, block[sampleInBlock(x, y, z)]);
      }
    }
    return (most * most * most) / (FULL * FULL * FULL);
  }

  /** The daylight at any point, interpolated from the samples around it that are in the air. It is 0 if none is. */
  at(x: number, y: number, z: number): number {
    const box = cubeAt(x, y, z);
    let sum = 0;
    let weights = 0;
    this.volumes.read(box).forEach((value, corner) => {
      if (value <= 0) return;
      const atX = box.x + (corner & 1);
      const atY = box.y + (corner >> 2);
      const atZ = box.z + ((corner >> 1) & 1);
      const weight = (1 - Math.abs(x - atX)) * (1 - Math.abs(y - atY)) * (1 - Math.abs(z - atZ)) + 1e-9;
      sum += weight * this.atSample(atX, atY, atZ);
      weights += weight;
    });
    return weights > 0 ? sum / weights : 0;
  }

  private clearCaches(): void {
    this.revision = this.volumes.revision;
    this.lit.clear();
    this.covers.clear();
  }

  private isOutdoors(x: number, y: number, z: number): boolean {
    return isUnderSky(
      this.coverOf(tileOf(x), tileOf(z)),
      (z & (TILE_CELLS - 1)) * TILE_SIDE + (x & (TILE_CELLS - 1)),
      y,
    );
  }

  private coverOf(tileX: number, tileZ: number): SkyCover {
    let cover = this.covers.get(tileKey(0, tileX, tileZ));
    if (cover) return cover;
    // A copy, since the tile may leave its cache.
    const land = this.land.tileHeights(tileX, tileZ).slice();
    const hasFills = this.volumes.hasFills(tileX, tileZ);
    cover = { land, shadeTop: hasFills ? land.slice() : land, shadeBottom: hasFills ? land.slice() : land };
    for (let i = 0; hasFills && i < land.length; i++) {
      const x = tileX * TILE_CELLS + (i % TILE_SIDE);
      const z = tileZ * TILE_CELLS + Math.floor(i / TILE_SIDE);
      const filled: number[] = [];
      for (const { y: level, most } of this.volumes.carvings.stacks.get(stackKey(blockOf(x), blockOf(z)))?.values() ??
        [])
        for (let y = level * BLOCK; y < (level + 1) * BLOCK; y++)
          if (y > land[i] && most[sampleInBlock(x, y, z)] < 0) filled.push(y);
      if (filled.length === 0) continue;
      cover.shadeTop[i] = Math.max(...filled);
      cover.shadeBottom[i] = Math.max(Math.min(...filled) - SHADE_DEPTH, cover.shadeTop[i] - MAX_SHADE_HEIGHT);
    }
    this.covers.set(tileKey(0, tileX, tileZ), cover, (hasFills ? 3 : 1) * land.byteLength);
    return cover;
  }

  private lightFrom(tileX: number, tileZ: number): TileLight {
    let lit = this.lit.get(tileKey(0, tileX, tileZ));
    if (!lit) {
      lit = this.spread(this.volumes.mayBeInTile(tileX, tileZ) ? this.entrySamplesOf(tileX, tileZ) : []);
      this.lit.set(tileKey(0, tileX, tileZ), lit, lit.bytes);
    }
    return lit;
  }

  /**
   * The x, y and z of the samples of a tile where light may enter: those under cover that lie beside one under the sky.
   */
  private entrySamplesOf(tileX: number, tileZ: number): number[] {
    const cover = this.coverOf(tileX, tileZ);
    const openings = this.land.tileOpenings(tileX, tileZ);
    const samples: number[] = [];
    cover.land.forEach((land, i) => {
      if (!openings?.[i] && cover.shadeTop[i] === land) return;
      const column = i % TILE_SIDE;
      const row = Math.floor(i / TILE_SIDE);
      const beside = [
        column > 0 ? i - 1 : i,
        column < TILE_CELLS ? i + 1 : i,
        row > 0 ? i - TILE_SIDE : i,
        row < TILE_CELLS ? i + TILE_SIDE : i,
      ];
      const addBetween = (bottom: number, top: number): void => {
        for (let y = Math.floor(top); y > bottom - 1; y--) {
          const isAtEdge =
            isUnderSky(cover, i, y + 1) ||
            isUnderSky(cover, i, y - 1) ||
            beside.some((other) => isUnderSky(cover, other, y));
          if (isAtEdge) samples.push(tileX * TILE_CELLS + column, y, tileZ * TILE_CELLS + row);
        }
      };
      addBetween(Math.min(land, ...beside.map((other) => cover.land[other])), land);
      addBetween(Math.max(cover.shadeBottom[i], land + 1), cover.shadeTop[i]);
    });
    return samples;
  }

  /** Flood-fills the light. The brightest samples pass theirs on first, so each sample is set only once. */
  private spread(entrySamples: number[]): TileLight {
    const lit: TileLight = { light: new Map(), bytes: 100 };
    const fields: Blocks<Float64Array> = new Map();
    const queuesByLight = Array.from({ length: entrySamples.length > 0 ? FULL + 1 : 0 }, (): number[] => []);
    const reach = (x: number, y: number, z: number, from: number, losses: number[]): void => {
      const i = sampleInBlock(x, y, z);
      const clearance = blockIn(fields, x, y, z, () =>
        this.volumes.read({ x: x & -BLOCK, y: y & -BLOCK, z: z & -BLOCK, wide: BLOCK, high: BLOCK, long: BLOCK }),
      )[i];
      const light = clearance > 0 ? from - losses[Math.min(Math.floor(clearance), losses.length - 1)] : 0;
      if (light <= 0 || this.isOutdoors(x, y, z)) return;
      const block = blockIn(lit.light, x, y, z, () => ((lit.bytes += BLOCK_SAMPLES), new Uint8Array(BLOCK_SAMPLES)));
      if (light <= block[i]) return;
      block[i] = light;
      queuesByLight[light].push(x, y, z);
    };
    for (let k = 0; k < entrySamples.length; k += 3)
      reach(entrySamples[k], entrySamples[k + 1], entrySamples[k + 2], FULL, [0]);
    for (let light = queuesByLight.length - 1; light > 0; light--) {
      for (let k = 0, samples = queuesByLight[light]; k < samples.length; k += 3)
        for (const [x, y, z] of DIRECTIONS)
          reach(samples[k] + x, samples[k + 1] + y, samples[k + 2] + z, light, y < 0 ? LOSS_DOWN : LOSS_SIDEWAYS);
    }
    return lit;
  }
}
