// Two statistics of how detail is laid out, on which generated land can fail where its landforms pass.
import { quantile } from "./landform-stats.js";

export const TEXTURE_WINDOW = 320;
const N = TEXTURE_WINDOW / 2;

export function textureStats(heights: Float32Array): { focus: number; grain: number } {
  if (heights.length !== TEXTURE_WINDOW * TEXTURE_WINDOW)
    throw new Error(`need ${TEXTURE_WINDOW}² heights, got ${heights.length}`);
  // Averaged 2 by 2, which hides most of a survey's sensor noise.
  const h = Float64Array.from({ length: N * N }, (_, k) => {
    const i = 2 * Math.floor(k / N) * TEXTURE_WINDOW + 2 * (k % N);
    return (heights[i] + heights[i + 1] + heights[i + TEXTURE_WINDOW] + heights[i + TEXTURE_WINDOW + 1]) / 4;
  });
  // The direction of the strongest curvature, with its angle times four: a ridge and the valley beside it then agree.
  const cos = new Float64Array(N * N);
  const sin = new Float64Array(N * N);
  const bends: number[] = [];
  for (let y = 4; y < N - 4; y++)
    for (let x = 4; x < N - 4; x++) {
      const i = y * N + x;
      const xx = h[i - 1] + h[i + 1] - 2 * h[i];
      const yy = h[i - N] + h[i + N] - 2 * h[i];
      const a = xx - yy;
      const b = (h[i + N + 1] + h[i - N - 1] - h[i + N - 1] - h[i - N + 1]) / 2;
      cos[i] = a * a - b * b;
      sin[i] = 2 * a * b;
      bends.push(Math.abs(xx + yy));
    }
  let agreement = 0;
  let blocks = 0;
  for (let y = 8; y < N - 8; y += 4)
    for (let x = 8; x < N - 8; x += 4) {
      let c = 0;
      let s = 0;
      let weight = 0;
      for (let v = -4; v <= 4; v++)
        for (let u = -4; u <= 4; u++) {
          const i = (y + v) * N + x + u;
          [c, s, weight] = [c + cos[i], s + sin[i], weight + Math.hypot(cos[i], sin[i])];
        }
      if (weight > 0) [agreement, blocks] = [agreement + Math.hypot(c, s) / weight, blocks + 1];
    }
  return {
    focus: quantile(bends, 0.99) / quantile(bends, 0.5), // high: smooth slopes between a few sharp lines; low: bumps everywhere
    grain: agreement / blocks, // high: channels, crests and scarps run on; low: they break into dashes and lumps
  };
}
