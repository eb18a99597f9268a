export interface Regions {
  /** For each cell, one more than its region's index, or 0 outside all. */
  labels: Int32Array;
  /** Cells in each region, by label. */
  sizes: number[];
}

/** The patches of a square raster that `belongs` picks out, joined along their edges. */
export function findRegions(side: number, belongs: (cell: number) => boolean): Regions {
  const labels = new Int32Array(side * side);
  const pending = new Int32Array(labels.length);
  const sizes = [0];
  let count = 0;
  const visit = (cell: number): void => {
    if (labels[cell] !== 0 || !belongs(cell)) return;
    labels[cell] = sizes.length;
    pending[count++] = cell;
  };
  for (let start = 0; start < labels.length; start++) {
    visit(start);
    let size = 0;
    for (; count > 0; size++) {
      const cell = pending[--count];
      if (cell % side > 0) visit(cell - 1);
      if (cell % side < side - 1) visit(cell + 1);
      if (cell >= side) visit(cell - side);
      if (cell < labels.length - side) visit(cell + side);
    }
    if (size > 0) sizes.push(size);
  }
  return { labels, sizes };
}

export function largestRegion({ sizes }: Regions): number {
  return sizes.reduce((best, size, label) => (size > sizes[best] ? label : best), 0);
}
