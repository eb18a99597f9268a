import type { GroundLayerName } from "../ecology/layers.js";
import { clamp } from "../math/portable.js";
import { type Area, type Box, grown, Outline } from "./area.js";
import { edgeHeightOf, type Stamp } from "./stamp.js";

/**
 * A designer's change to the land, such as a plot, a road, a hill or a pond. It lies on top of the generated ground and
 * earlier features, and under the player's edits.
 *
 * It needs at least one of `level`, `lift`, `paint`, `clear`, `water` and `hole`. Within one feature, `level` is
 * applied first, then `lift`, and then `water`.
 */
export interface Feature {
  /**
   * The id that `removeFeature` takes, from 1 to 2,147,483,647. No other feature may have it. The default is one more
   * than the highest that the world has used.
   */
  id?: number;
  /** Where it lies. A disc or a polygon may be 16,384 m across, and a path 500 m wide and 500 km long. */
  area: Area;
  /**
   * How far beyond the area the ground may move, from 0 to 2,000 m. Banks steepen to stay within it. A value under 4
   * counts as 4, and with `water` one under 12 counts as 12.
   *
   * The default is 32, or 2.6 times the size of a numeric `lift` if that is more, which gives a natural slope. For a
   * stamp with a high edge, `addFeature` writes such a falloff into the feature. The `features` option and `applyEdit`
   * do not.
   */
  falloff?: number;
  /**
   * Cuts and fills the area to this height, from -20,000 to 30,000 m. With `true`, a disc or a polygon takes the mean
   * height of its ground, and a path takes each point's y, or the ground's height where a point has none.
   */
  level?: number | true;
  /** Metres to add to the ground's height, from -5,000 to 5,000, or a stamp, which is a grid of such numbers. */
  lift?: number | Stamp;
  /**
   * The ground layer to show: `"grass"`, `"dirt"`, `"gravel"`, `"sand"`, `"snow"`, `"rock"`, or another of the world's
   * layers.
   */
  paint?: GroundLayerName;
  /**
   * What to take away: `"grass"` for the blades of grass, `"scatter"` for the trees, bushes and rocks, or `true` for
   * both.
   */
  clear?: true | "grass" | "scatter";
  /**
   * Holds still water up to this height, from -20,000 to 30,000 m, with a bank around it where the ground is lower. It
   * digs nothing, so give a pond its bed with `level` or `lift`.
   */
  water?: number;
  /** Leaves the area without mesh or collider, to make room for a game's own cellar. */
  hole?: true;
  /**
   * Leaves river channels as they are. Without it, a feature that moves the ground fills or breaches any river that it
   * reaches.
   */
  keepRivers?: true;
}

/** A feature as a world holds it. It has its `id`, is frozen, and is the same after a round trip through JSON. */
export type StoredFeature = Readonly<Feature & { id: number }>;

const DEFAULT_FALLOFF = 32;
const MIN_FALLOFF = 4;
const MIN_POND_FALLOFF = 12;
export const MAX_FALLOFF = 2000;
/** Metres of falloff for each of lift, at which the steepest part of its side is about 30°. */
const FALLOFF_PER_LIFT = 2.6;
/** Metres over which a road bends to meet the surface of an earlier one. */
export const JOIN_DISTANCE = 12;
const STAMP_JSON_BYTES = '{"columns":1025,"rows":1025}'.length;

const falloffFor = (lift: number): number => clamp(FALLOFF_PER_LIFT * Math.abs(lift), DEFAULT_FALLOFF, MAX_FALLOFF);

/**
 * Gives a new stamp with a high edge enough falloff to fade out. The falloff is written into the feature, because a
 * stored stamp that has none must keep the default.
 */
export function withStampFalloff(feature: Feature): Feature {
  if (typeof feature.lift !== "object" || feature.falloff !== undefined) return feature;
  const falloff = Math.ceil(falloffFor(edgeHeightOf(feature.lift, new Outline(feature.area))));
  return falloff > DEFAULT_FALLOFF ? { ...feature, falloff } : feature;
}

/** The most bytes that a feature takes in a save before compression: its JSON in UTF-8, and the floats of its stamp. */
export function savedBytesOf(feature: StoredFeature): number {
  const { lift, paint = "" } = feature;
  if (typeof lift === "object")
    return savedBytesOf({ ...feature, lift: 0 }) + STAMP_JSON_BYTES + 4 * lift.heights.length;
  return JSON.stringify(feature).length + "[]".length + 2 * paint.replace(/[ -~]/g, "").length;
}

/** A feature, with the values that are worked out from it once. */
export class PlacedFeature {
  readonly feature: StoredFeature;
  /** Its position in the order of all features that were ever added. */
  readonly rank: number;
  readonly outline: Outline;
  readonly falloff: number;
  /** The distance from its area, in metres, within which it affects anything, later features included. */
  readonly reach: number;
  readonly movesGround: boolean;
  /** Whether it takes its level from the ground. */
  readonly followsGround: boolean;
  /** The most metres by which it lowers the ground, as a negative number. */
  readonly leastLift: number = 0;
  /** The most metres by which it raises the ground. */
  readonly mostLift: number = 0;
  readonly bytes: number;

  constructor(feature: StoredFeature, rank: number) {
    const { level, lift = 0, water } = feature;
    this.feature = feature;
    this.rank = rank;
    this.outline = new Outline(feature.area);
    for (const metres of typeof lift === "number" ? [lift] : lift.heights) {
      this.leastLift = Math.min(this.leastLift, metres);
      this.mostLift = Math.max(this.mostLift, metres);
    }
    this.bytes = savedBytesOf(feature);
    this.movesGround = level !== undefined || lift !== 0 || water !== undefined;
    this.followsGround = level === true && this.outline.points.some(({ y }) => Number.isNaN(y));
    const usual = falloffFor(typeof lift === "number" ? lift : 0);
    const least = water === undefined ? MIN_FALLOFF : MIN_POND_FALLOFF;
    this.falloff = this.movesGround ? Math.max(feature.falloff ?? usual, least) : MIN_FALLOFF;
    this.reach = level === undefined ? this.falloff : Math.max(this.falloff, JOIN_DISTANCE + MIN_FALLOFF);
  }

  get isRoad(): boolean {
    return this.outline.kind === "path" && this.feature.level !== undefined;
  }

  get isPlot(): boolean {
    return this.outline.kind !== "path" && this.feature.level !== undefined;
  }

  /** Boxes around all that it changes. */
  get boxes(): Box[] {
    return this.outline.pieces.map((piece) => grown(piece, this.falloff));
  }
}
