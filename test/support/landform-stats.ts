// Statistics of a square raster of heights that is all land, to hold generated land beside real land.

export type LandformStats = Record<
  "slope50" | "slope99" | "ponded" | "concavity" | "valleys" | "smoothness" | "gridBias",
  number
>;

const DX = [1, 1, 0, -1, -1, -1, 0, 1];
const DY = [0, 1, 1, 1, 0, -1, -1, -1];
export const quantile = (values: number[], q: number): number =>
  Float64Array.from(values).sort()[Math.floor(q * (values.length - 1))];

/** Priority-Flood from the edges: the filled surface, a receiver per cell, and a downstream-first order. */
export function flood(h: Float32Array, n: number): { filled: Float64Array; receiver: Int32Array; order: number[] } {
  const filled = Float64Array.from(h);
  const receiver = new Int32Array(n * n).fill(-1);
  const order: number[] = [];
  const heap: number[] = [];
  const born = new Int32Array(n * n);
  let clock = 0;
  const before = (a: number, b: number) => filled[a] < filled[b] || (filled[a] === filled[b] && born[a] < born[b]);
  const push = (i: number) => {
    born[i] = clock++;
    let k = heap.length;
    for (; k > 0 && before(i, heap[(k - 1) >> 1]); k = (k - 1) >> 1) heap[k] = heap[(k - 1) >> 1];
    heap[k] = i;
  };
  const pop = () => {
    const top = heap[0];
    const last = heap.pop() as number;
    let k = 0;
    for (let c = 1; c < heap.length; k = c, c = 2 * k + 1) {
      if (c + 1 < heap.length && before(heap[c + 1], heap[c])) c++;
      if (!before(heap[c], last)) break;
      heap[k] = heap[c];
    }
    if (heap.length) heap[k] = last;
    return top;
  };
  for (let i = 0; i < n * n; i++) {
    if (i < n || i >= n * n - n || i % n === 0 || i % n === n - 1) {
      receiver[i] = i;
      push(i);
    }
  }
  while (heap.length) {
    const i = pop();
    order.push(i);
    let steepest = 0;
    for (let k = 0; k < 8; k++) {
      const x = (i % n) + DX[k];
      const y = Math.floor(i / n) + DY[k];
      const j = y * n + x;
      if (x < 0 || y < 0 || x >= n || y >= n) continue;
      if (receiver[j] < 0) {
        receiver[j] = i;
        filled[j] = Math.max(filled[j], filled[i]);
        push(j);
        continue;
      }
      const drop = (filled[i] - filled[j]) / (k % 2 ? Math.SQRT2 : 1);
      if (receiver[i] !== i && drop > steepest) {
        steepest = drop;
        receiver[i] = j;
      }
    }
  }
  return { filled, receiver, order };
}

/** Minus the exponent of channel slope against drained area, over channels that drain 32 to 8192 cells. */
function concavity(filled: Float64Array, receiver: Int32Array, order: number[], n: number): number {
  const area = new Float64Array(n * n).fill(1);
  for (let m = order.length - 1; m >= 0; m--)
    if (receiver[order[m]] !== order[m]) area[receiver[order[m]]] += area[order[m]];
  const bins = Array.from({ length: 8 }, (): number[] => []);
  for (let i = 0; i < n * n; i++) {
    const bin = bins[Math.floor(Math.log2(area[i])) - 5];
    if (!bin) continue;
    let j = i;
    for (let step = 0; step < 6; step++) j = receiver[j];
    if (receiver[j] !== j && filled[i] > filled[j]) bin.push(filled[i] - filled[j]);
  }
  const points = bins.flatMap((drops, b) => (drops.length > 20 ? [[b, Math.log2(quantile(drops, 0.5))]] : []));
  const mean = (f: (point: number[]) => number) => points.reduce((sum, p) => sum + f(p), 0) / points.length;
  return (
    -(mean(([x, y]) => x * y) - mean(([x]) => x) * mean(([, y]) => y)) / (mean(([x]) => x * x) - mean(([x]) => x) ** 2)
  );
}

export function landformStats(h: Float32Array, cell: number): LandformStats {
  const n = Math.sqrt(h.length);
  if (!Number.isInteger(n) || n < 128)
    throw new Error(`need a square raster of 128 cells a side or more, got ${h.length} values`);
  if (!h.every(Number.isFinite)) throw new Error("the raster holds NaN or Infinity");
  const { filled, receiver, order } = flood(h, n);
  const bend = (i: number, r: number) => h[i - r] + h[i + r] + h[i - r * n] + h[i + r * n] - 4 * h[i];
  const slopes: number[] = [];
  const bends: number[] = [];
  let ponded = 0;
  let fine = 0;
  let broad = 0;
  let cos4 = 0;
  let cos8 = 0;
  for (let y = 8; y < n - 8; y++)
    for (let x = 8; x < n - 8; x++) {
      const i = y * n + x;
      const gx = (h[i + 2] - h[i - 2]) / (4 * cell);
      const gy = (h[i + 2 * n] - h[i - 2 * n]) / (4 * cell);
      slopes.push((Math.atan(Math.hypot(gx, gy)) * 180) / Math.PI);
      if (filled[i] - h[i] > 0.01 * cell) ponded++;
      bends.push(bend(i, 3));
      fine += Math.abs(bend(i, 2));
      broad += Math.abs(bend(i, 8));
      if (gx || gy) {
        cos4 += Math.cos(4 * Math.atan2(gy, gx));
        cos8 += Math.cos(8 * Math.atan2(gy, gx));
      }
    }
  const count = slopes.length;
  const [low, mid, high] = [0.02, 0.5, 0.98].map((q) => quantile(bends, q));
  return {
    slope50: quantile(slopes, 0.5), // degrees
    slope99: quantile(slopes, 0.99),
    ponded: (100 * ponded) / count, // per cent of the land under closed depressions
    concavity: concavity(filled, receiver, order, n), // do streams flatten as they grow?
    valleys: (high - mid) / (mid - low), // above 1: valleys are cut sharper than ridges stand
    smoothness: Math.log2(broad / fine) / 2, // how fast relief grows from 2 to 8 cells: 0 is white noise, 2 is a spline
    gridBias: Math.max(Math.abs(cos4), Math.abs(cos8)) / count, // slopes that face along the grid
  };
}
