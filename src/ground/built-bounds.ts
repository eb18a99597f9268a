import type { GroundBounds } from "../detail/bounds.js";
import { tileKey } from "../math/cache.js";
import type { FeatureList, NearFeature } from "./feature-list.js";
import { BUCKET } from "./piece-index.js";

/** What features do to some ground: the range of the heights that they level to, and the sums of their lifts. */
interface Effect {
  lowest: number;
  highest: number;
  down: number;
  up: number;
}

/** Metres by which a road's surface may pass the heights of its points, where it bends or joins another. */
const SLACK = 6;

const bucketOf = (metres: number): number => Math.floor(metres / BUCKET);

/** Upper and lower bounds on the height of the built ground. Like the generator's bounds, they need no tile. */
export class BuiltBounds {
  private readonly generated: GroundBounds;
  private readonly features: FeatureList;
  private readonly byBucket = new Map<number, Effect | null>();

  constructor(generated: GroundBounds, features: FeatureList) {
    this.generated = generated;
    this.features = features;
  }

  clearCache(): void {
    this.byBucket.clear();
  }

  floorAt(x: number, z: number): number {
    const floor = this.generated.floorAt(x, z);
    const effect = this.effectAt(x, z);
    return effect ? Math.min(floor, effect.lowest) + effect.down - SLACK : floor;
  }

  /** Within one bucket, this ceiling is no steeper than the generator's. */
  ceilingAt(x: number, z: number): number {
    const ceiling = this.generated.ceilingAt(x, z);
    const effect = this.effectAt(x, z);
    return effect ? Math.max(ceiling, effect.highest) + effect.up + SLACK : ceiling;
  }

  private effectAt(x: number, z: number): Effect | null {
    if (this.features.isEmpty || Math.max(Math.abs(x), Math.abs(z)) > this.features.farthest) return null;
    const key = tileKey(0, bucketOf(x), bucketOf(z));
    let effect = this.byBucket.get(key);
    if (effect === undefined) {
      const minX = bucketOf(x) * BUCKET;
      const minZ = bucketOf(z) * BUCKET;
      const near = this.features.near(
        { minX, minZ, maxX: minX + BUCKET, maxZ: minZ + BUCKET },
        (placed) => placed.movesGround,
      );
      effect = near.length > 0 ? this.effectOf(near) : null;
      this.byBucket.set(key, effect);
    }
    return effect;
  }

  private effectOf(near: readonly NearFeature[]): Effect {
    const effect = { lowest: Number.POSITIVE_INFINITY, highest: Number.NEGATIVE_INFINITY, down: 0, up: 0 };
    const include = (height: number): void => {
      if (height < effect.lowest) effect.lowest = height;
      if (height > effect.highest) effect.highest = height;
    };
    for (const { placed, pieces } of near) {
      const { level, water } = placed.feature;
      effect.down += placed.leastLift;
      effect.up += placed.mostLift;
      if (water !== undefined) include(water);
      if (typeof level === "number") include(level);
      for (const piece of level === true ? pieces : []) {
        for (let point = piece.first; point <= piece.end; point++) include(placed.outline.points[point].y);
        if (!placed.followsGround) continue;
        const under = this.effectOf(this.features.near(piece, (other) => !other.followsGround));
        const [floor, ceiling] = this.generated.rangeOver(piece.minX, piece.minZ, piece.maxX, piece.maxZ);
        include(Math.min(floor, under.lowest) + under.down);
        include(Math.max(ceiling, under.highest) + under.up);
      }
    }
    return effect;
  }
}
