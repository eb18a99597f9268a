import type { Point } from "../ground/area.js";
import type { BuiltGround } from "../ground/built-ground.js";
import type { NearFeature } from "../ground/feature-list.js";
import { length2, lerp } from "../math/portable.js";
import { PLOT_MARGIN, FLOODED, type GridTile, NODES, RouteGrid, ensureLength } from "./grid.js";
import { isGradedRoad, joinedRoadAt } from "./junctions.js";
import type { EndPlots } from "./line.js";

/** The level of detail of the close search: 8 m. */
export const SEARCH_LEVEL = 3;

/** How a search treats existing roads. */
export interface RoadRules {
  /** Whether a metre along one is cheaper than a metre of new road. */
  prefersRoads: boolean;
  /** Whether the route must be at a road's height wherever their surfaces would be joined, and not only on the road. */
  matchesRoadHeights: boolean;
}

/** The grid of the close search. It adds what the coarse cost field has no use for: currents, plots and junctions. */
export class SearchGrid extends RouteGrid {
  /** By node: the direction in which a river runs, as a unit vector times 127. */
  flowX = new Int8Array(0);
  flowZ = new Int8Array(0);
  /** By node: the penalty for plots that the road should avoid. It is 1 at a plot's edge, more inside, and small in a gap between two. */
  plotPenalty = new Float32Array(0);
  /** By node: 1 where `height` is that of a nearby road, which the route must match. */
  isJoined = new Uint8Array(0);
  readonly matchesRoadHeights: boolean;

  constructor(built: BuiltGround, endPlots: EndPlots, { prefersRoads, matchesRoadHeights }: RoadRules) {
    super(built, SEARCH_LEVEL, endPlots, prefersRoads);
    this.matchesRoadHeights = matchesRoadHeights;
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

  protected override completeTile(tile: GridTile): void {
    this.flowX = ensureLength(this.flowX, this.nodeCount);
    this.flowZ = ensureLength(this.flowZ, this.nodeCount);
    this.plotPenalty = ensureLength(this.plotPenalty, this.nodeCount);
    this.isJoined = ensureLength(this.isJoined, this.nodeCount);
    this.markFlow(tile);
    for (const feature of tile.near)
      if (feature.placed.isPlot && !this.endPlots.has(feature.placed)) this.addPlotPenalty(feature, tile);
    super.completeTile(tile);
    if (this.matchesRoadHeights && tile.near.some(({ placed }) => isGradedRoad(placed))) this.markJoins(tile);
  }

  /** A road that already runs past a plot can be followed at no extra cost. */
  protected override setRoad(node: number, y: number): void {
    super.setRoad(node, y);
    this.plotPenalty[node] = 0;
  }

  private markFlow({ water, first }: GridTile): void {
    for (let i = 0; i < NODES; i++) {
      const speed = length2(water.flowX[i], water.flowZ[i]) || 1;
      this.flowX[first + i] = (127 * water.flowX[i]) / speed;
      this.flowZ[first + i] = (127 * water.flowZ[i]) / speed;
    }
  }

  private addPlotPenalty({ placed, pieces }: NearFeature, { footprint, first }: GridTile): void {
    footprint.trace(placed.outline, pieces, PLOT_MARGIN);
    for (const i of footprint.samples.subarray(0, footprint.count)) {
      const nearness = Math.min(1 - footprint.distance[i] / PLOT_MARGIN, 1.5);
      this.plotPenalty[first + i] += nearness * nearness * nearness;
    }
  }

  private markJoins({ footprint, first }: GridTile): void {
    for (let i = 0; i < NODES; i++) {
      const road = joinedRoadAt(this.built, { x: footprint.xOf(i), z: footprint.zOf(i) });
      if (!road) continue;
      this.height[first + i] = road.y;
      this.isJoined[first + i] = 1;
    }
  }
}
