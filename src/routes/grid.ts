import { RIVER, type WaterWindow } from "../detail/water.js";
import { grown } from "../ground/area.js";
import type { BuiltGround } from "../ground/built-ground.js";
import type { NearFeature } from "../ground/feature-list.js";
import { boxOf, Footprint, latticeOf } from "../ground/footprint.js";
import { clamp, length2, lerp } from "../math/portable.js";
import type { EndPlots } from "./line.js";

const TILE_BITS = 4;
const TILE = 1 << TILE_BITS;
export const NODES = TILE * TILE;

/** A node on dry land. */
export const DRY = 0;
/** A node on a river or near one. The margin keeps any move from stepping over the river. */
export const BY_RIVER = 1;
/** A node under still water, or one that must be avoided. */
export const FLOODED = 2;
/** A node on an existing road, or in a plot where the route starts or ends. */
export const ON_ROAD = 3;

/** Metres from a river's edge within which a road is on its bridge. */
const RIVER_MARGIN = 6;
/** Metres that a road stays above still water. */
const DRY_MARGIN = 0.7;
/** Metres that a bridge's deck stays above a river. */
export const DECK_HEIGHT = 1.4;
/**
 * A node within this many metres of a plot gets a penalty. It is more than a road needs, because corners are cut
 * afterwards.
 */
export const PLOT_MARGIN = 12;

/** What was read for one tile of a grid. */
export interface GridTile {
  /** The number of its first node. */
  first: number;
  water: WaterWindow;
  footprint: Footprint;
  near: readonly NearFeature[];
}

/**
 * The built ground on a grid, as a road sees it. It is read a tile at a time, and its nodes are numbered in that order.
 */
export class RouteGrid {
  readonly spacing: number;
  /** By node: the height that a road would have there. */
  height = new Float32Array(256 * NODES);
  /** By node: `DRY`, `BY_RIVER`, `FLOODED` or `ON_ROAD`. */
  kind = new Uint8Array(256 * NODES);
  /** By node: the slope of the ground, as rise over run. */
  slope = new Float32Array(256 * NODES);
  readonly endPlots: EndPlots;
  /** Whether a metre along an existing road is cheaper than a metre of new road. */
  readonly prefersRoads: boolean;
  protected readonly built: BuiltGround;
  private readonly level: number;
  private readonly tiles = new Map<number, number>();
  /** By tile: the column and the row of its first node. */
  private corners = new Int32Array(512);
  private lastX = Number.NaN;
  private lastZ = 0;
  private lastTile = 0;

  constructor(built: BuiltGround, level: number, endPlots: EndPlots, prefersRoads: boolean) {
    this.built = built;
    this.endPlots = endPlots;
    this.prefersRoads = prefersRoads;
    this.level = level;
    this.spacing = 1 << level;
  }

  get nodeCount(): number {
    return this.tiles.size * NODES;
  }

  /**
   * Gives a node's number, and reads its tile if need be. That may replace the arrays, so look at them only afterwards.
   */
  nodeAt(column: number, row: number): number {
    const x = column >> TILE_BITS;
    const z = row >> TILE_BITS;
    if (x !== this.lastX || z !== this.lastZ) {
      this.lastTile = this.tiles.get(x * 65536 + z) ?? this.read(x, z);
      this.lastX = x;
      this.lastZ = z;
    }
    return this.lastTile * NODES + ((row & (TILE - 1)) << TILE_BITS) + (column & (TILE - 1));
  }

  /** Gives a node's number, or -1 if its tile has not been read. */
  knownNodeAt(column: number, row: number): number {
    return this.tiles.has((column >> TILE_BITS) * 65536 + (row >> TILE_BITS)) ? this.nodeAt(column, row) : -1;
  }

  columnOf(node: number): number {
    return this.corners[2 * (node >> (2 * TILE_BITS))] + (node & (TILE - 1));
  }

