// Rounding to a few levels cuts a slope into terraces. Where one level meets the next, the ground is known to lie half
// way between them, so the slope is drawn again through those places. No sample moves by more than half a level.

/** Rounds of the filter that evens out terraces only a sample or two wide. */
const POLISH_ROUNDS = 4;
/** How much a line along a contour counts, beside one that crosses it. */
const ALONG_CONTOUR = 0.05;

type LineVisitor = (first: number, stride: number, length: number) => void;

function forEachLine(count: number, columns: number, visit: LineVisitor): void {
  for (let first = 0; first < count; first += columns) visit(first, 1, columns);
  for (let first = 0; first < columns; first++) visit(first, columns, count / columns);
}

/** How far above or below its level each sample lies, by the rows and columns that cross its terrace. */
function offsetsOf(levels: Float32Array, columns: number, step: number): Float32Array {
  const offsets = new Float32Array(levels.length);
  const weights = new Float32Array(levels.length);
  forEachLine(levels.length, columns, (first, stride, length) => {
    const at = (k: number): number => levels[first + k * stride];
    const starts = [0];
    for (let k = 1; k < length; k++) if (at(k) !== at(k - 1)) starts.push(k);
    starts.push(length);
    /** Half the way to the next terrace. A cliff, a gap or the map's edge says nothing of the slope. */
    const brinkTo = (k: number, level: number): number =>
      k >= 0 && k < length && Math.abs(at(k) - level) <= step ? (at(k) - level) / 2 : 0;
    for (let run = 0; run + 1 < starts.length; run++) {
      const start = starts[run];
      const end = starts[run + 1];
      const width = end - start;
      const before = brinkTo(start - 1, at(start));
      const after = brinkTo(end, at(start));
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
        weights[i] += weight;
        offsets[i] += ((offset - offsets[i]) * weight) / weights[i];
      }
    }
  });
  return offsets;
}

/** Turns terraces `step` high into slopes, in place. Plains, cliffs and missing samples stay as they are. */
export function smoothTerraces(levels: Float32Array, columns: number, step: number): void {
  const offsets = offsetsOf(levels, columns, step);
  const line = new Float64Array(Math.max(columns, levels.length / columns));
  forEachLine(levels.length, columns, (first, stride, length) => {
    for (let round = 0; round < POLISH_ROUNDS; round++) {
      for (let k = 0, i = first; k < length; k++, i += stride) line[k] = levels[i] + offsets[i];
      for (let k = 2, i = first + 2 * stride; k < length - 2; k++, i += stride) {
        // The fourth difference is zero on slopes and on even curves, so hills keep their height.
        const ripple = (line[k - 2] + line[k + 2] - 4 * (line[k - 1] + line[k + 1]) + 6 * line[k]) / 16;
        const isPlain = offsets[i] === 0 && (levels[i] === levels[i - stride] || levels[i] === levels[i + stride]);
        if (!isPlain && Math.abs(ripple) < step / 4)
          offsets[i] = Math.min(Math.max(offsets[i] - ripple, -step / 2), step / 2);
      }
    }
  });
  for (let i = 0; i < levels.length; i++) levels[i] += offsets[i];
}

/** The height of the terraces of a map with 256 levels or fewer, also when a program has widened it to 16 bits. */
export function coarseStepOf(levels: Float32Array, fullScale: number | undefined): number | undefined {
  if (fullScale === 65535) return [257, 256].find((step) => levels.every((level) => !(level % step)));
  return fullScale !== undefined && fullScale <= 255 ? 1 : undefined;
}
