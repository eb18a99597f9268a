import type { GroundLayerName } from "../ecology/layers.js";
import { clamp } from "../math/portable.js";
import { type Area, type Box, grown, Outline } from "./area.js";
import { edgeHeightOf, type Stamp } from "./stamp.js";

/** A designer's change to the land. It lies over the generated ground and earlier features, and under the player's edits. */
export interface Feature {
  /** What `removeFeature` takes. Default: one more than the highest so far. */
  id?: number;
  /** Up to 16,384 m across; a path, up to 500 m wide and 500 km long. */
  area: Area;
  /**
   * The most metres beyond the area that anything may change, up to 2,000. Banks steepen to stay within it.
   * Under 4, or 12 with `water`, it counts as that. Default 32, and for a high `lift` enough for a natural slope;
   * `addFeature` does the same for a stamp with a high edge.
   */
  falloff?: number;
  /** Cuts and fills to this height. `true`: to a path's own heights, or the ground's where it has none; or to the area's mean. */
  level?: number | true;
  /** Metres to add, up to 5,000, or with a negative number to take away; or a raster of them. */
  lift?: number | Stamp;
  /** The ground layer to show. */
  paint?: GroundLayerName;
  /** Takes away the blades of grass; the trees, bushes and rocks; or with `true` both. */
  clear?: true | "grass" | "scatter";
  /** Holds still water up to this height, with a bank round it where the ground is lower. */
  water?: number;
  /** Leaves the area without mesh or collider, for a game's own cellar. */
  hole?: true;
  /** Leaves the channels of rivers as they are, where its ground or its banks would fill or breach them. */
  keepRivers?: true;
}

/** A feature as a world holds it: frozen, and as JSON would give it back. */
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

/** Gives a new stamp with a high edge the room to fade out. It is written into the feature, since stored stamps without one keep the usual. */
export function withStampFalloff(feature: Feature): Feature {
  if (typeof feature.lift !== "object" || feature.falloff !== undefined) return feature;
  const falloff = Math.ceil(falloffFor(edgeHeightOf(feature.lift, new Outline(feature.area))));
  return falloff > DEFAULT_FALLOFF ? { ...feature, falloff } : feature;
}

/** The most that it takes in a save before compression: an item of a JSON list in UTF-8, and the floats of its stamp. */
function savedBytesOf(feature: StoredFeature): number {
  const { lift, paint = "" } = feature;
  if (typeof lift === "object")
    return savedBytesOf({ ...feature, lift: 0 }) + STAMP_JSON_BYTES + 4 * lift.heights.length;
  return JSON.stringify(feature).length + "[]".length + 2 * paint.replace(/[ -~]/g, "").length;
}

/** A feature with what is worked out from it once. */
export class PlacedFeature {
  readonly feature: StoredFeature;
  /** Its place in the order of all that were ever added. */
  readonly rank: number;
  readonly outline: Outline;
  readonly falloff: number;
  /** Metres from its area within which it bears on anything, later features included. */
  readonly reach: number;
  readonly movesGround: boolean;
  /** Whether it takes its level from the ground. */
  readonly followsGround: boolean;
  /** The most metres by which it lowers the ground, as a negative number, and raises it. */
  readonly leastLift: number = 0;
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

  /** Around all that it changes. */
  get boxes(): Box[] {
    return this.outline.pieces.map((piece) => grown(piece, this.falloff));
  }
}
