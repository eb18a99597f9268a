import { TILE_CELLS } from "../../src/adapter.js";
import { ROOT_LEVEL } from "../common/render-chunk.js";
import { ChunkNode } from "./node.js";

const ROOT_SIZE = TILE_CELLS << ROOT_LEVEL;

const rootOf = (metres: number): number => Math.floor(metres / ROOT_SIZE);

/** The roots of the quadtrees that tile the ground around the cameras and the pinned points. */
export class Roots {
  readonly all: ChunkNode[] = [];
  private readonly kept = new Set<ChunkNode>();

  at(x: number, z: number): ChunkNode | undefined {
    for (const root of this.all) if (root.contains(x, z)) return root;
    return undefined;
  }

  /** Creates the roots within `reach` metres of a point. Those a little farther away also survive the next `sweep`. */
  createAround(x: number, z: number, reach: number): void {
    for (let row = rootOf(z - reach); row <= rootOf(z + reach); row++) {
      for (let column = rootOf(x - reach); column <= rootOf(x + reach); column++)
        if (!this.at(column * ROOT_SIZE, row * ROOT_SIZE)) this.all.push(new ChunkNode(null, ROOT_LEVEL, column, row));
    }
    for (const root of this.all) if (root.distanceTo(x, z) <= 1.5 * reach + 1000) this.kept.add(root);
  }

  /** Removes the roots that nothing has been near since the last call, and returns them. */
  sweep(): ChunkNode[] {
    const removed: ChunkNode[] = [];
    for (let k = this.all.length - 1; k >= 0; k--)
      if (!this.kept.delete(this.all[k])) removed.push(...this.all.splice(k, 1));
    return removed;
  }
}
