import { LAKE, type WaterWindow } from "../detail/water.js";
import { blankWindow, GROUND_FIELDS, type GroundField, type GroundWindow, type Region } from "../detail/window.js";
import type { GroundSource } from "../ecology/site.js";
import type { Generator } from "../generators/generator.js";
import type { Allocator } from "../math/arena.js";
import { onTriangles } from "../math/grid.js";
import type { Box, Point } from "./area.js";
import { pondShore } from "./banks.js";
import { BuiltBounds } from "./built-bounds.js";
import { Earthworks, POND_SETBACK } from "./earthworks.js";
import { FeatureList, type FeatureFilter } from "./feature-list.js";
import type { PlacedFeature, StoredFeature } from "./feature.js";
import { boxOf, Footprint, latticeOf } from "./footprint.js";

/** Extra samples are built around a window, because a chunk goes on to ask for slightly wider ones. */
const PADDING = 3;
/** How many built windows are cached. */
const RECENT_WINDOWS = 6;
/** The most samples across an area from which its mean height is taken. */
const MEAN_SAMPLES = 48;

const movesGround = (placed: PlacedFeature): boolean => placed.movesGround;
const holdsWater = (placed: PlacedFeature): boolean => placed.feature.water !== undefined;

/** The generated ground and water with the features on them: all that lies under the player's edits. */
export class BuiltGround implements GroundSource {
  readonly generator: Generator;
  readonly features: FeatureList;
  readonly bounds: BuiltBounds;
  private recent: { region: Region; window: GroundWindow }[] = [];
  /**
   * For each feature that follows the ground, and each level of detail: the ground's height at each point of its
   * outline.
   */
  private readonly sampledLevels = new Map<PlacedFeature, Float64Array[]>();

  constructor(generator: Generator, features = new FeatureList()) {
    this.generator = generator;
    this.features = features;
    this.bounds = new BuiltBounds(generator.bounds, features);
  }

  /** Returns boxes around all that has changed. */
  add(feature: StoredFeature): Box[] {
    this.clearCache();
    return this.features.add(feature).boxes;
  }

  /** Returns boxes around all that has changed. */
  remove(placed: PlacedFeature): Box[] {
    const boxes = this.boxesChangedWithout(placed);
    this.clearCache();
    this.sampledLevels.clear();
    this.features.remove(placed);
    return boxes;
  }

  /** Boxes around all that removing a feature changes. They include later features that took their levels from it. */
  boxesChangedWithout(placed: PlacedFeature): Box[] {
    const isFollower: FeatureFilter = (other) => other.followsGround && other.rank > placed.rank;
    const near =
      placed.movesGround && !placed.followsGround
        ? placed.boxes.flatMap((box) => this.features.near(box, isFollower))
        : [];
    return [placed, ...new Set(near.map((other) => other.placed))].flatMap(({ boxes }) => boxes);
  }

  /** Whether any feature may move the ground of a region. */
  isBuiltOn(region: Region): boolean {
    return !this.features.isEmpty && this.features.near(boxOf(latticeOf(region)), movesGround).length > 0;
  }

  window(region: Region, fields: readonly GroundField[] = GROUND_FIELDS, memory?: Allocator): GroundWindow {
    if (!this.isBuiltOn(region)) return this.generator.window(region, fields, memory);
    const { side } = region;
    const built = this.builtAround(region);
    const corner = (region.row - built.region.row) * built.region.side + region.column - built.region.column;
    const window = blankWindow(side, fields, memory);
    for (const field of fields) {
      for (let row = 0, from = corner; row < side; row++, from += built.region.side)
        window[field].set(built.window[field].subarray(from, from + side), row * side);
    }
    return window;
  }

  /** Heights for casting shade, without the roads and plots that are too narrow to cast any at this level. */
  approximateHeights(region: Region, memory?: Allocator): Float32Array {
    const filter: FeatureFilter = (placed) =>
      placed.movesGround && (Boolean(placed.feature.lift) || placed.outline.thickness >= 2 << region.level);
    return this.features.near(boxOf(latticeOf(region)), filter).length > 0
      ? this.build(region, filter).height
      : this.generator.window(region, ["height"], memory).height;
  }

