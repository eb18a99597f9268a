import { RIVER } from "../detail/water.js";
import { grown, type Point } from "../ground/area.js";
import type { BuiltGround } from "../ground/built-ground.js";
import type { NearFeature } from "../ground/feature-list.js";
import { boxOf, Footprint, latticeOf } from "../ground/footprint.js";
import { clamp, length2, lerp } from "../math/portable.js";
import { isGradedRoad, joinedRoadAt } from "./junctions.js";
import type { Yards } from "./line.js";

const TILE_BITS = 4;
const TILE = 1 << TILE_BITS;
const NODES = TILE * TILE;

/** What lies at a node. A river counts with a margin, so that no move can step over one. */
export const DRY = 0;
export const BY_RIVER = 1;
export const FLOODED = 2;
export const ON_ROAD = 3;

/** Metres from a river's edge within which a road is on its bridge. */
const RIVER_MARGIN = 6;
/** Metres that a road stays above still water, and that a bridge's deck stays above a river. */
const DRY_MARGIN = 0.7;
export const DECK_HEIGHT = 1.4;
/** Metres from a plot's edge within which a node pays a toll. Corners are cut afterwards, so it is more than a road needs. */
const BERTH = 12;

/** How a search treats the roads that are there already. */
export interface RoadRules {
  /** Whether a metre along one is cheaper than a new one. */
  prefersRoads: boolean;
  /** Whether it must be at a road's height wherever their surfaces would be joined, and not only on it. */
  meetsLevel: boolean;
}

/** The built ground on a lattice, as a road meets it, read a tile at a time. Its nodes are numbered as they are read. */
export class RouteLand {
  readonly spacing: number;
  /** By node: the height that a road would take, what lies there, and the way a river runs, as a unit vector times 127. */
  height = new Float32Array(256 * NODES);
  kind = new Uint8Array(256 * NODES);
  flowX = new Int8Array(256 * NODES);
  flowZ = new Int8Array(256 * NODES);
  /** Rise over run. */
  slope = new Float32Array(256 * NODES);
  /** For plots that the road has no business on: 1 at the edge of one, more inside, and little in a gap between two. */
  toll = new Float32Array(256 * NODES);
  /** 1 where `height` is that of a road nearby, which a route must keep to. */
  isJoined = new Uint8Array(256 * NODES);
  readonly yards: Yards;
  readonly rules: RoadRules;
  private readonly built: BuiltGround;
  private readonly level: number;
  private readonly tiles = new Map<number, number>();
  private readonly corners: Point[] = [];
  private lastX = Number.NaN;
  private lastZ = 0;
  private lastTile = 0;

  constructor(built: BuiltGround, level: number, yards: Yards, rules: RoadRules) {
    this.built = built;
    this.yards = yards;
    this.rules = rules;
    this.level = level;
    this.spacing = 1 << level;
  }

  get nodeCount(): number {
    return this.corners.length * NODES;
  }

  /** It may replace the arrays, so read them afterwards. */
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

  /** -1 where nothing has been read. */
  knownNodeAt(column: number, row: number): number {
    return this.tiles.has((column >> TILE_BITS) * 65536 + (row >> TILE_BITS)) ? this.nodeAt(column, row) : -1;
  }

  columnOf(node: number): number {
    return this.corners[node >> (2 * TILE_BITS)].x + (node & (TILE - 1));
  }

  rowOf(node: number): number {
    return this.corners[node >> (2 * TILE_BITS)].z + ((node >> TILE_BITS) & (TILE - 1));
  }

  heightAt(x: number, z: number): number {
    const u = x / this.spacing;
    const v = z / this.spacing;
    const column = Math.floor(u);
    const row = Math.floor(v);
    const nodes = [0, 1, 2, 3].map((k) => this.nodeAt(column + (k & 1), row + (k >> 1)));
    const [a, b, c, d] = nodes.map((node) => this.height[node]);
    return lerp(lerp(a, b, u - column), lerp(c, d, u - column), v - row);
  }

  /** Closes the ground around a place, as if it lay under water. */
  avoid({ x, z }: Point, radius: number): void {
    const { spacing } = this;
    for (let row = Math.floor((z - radius) / spacing); row * spacing <= z + radius; row++) {
      for (let column = Math.floor((x - radius) / spacing); column * spacing <= x + radius; column++) {
        const node = this.nodeAt(column, row);
        if (length2(column * spacing - x, row * spacing - z) <= radius) this.kind[node] = FLOODED;
      }
    }
  }

