import { parentSide } from "./canvas.js";

// Each doubles a parent window into a patch of `side` samples, whose first lies on the parent's second.

export function upsampleCubic(parent: Float32Array, result: Float32Array, side: number, rows: Float32Array): void {
  const from = parentSide(side);
  for (let row = 0, o = 0; row < from; row++) {
    for (let p = row * from + 1, end = o + side; o < end; p++, o += 2) {
      rows[o] = parent[p];
      rows[o + 1] = 0.5625 * (parent[p] + parent[p + 1]) - 0.0625 * (parent[p - 1] + parent[p + 2]);
    }
  }
  for (let row = 0; row < side; row += 2) {
    for (let p = (row / 2 + 1) * side, o = row * side, end = o + side; o < end; p++, o++) {
      result[o] = rows[p];
      result[o + side] = 0.5625 * (rows[p] + rows[p + side]) - 0.0625 * (rows[p - side] + rows[p + 2 * side]);
    }
  }
}

export function upsampleLinear(parent: Float32Array, result: Float32Array, side: number): void {
  const from = parentSide(side);
  for (let row = 0; row < side; row += 2) {
    for (let p = (row / 2 + 1) * from + 1, o = row * side, end = o + side; o < end; p++, o += 2) {
      const here = parent[p];
      result[o] = here;
      result[o + 1] = 0.5 * (here + parent[p + 1]);
      result[o + side] = 0.5 * (here + parent[p + from]);
      result[o + side + 1] = 0.25 * (here + parent[p + 1] + parent[p + from] + parent[p + from + 1]);
    }
  }
}

/** Between samples it takes the greatest, which keeps a thin line, such as a stream, whole. */
export function upsampleGreatest(parent: Float32Array, result: Float32Array, side: number): void {
  const from = parentSide(side);
  for (let row = 0; row < side; row += 2) {
    for (let p = (row / 2 + 1) * from + 1, o = row * side, end = o + side; o < end; p++, o += 2) {
      const here = parent[p];
      result[o] = here;
      result[o + 1] = Math.max(here, parent[p + 1]);
      result[o + side] = Math.max(here, parent[p + from]);
      result[o + side + 1] = Math.max(here, parent[p + 1], parent[p + from], parent[p + from + 1]);
    }
  }
}