  water(
    x: number,
    z: number,
    spacing: number,
    side: number,
    reach: number,
    memory?: Allocator,
    isThinned?: boolean,
  ): WaterWindow {
    const water = this.generator.water(x, z, spacing, side, reach, memory, isThinned);
    const lattice = { x, z, spacing, side };
    let footprint: Footprint | undefined;
    for (const { placed, pieces } of this.features.near(boxOf(lattice), holdsWater)) {
      const level = placed.feature.water as number;
      footprint ??= new Footprint(lattice);
      footprint.trace(placed.outline, pieces, pondShore(placed));
      const rivers = placed.feature.keepRivers ? this.generator.water(x, z, spacing, side, POND_SETBACK) : null;
      for (const i of footprint.samples.subarray(0, footprint.count)) {
        if (water.level[i] >= level || (rivers && rivers.riverEdge[i] < POND_SETBACK)) continue;
        water.kind[i] = LAKE;
        water.level[i] = level;
        water.flowX[i] = 0;
        water.flowZ[i] = 0;
      }
    }
    return water;
  }

  /** The height of a feature's level surface at one point of its outline, at one level of detail. */
  levelOf(placed: PlacedFeature, point: number, level: number): number {
    const own = placed.feature.level === true ? placed.outline.points[point].y : (placed.feature.level as number);
    if (!Number.isNaN(own)) return own;
    const byLevel = this.sampledLevels.get(placed) ?? [];
    this.sampledLevels.set(placed, byLevel);
    const heights = (byLevel[level] ??= new Float64Array(placed.isRoad ? placed.outline.points.length : 1).fill(
      Number.NaN,
    ));
    if (Number.isNaN(heights[point]))
      heights[point] = placed.isRoad
        ? this.groundUnder(placed, placed.outline.points[point], level)
        : this.meanUnder(placed, level);
    return heights[point];
  }

  private clearCache(): void {
    this.recent = [];
    this.bounds.clearCache();
  }

  /** Gives a built window that covers a region with a border of at least one sample. */
  private builtAround({ level, column, row, side }: Region): BuiltGround["recent"][number] {
    const holds = ({ region: held }: { region: Region }): boolean =>
      held.level === level &&
      held.column < column &&
      held.row < row &&
      held.column + held.side > column + side &&
      held.row + held.side > row + side;
    let built = this.recent.find(holds);
    if (!built) {
      const region = { level, column: column - PADDING, row: row - PADDING, side: side + 2 * PADDING };
      built = { region, window: this.build(region, movesGround) };
      this.recent = [built, ...this.recent.slice(0, RECENT_WINDOWS - 1)];
    }
    return built;
  }

  private build(region: Region, filter: FeatureFilter): GroundWindow {
    const window = this.generator.window(region);
    const features = this.features.near(boxOf(latticeOf(region)), filter);
    if (features.length > 0)
      new Earthworks(this.generator, region, window, (placed, point) =>
        this.levelOf(placed, point, region.level),
      ).build(features);
    return window;
  }

  /**
   * The heights with the earlier features built. Those that follow the ground are left out, or one plot could depend on
   * a whole town.
   */
  private heightsBefore({ rank }: PlacedFeature, region: Region): Float32Array {
    return this.build(region, (placed) => placed.movesGround && !placed.followsGround && placed.rank < rank).height;
  }

  private groundUnder(placed: PlacedFeature, { x, z }: Point, level: number): number {
    const u = x / (1 << level);
    const v = z / (1 << level);
    const column = Math.floor(u);
    const row = Math.floor(v);
    return onTriangles(this.heightsBefore(placed, { level, column, row, side: 2 }), 0, 2, u - column, v - row);
  }

  /**
   * The mean height under a feature. Each level of detail samples its own ground, so that a distant village needs no
   * fine ground.
   */
  private meanUnder(placed: PlacedFeature, finest: number): number {
    const { minX, minZ, maxX, maxZ } = placed.outline.box;
    const extent = Math.max(maxX - minX, maxZ - minZ);
    let level = finest;
    while (extent > MEAN_SAMPLES * (1 << level)) level++;
    const column = Math.ceil(minX / (1 << level));
    const row = Math.ceil(minZ / (1 << level));
    const region = { level, column, row, side: Math.floor(extent / (1 << level)) + 1 };
    const footprint = new Footprint(latticeOf(region));
    footprint.trace(placed.outline, placed.outline.pieces, 1e-3);
    if (footprint.count === 0) return this.groundUnder(placed, { x: (minX + maxX) / 2, z: (minZ + maxZ) / 2 }, level);
    const heights = this.heightsBefore(placed, region);
    return footprint.samples.subarray(0, footprint.count).reduce((sum, i) => sum + heights[i], 0) / footprint.count;
  }
}
