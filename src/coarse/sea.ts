/** 1 for ground below sea level that the open sea can reach. Hollows inland are not sea, unless they go below `deep`. */
export function seaMask(heights: Float32Array, deep?: number): Uint8Array {
  const side = Math.sqrt(heights.length);
  const sea = new Uint8Array(heights.length);
  const pending = new Int32Array(heights.length);
  let count = 0;
  const visit = (cell: number): void => {
    if (cell < 0 || cell >= sea.length || sea[cell] || heights[cell] > 0) return;
    sea[cell] = 1;
    pending[count++] = cell;
  };
  for (let k = 0, last = sea.length - 1; k < side; k++)
    for (const cell of [k, last - k, k * side, last - k * side]) visit(cell);
  for (let cell = 0; deep !== undefined && cell < sea.length; cell++) if (heights[cell] < deep) visit(cell);
  while (count > 0) {
    const cell = pending[--count];
    visit(cell - 1);
    visit(cell + 1);
    visit(cell - side);
    visit(cell + side);
  }
  return sea;
}
