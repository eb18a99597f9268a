import type { Allocator } from "../math/arena.js";

type Cover = Record<
  "trees" | "bushes" | "grass" | "stones" | "lushness" | "hue" | "sand" | "snow" | "gravel" | "slope",
  number
>;

const FIELDS = 10;

/** What rules and the renderer need of the cover, kept for each sample of a site: sampling it costs ten times as much as reading it back. */
export class CoverRaster {
  private readonly values: Float32Array;

  constructor(memory: Allocator, side: number) {
    this.values = memory.floats(FIELDS * side * side);
  }

  treesAt(sample: number): number {
    return this.values[FIELDS * sample];
  }

  record(sample: number, cover: Cover): void {
    const { values } = this;
    const at = FIELDS * sample;
    values[at] = cover.trees;
    values[at + 1] = cover.bushes;
    values[at + 2] = cover.grass;
    values[at + 3] = cover.stones;
    values[at + 4] = cover.lushness;
    values[at + 5] = cover.hue;
    values[at + 6] = cover.sand;
    values[at + 7] = cover.snow;
    values[at + 8] = cover.gravel;
    values[at + 9] = cover.slope;
  }

  replay(sample: number, cover: Cover): void {
    const { values } = this;
    const at = FIELDS * sample;
    cover.trees = values[at];
    cover.bushes = values[at + 1];
    cover.grass = values[at + 2];
    cover.stones = values[at + 3];
    cover.lushness = values[at + 4];
    cover.hue = values[at + 5];
    cover.sand = values[at + 6];
    cover.snow = values[at + 7];
    cover.gravel = values[at + 8];
    cover.slope = values[at + 9];
  }
}
