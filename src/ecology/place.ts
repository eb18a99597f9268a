import { LAPSE_RATE } from "../coarse/constants.js";
import { groundTemperature } from "../coarse/temperature.js";
import type { CoarseMap } from "../coarse/map.js";
import { WATER_KINDS } from "../detail/water.js";
import { bilinear, onTriangles } from "../math/grid.js";
import { clamp, length2 } from "../math/portable.js";
import type { Cover } from "./cover.js";
import type { Site } from "./site.js";
import { UNBOUNDED, type RuleInput, type ListName, MEASURE, MEASURES } from "./where.js";

/** The expensive lookups. Rules make them last, and only if they need them. */
export interface PlaceLookups {
  readonly map: CoarseMap;
  readonly cover: Cover;
  biomeAt(place: Place): string;
  rockAt(place: Place): string;
  signAt(place: Place): { kind: string; ore: string } | null;
  layerAt(place: Place): string;
}

/** A movable sample point on a site, which rules are evaluated at. At the finest level it agrees with `surfaceAt`. */
export class Place implements RuleInput {
  readonly measures = new Float64Array(MEASURES.length);
  readonly site: Site;
  readonly cover: Cover;
  x = 0;
  z = 0;
  /** The site's sample to its south-west. */
  index = 0;
  private hasCover = false;
  private readonly lookups: PlaceLookups;
  private span: [least: Float64Array, most: Float64Array] | undefined;

  constructor(site: Site, lookups: PlaceLookups) {
    this.site = site;
    this.lookups = lookups;
    this.cover = lookups.cover;
  }

  get height(): number {
    return this.measures[MEASURE.height];
  }

  /** Bounds on the measures over the whole site, which rule out most rules at once. */
  get extremes(): [least: Float64Array, most: Float64Array] {
    return (this.span ??= this.findExtremes());
  }

  moveTo(x: number, z: number): void {
    this.x = x;
    this.z = z;
    this.read();
  }

  /** After `x` and `z` were set. */
  read(): void {
    this.hasCover = false;
    this.readGround();
    this.readClimate();
  }

  private readGround(): void {
    const { site, measures } = this;
    const { height, soil, scree } = site.ground;
    const { side, cell } = site;
    const px = (this.x - site.left) / cell;
    const pz = (this.z - site.bottom) / cell;
    const u = px - Math.floor(px);
    const v = pz - Math.floor(pz);
    const i = site.index(Math.floor(px), Math.floor(pz));
    const isLower = u + v <= 1;
    const east = isLower ? height[i + 1] - height[i] : height[i + side + 1] - height[i + side];
    const north = isLower ? height[i + side] - height[i] : height[i + side + 1] - height[i + 1];
    const y = onTriangles(height, i, side, u, v);
    this.index = i;
    measures[MEASURE.height] = y;
    measures[MEASURE.slope] = length2(east, north) / cell;
    measures[MEASURE.soilDepth] = onTriangles(soil, i, side, u, v);
    measures[MEASURE.aboveWater] = Math.min(y - site.water.level[i], UNBOUNDED);
    measures[MEASURE.scree] = scree[i];
  }

  private readClimate(): void {
    const { measures, x, z } = this;
    const { map } = this.lookups;
    measures[MEASURE.temperature] = groundTemperature(map, x, z, this.height);
    measures[MEASURE.rainfall] = bilinear(map, map.layers.rainfall, x, z);
  }

  readCover(): void {
    if (this.hasCover) return;
    const { cover, measures } = this;
    this.hasCover = true;
    const { site } = this;
    if (site.covers) cover.recall(site, this.x, this.z);
    else cover.sample(site, this.index, this.x, this.z);
    measures[MEASURE.trees] = cover.trees;
    measures[MEASURE.bushes] = Math.min(cover.bushes, 1);
    measures[MEASURE.grass] = cover.grass;
    measures[MEASURE.stones] = cover.stones * (1 - Math.max(cover.sand, cover.snow));
    measures[MEASURE.lushness] = cover.lushness;
  }

  isAmong(list: ListName, names: ReadonlySet<string>): boolean {
    const { lookups } = this;
    if (list === "waters") return names.has(WATER_KINDS[this.site.water.kind[this.index] - 1]);
    if (list === "rocks") return names.has(lookups.rockAt(this));
    if (list === "biomes") return names.has(lookups.biomeAt(this));
    if (list === "layers") return names.has(lookups.layerAt(this));
    const sign = lookups.signAt(this);
    return sign !== null && (names.has(sign.ore) || names.has(sign.kind));
  }

  private findExtremes(): [Float64Array, Float64Array] {
    const { site } = this;
    const { map } = this.lookups;
    const least = new Float64Array(MEASURES.length).fill(-UNBOUNDED);
    const most = new Float64Array(MEASURES.length).fill(UNBOUNDED);
    const [low, high] = rangeOf(site.ground.height);
    const [first, last] = [0, site.cells * site.cell].map((along, end) =>
      [site.left, site.bottom].map((edge) =>
        clamp(Math.floor((edge + along - map.origin) / map.cellSize) + end, 0, map.resolution - 1),
      ),
    );
    const [elevation, temperature, rainfall] = [map.layers.elevation, map.layers.temperature, map.layers.rainfall].map(
      (layer) => {
        const range = rangeOf(layer, 0, 0);
        for (let start = first[1] * map.resolution; start <= last[1] * map.resolution; start += map.resolution)
          rangeOf(layer, start + first[0], start + last[0] + 1, range);
        return range;
      },
    );
    const cooling = (height: number, coarse: number): number =>
      LAPSE_RATE * (Math.max(height, 0) - Math.max(coarse, 0));
    const bound = (measure: number, from: number, to: number): void => {
      // With room for rounding.
      least[measure] = Math.min(from, UNBOUNDED) - 0.01;
      most[measure] = to + 0.01;
    };
    bound(MEASURE.height, low, high);
    bound(
      MEASURE.temperature,
      temperature[0] - cooling(high, elevation[0]),
      temperature[1] - cooling(low, elevation[1]),
    );
    bound(MEASURE.rainfall, rainfall[0], rainfall[1]);
    const [lowWater, highWater] = rangeOf(site.water.level);
    bound(MEASURE.aboveWater, low - highWater, high - lowWater);
    bound(MEASURE.scree, ...rangeOf(site.ground.scree));
    return [least, most];
  }
}

/** Widens `range` to hold the values from `start` up to `end`. */
function rangeOf(
  values: Float32Array,
  start = 0,
  end = values.length,
  range: [number, number] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY],
): [number, number] {
  let least = range[0];
  let most = range[1];
  for (let i = start; i < end; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  range[0] = least;
  range[1] = most;
  return range;
}
