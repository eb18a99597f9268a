// The trees, bushes and rocks that players have taken away.
import { scatterCell } from "../ecology/scatter-id.js";
import type { Point } from "./area.js";
import { squareHolding, SquareMap } from "./square-map.js";

export interface RemovedSquare extends Point {
  /** In ascending order. */
  ids: readonly number[];
}

/** How many items of a list, which is in the order of `idOf`, have a lower id. */
export function countBefore<Item>(items: readonly Item[], id: number, idOf: (item: Item) => number): number {
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (idOf(items[middle]) < id) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class RemovedObjects extends SquareMap<RemovedSquare> {
  count = 0;

  constructor() {
    super(({ ids }) => ids.length === 0);
  }

  override commit(square: RemovedSquare): void {
    this.count += square.ids.length - (this.find(square)?.ids.length ?? 0);
    super.commit(square);
  }

  includes(id: number): boolean {
    const ids = this.size > 0 && this.find(squareHolding(scatterCell(id)))?.ids;
    return ids ? ids[countBefore(ids, id, Number)] === id : false;
  }

  setRemoved(id: number, isRemoved: boolean): void {
    if (this.includes(id) === isRemoved) return;
    const { x, z } = squareHolding(scatterCell(id));
    const ids = this.at(x, z)?.ids.slice() ?? [];
    if (isRemoved) ids.splice(countBefore(ids, id, Number), 0, id);
    else ids.splice(countBefore(ids, id, Number), 1);
    this.commit({ x, z, ids });
  }
}
