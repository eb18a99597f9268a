// Rounding to a few levels cuts a slope into terraces. Where one level meets the next, the ground is known to lie half
// way between them, so the slope is drawn again through those places. No sample moves by more than half a level.

/** Samples between the taps of the filter that takes out creases: far apart for wide terraces, and then closer. */
const FILTER_RADII = [8, 4, 2, 2, 1, 1, 1];
/** How much a line along a contour counts, beside one that crosses it. */
const ALONG_CONTOUR = 0.05;

type LineVisitor = (first: number, stride: number, length: number) => void;

function forEachLine(count: number, columns: number, visit: LineVisitor): void {
  for (let first = 0; first < count; first += columns) visit(first, 1, columns);
  for (let first = 0; first < columns; first++) visit(first, columns, count / columns);
}

interface Terraces {
  /** How far above or below its level each sample lies. */
  offsets: Float32Array;
  /** The shorter way across its terrace, in samples, or 0 where no step is in line with it. */
  widths: Uint16Array;
}

/** Draws the slopes along each row and column, and trusts the one that crosses a terrace most directly. */
function terracesOf(levels: Float32Array, columns: number, step: number): Terraces {
  const widths = new Uint16Array(levels.length);
  const offsets = new Float32Array(levels.length);
  const weights = new Float32Array(levels.length);
  forEachLine(levels.length, columns, (first, stride, length) => {
    const at = (k: number): number => levels[first + k * stride];
    const starts = [0];
    for (let k = 1; k < length; k++) if (at(k) !== at(k - 1)) starts.push(k);
    starts.push(length);
    /**
     * Half the rise to the next terrace. It is 0 at a cliff, a gap or the map's edge, which say nothing of the slope.
     */
    const halfStepTo = (k: number, level: number): number =>
      k >= 0 && k < length && Math.abs(at(k) - level) <= step ? (at(k) - level) / 2 : 0;
    for (let run = 0; run + 1 < starts.length; run++) {
      const start = starts[run];
      const end = starts[run + 1];
      const width = end - start;
      const before = halfStepTo(start - 1, at(start));
      const after = halfStepTo(end, at(start));
      if (!before && !after) continue;
      const widthBefore = before ? start - starts[run - 1] : 0;
      const widthAfter = after ? starts[run + 2] - end : 0;
      const isSlope = before * after < 0;
      // A slope that the map's edge cuts short carries on. A plain or a summit takes it up only as far as its own level.
      const isCutShort = (start === 0 || end === length) && width <= widthBefore + widthAfter + 1;
      const least = isCutShort ? -1 : 0;
      const most = isCutShort ? Number.POSITIVE_INFINITY : width;
      const reachBefore = Math.min(widthBefore, most) / 2 || 1;
      const reachAfter = Math.min(widthAfter, most) / 2 || 1;
      const weight = (isSlope || isCutShort ? 1 : ALONG_CONTOUR) / width ** 2;
      for (let k = 0.5, i = first + start * stride; k < width; k++, i += stride) {
        const offset = isSlope
          ? before + ((after - before) * k) / width
          : before * Math.max(1 - k / reachBefore, least) + after * Math.max(1 - (width - k) / reachAfter, least);
        widths[i] = Math.min(widths[i] || width, width);
        weights[i] += weight;
        offsets[i] += ((offset - offsets[i]) * weight) / weights[i];
      }
    }
  });
  return { offsets, widths };
}

function smoothCreases(levels: Float32Array, columns: number, step: number, { offsets, widths }: Terraces): void {
  // A line is copied out once, since a column's samples lie far apart in memory.
  const longest = Math.max(columns, levels.length / columns);
  const [level, width, line, last] = [0, 1, 2, 3].map(() => new Float64Array(longest));
  forEachLine(levels.length, columns, (first, stride, length) => {
    for (let k = 0, i = first; k < length; k++, i += stride) {
      level[k] = levels[i];
      line[k] = levels[i] + offsets[i];
      width[k] = widths[i];
    }
    // A plain is left as it is.
    for (let k = 1; k < length; k++) if (line[k] === level[k] && line[k] === line[k - 1]) width[k] = width[k - 1] = 0;
    for (const reach of FILTER_RADII) {
      const narrowest = reach > 2 ? 2 * reach : reach;
      last.set(line);
      for (let k = 2 * reach; k < length - 2 * reach; k++) {
        if (width[k] < narrowest) continue;
        // The fourth difference is zero on slopes and on even curves, so hills keep their height.
        const ripple =
          (last[k - 2 * reach] + last[k + 2 * reach] - 4 * (last[k - reach] + last[k + reach]) + 6 * last[k]) / 16;
        if (Math.abs(ripple) < step / 4)
          line[k] = Math.min(Math.max(last[k] - ripple, level[k] - step / 2), level[k] + step / 2);
      }
    }
    for (let k = 0, i = first; k < length; k++, i += stride) offsets[i] = line[k] - level[k];
  });
}

/** Turns terraces `step` high into slopes, in place. Plains, cliffs and missing samples stay as they are. */
export function smoothTerraces(levels: Float32Array, columns: number, step: number): void {
  const terraces = terracesOf(levels, columns, step);
  smoothCreases(levels, columns, step, terraces);
  for (let i = 0; i < levels.length; i++) levels[i] += terraces.offsets[i];
}

/** The height of the terraces of a map with 256 levels or fewer, also when a program has widened it to 16 bits. */
export function coarseStepOf(levels: Float32Array, fullScale: number | undefined): number | undefined {
  if (fullScale === 65535) return [257, 256].find((step) => levels.every((level) => !(level % step)));
  return fullScale !== undefined && fullScale <= 255 ? 1 : undefined;
}