  private read(x: number, z: number): number {
    const { built, level, spacing } = this;
    const first = this.nodeCount;
    this.tiles.set(x * 65536 + z, this.corners.length);
    this.corners.push({ x: x * TILE, z: z * TILE });
    this.height = withRoom(this.height, this.nodeCount);
    this.slope = withRoom(this.slope, this.nodeCount);
    this.toll = withRoom(this.toll, this.nodeCount);
    this.kind = withRoom(this.kind, this.nodeCount);
    this.isJoined = withRoom(this.isJoined, this.nodeCount);
    this.flowX = withRoom(this.flowX, this.nodeCount);
    this.flowZ = withRoom(this.flowZ, this.nodeCount);
    const side = TILE + 2;
    const { height } = built.window({ level, column: x * TILE - 1, row: z * TILE - 1, side }, ["height"]);
    const lattice = latticeOf({ level, column: x * TILE, row: z * TILE, side: TILE });
    const water = built.water(lattice.x, lattice.z, spacing, TILE, Math.max(RIVER_MARGIN, spacing / 2));
    for (let i = 0, node = first; i < NODES; i++, node++) {
      const at = ((i >> TILE_BITS) + 1) * side + (i & (TILE - 1)) + 1;
      const isRiver = water.kind[i] === RIVER;
      const speed = length2(water.flowX[i], water.flowZ[i]) || 1;
      this.height[node] = Math.max(height[at], water.level[i] + (isRiver ? DECK_HEIGHT : DRY_MARGIN));
      this.slope[node] =
        length2(height[at + 1] - height[at - 1], height[at + side] - height[at - side]) / (2 * spacing);
      this.kind[node] = isRiver ? BY_RIVER : height[at] < water.level[i] + DRY_MARGIN ? FLOODED : DRY;
      this.flowX[node] = (127 * water.flowX[i]) / speed;
      this.flowZ[node] = (127 * water.flowZ[i]) / speed;
    }
    const footprint = new Footprint(lattice);
    const near = built.features.near(grown(boxOf(lattice), spacing + BERTH));
    for (const feature of near) if (feature.placed.isPlot) this.markPlot(feature, footprint, first);
    for (const feature of near) if (feature.placed.isRoad) this.markRoad(feature, footprint, first);
    if (this.rules.meetsLevel && near.some(({ placed }) => isGradedRoad(placed))) this.markJoins(footprint, first);
    return this.corners.length - 1;
  }

  /** A yard counts as a road that is there already. */
  private markPlot({ placed, pieces }: NearFeature, footprint: Footprint, first: number): void {
    const y = this.yards.get(placed);
    footprint.trace(placed.outline, pieces, y === undefined ? BERTH : 0.6 * this.spacing);
    for (const i of footprint.samples.subarray(0, footprint.count)) {
      const node = first + i;
      const nearness = Math.min(1 - footprint.distance[i] / BERTH, 1.5);
      if (y === undefined) this.toll[node] += nearness * nearness * nearness;
      else if (this.kind[node] === DRY) {
        this.height[node] = y;
        this.kind[node] = ON_ROAD;
      }
    }
  }

  private markJoins(footprint: Footprint, first: number): void {
    for (let i = 0; i < NODES; i++) {
      const road = joinedRoadAt(this.built, { x: footprint.xOf(i), z: footprint.zOf(i) });
      if (!road) continue;
      this.height[first + i] = road.y;
      this.isJoined[first + i] = 1;
    }
  }

  private markRoad({ placed, pieces }: NearFeature, footprint: Footprint, first: number): void {
    footprint.trace(placed.outline, pieces, 0.6 * this.spacing, ({ segment, count, indices, distances, shares }) => {
      const [from, to] = [segment, segment + 1].map((point) => this.built.levelOf(placed, point, this.level));
      for (const [k, i] of indices.subarray(0, count).entries()) {
        if (Math.fround(distances[k]) > footprint.distance[i]) continue;
        this.height[first + i] = lerp(from, to, clamp(shares[k], 0, 1));
        this.kind[first + i] = ON_ROAD;
        this.toll[first + i] = 0;
      }
    });
  }
}

/** The same values in an array of at least some length; the rest are `blank`. */
export function withRoom<Values extends Float32Array | Int32Array | Uint8Array | Int8Array>(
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