  rowOf(node: number): number {
    return this.corners[2 * (node >> (2 * TILE_BITS)) + 1] + ((node >> TILE_BITS) & (TILE - 1));
  }

  private read(x: number, z: number): number {
    const { built, level, spacing } = this;
    const first = this.nodeCount;
    const tile = this.tiles.size;
    this.tiles.set(x * 65536 + z, tile);
    this.corners = ensureLength(this.corners, 2 * this.tiles.size);
    this.corners.set([x * TILE, z * TILE], 2 * tile);
    this.height = ensureLength(this.height, this.nodeCount);
    this.slope = ensureLength(this.slope, this.nodeCount);
    this.kind = ensureLength(this.kind, this.nodeCount);
    const side = TILE + 2;
    const { height } = built.window({ level, column: x * TILE - 1, row: z * TILE - 1, side }, ["height"]);
    const lattice = latticeOf({ level, column: x * TILE, row: z * TILE, side: TILE });
    const water = built.water(lattice.x, lattice.z, spacing, TILE, Math.max(RIVER_MARGIN, spacing / 2));
    for (let i = 0, node = first; i < NODES; i++, node++) {
      const at = ((i >> TILE_BITS) + 1) * side + (i & (TILE - 1)) + 1;
      const isRiver = water.kind[i] === RIVER;
      this.height[node] = Math.max(height[at], water.level[i] + (isRiver ? DECK_HEIGHT : DRY_MARGIN));
      this.slope[node] =
        length2(height[at + 1] - height[at - 1], height[at + side] - height[at - side]) / (2 * spacing);
      this.kind[node] = isRiver ? BY_RIVER : height[at] < water.level[i] + DRY_MARGIN ? FLOODED : DRY;
    }
    const near = built.features.near(grown(boxOf(lattice), spacing + PLOT_MARGIN));
    this.completeTile({ first, water, footprint: new Footprint(lattice), near });
    return tile;
  }

  /** Marks the features on a tile whose ground has been read. */
  protected completeTile(tile: GridTile): void {
    for (const feature of tile.near) this.markEndPlot(feature, tile);
    for (const feature of tile.near) if (feature.placed.isRoad) this.markRoad(feature, tile);
  }

  protected setRoad(node: number, y: number): void {
    this.height[node] = y;
    this.kind[node] = ON_ROAD;
  }

  /** A plot in which the route starts or ends counts as an existing road. */
  private markEndPlot({ placed, pieces }: NearFeature, { footprint, first }: GridTile): void {
    const y = this.endPlots.get(placed);
    if (y === undefined) return;
    footprint.trace(placed.outline, pieces, 0.6 * this.spacing);
    for (const i of footprint.samples.subarray(0, footprint.count)) {
      if (this.kind[first + i] !== DRY) continue;
      this.height[first + i] = y;
      this.kind[first + i] = ON_ROAD;
    }
  }

  private markRoad({ placed, pieces }: NearFeature, { footprint, first }: GridTile): void {
    footprint.trace(placed.outline, pieces, 0.6 * this.spacing, ({ segment, count, indices, distances, shares }) => {
      const [from, to] = [segment, segment + 1].map((point) => this.built.levelOf(placed, point, this.level));
      for (const [k, i] of indices.subarray(0, count).entries()) {
        if (Math.fround(distances[k]) > footprint.distance[i]) continue;
        this.setRoad(first + i, lerp(from, to, clamp(shares[k], 0, 1)));
      }
    });
  }
}

/** Returns an array with the same values and at least `length` items. Any new items are set to `blank`. */
export function ensureLength<Values extends Float32Array | Int32Array | Uint8Array | Int8Array>(
  values: Values,
  length: number,
  blank = 0,
): Values {
  if (values.length >= length) return values;
  const more = new (values.constructor as new (length: number) => Values)(2 * length);
  more.set(values);
  more.fill(blank, values.length);
  return more;
}
