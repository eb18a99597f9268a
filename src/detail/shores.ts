import { gridIn } from "../coarse/settings.js";
import type { CoarseWorld } from "../coarse/world.js";
import { clamp } from "../math/portable.js";
import { runKernel } from "../math/run-kernel.js";
import { MAX_SIDE } from "./constants.js";

type ShoreRow = Record<"insides" | "levels", Float64Array>;

const blankRow = (count: number): ShoreRow => ({ insides: new Float64Array(count), levels: new Float64Array(count) });

/**
 * Where the sea and the lakes may lie. `inside` is 1 on their samples, 0 on the ring of land that holds
 * them in, and -1 beyond. Water stands wherever `inside` is positive and the ground is below `level`.
 */
export class Shores {
  private row = blankRow(MAX_SIDE);
  private readonly ring: Int8Array;
  /** 0 for the sea, or one more than a lake's index. */
  private readonly body: Uint16Array;
  private readonly levels: Float32Array;
  private readonly map: CoarseWorld["map"];

  constructor({ map, lakes, settings }: CoarseWorld) {
    const { elevation, lake } = map.layers;
    this.map = map;
    this.levels = Float32Array.from([0, ...lakes.map(({ level }) => level)]);
    this.ring = new Int8Array(lake.length);
    this.body = lake.slice();
    runKernel("findShores", [this.ring, this.body], elevation, gridIn(settings, map));
  }

  /** Samples `count` points eastwards from (x, z). The next call overwrites the result. */
  sampleRow(x: number, z: number, spacing: number, count: number): ShoreRow {
    if (count > this.row.insides.length) this.row = blankRow(count);
    const { resolution, cellSize, origin } = this.map;
    const { ring, body, row } = this;
    const { insides, levels } = row;
    const pz = clamp((z - origin) / cellSize, 0, resolution - 1.000001);
    const v = pz - (pz | 0);
    for (let k = 0, known = -1, level = 0; k < count; k++) {
      const px = clamp((x + k * spacing - origin) / cellSize, 0, resolution - 1.000001);
      const south = (pz | 0) * resolution + (px | 0);
      const north = south + resolution;
      const below = ring[south] + (ring[south + 1] - ring[south]) * (px - (px | 0));
      const above = ring[north] + (ring[north + 1] - ring[north]) * (px - (px | 0));
      if (south !== known) level = this.levels[Math.max(body[south], body[south + 1], body[north], body[north + 1])];
      known = south;
      insides[k] = below + (above - below) * v;
      levels[k] = level;
    }
    return row;
  }

  insideAt(x: number, z: number): number {
    return this.sampleRow(x, z, 1, 1).insides[0];
  }

  /** Whether any water or its ring comes into a rectangle. */
  touches(x: number, z: number, width: number, length = width): boolean {
    const { resolution, cellSize, origin } = this.map;
    const below = (coordinate: number): number =>
      clamp(Math.floor((coordinate - origin) / cellSize), 0, resolution - 2);
    for (let row = below(z); row <= below(z + length) + 1; row++) {
      for (let column = below(x); column <= below(x + width) + 1; column++)
        if (this.ring[row * resolution + column] >= 0) return true;
    }
    return false;
  }
}
