import type { Generator } from "../generators/generator.js";
import type { OreName } from "../geology/ores.js";
import type { RockName } from "../geology/rocks.js";

/** How much ground an edit moved. */
export interface EditResult {
  /** Cubic metres of ground that were removed. */
  volume: number;
  /** Cubic metres of ground that were added. */
  added: number;
  /** The cubic metres of `volume`, by the rock that `rockAt` named there. Soil counts as the bedrock under it. */
  rocks: Partial<Record<RockName, number>>;
  /**
   * The cubic metres of `volume` that were ore, by ore and whatever the grade. Ground that was put back holds no ore.
   */
  ores: Partial<Record<OreName, number>>;
}

/** Adds up the volumes that an edit moves. */
export class EditTotals {
  volume = 0;
  added = 0;
  private readonly rocks = new Map<RockName, number>();
  private readonly ores = new Map<OreName, number>();
  private readonly generator: Generator;

  constructor(generator: Generator) {
    this.generator = generator;
  }

  get result(): EditResult {
    // A wall's facets can shift slightly in the opposite direction to an edit, which leaves small negative volumes.
    const positive = (volumes: Map<string, number>) =>
      Object.fromEntries([...volumes].filter(([, volume]) => volume > 0));
    return {
      volume: Math.max(this.volume, 0),
      added: Math.max(this.added, 0),
      rocks: positive(this.rocks),
      ores: positive(this.ores),
    };
  }

  addFilled(volume: number): void {
    this.added += volume;
  }

  addRemoved(x: number, y: number, z: number, volume: number): void {
    this.volume += volume;
    this.addRock(x, y, z, volume);
  }

  /** Credits the rock at a point with a volume that is already counted in `volume`. */
  addRock(x: number, y: number, z: number, volume: number): void {
    const { strata, tables } = this.generator;
    const rock = tables.rockNames[strata.sample(x, y, z)];
    this.rocks.set(rock, (this.rocks.get(rock) ?? 0) + volume);
  }

  /** Counts the ore at a point, if there is any. */
  addOre(x: number, y: number, z: number, volume: number): void {
    const ore = this.generator.deposits.bodyAt(x, y, z)?.ore;
    if (ore) this.ores.set(ore, (this.ores.get(ore) ?? 0) + volume);
  }
}
