// Resamples the players' paint to the texels of a chunk.
import { grown } from "../ground/area.js";
import { boxOf, type Lattice } from "../ground/footprint.js";
import { offsetOfSample, OPAQUE, PAINT_SAMPLES, PAINT_SPACING, type PaintSquare } from "../ground/paint.js";
import { BLOCK_SIDE, cornerOf, type SquareMap } from "../ground/square-map.js";

/** The two layers that cover most of a texel, and their shares of it from 0 to 1. */
export type PaintMixture = Record<"layer" | "share" | "otherLayer" | "otherShare", number>;

/** A texel takes the mean of at most this many samples along each axis. */
const MAX_TAPS = 4;
/** A smaller share would not show. */
const MIN_SHARE = 0.01;

/** By layer. All zero between texels. */
const sums = new Uint32Array(256);
const found: number[] = [];
const mixture: PaintMixture = { layer: 0, share: 0, otherLayer: 0, otherShare: 0 };

function add(share: number, layer: number): void {
  if (share > 0 && sums[layer] === 0) found.push(layer);
  sums[layer] += share;
}

/** Turns the sums into the mixture. The second layer takes the shares of any further ones. */
function mix(full: number): void {
  if (found.length > 1) found.sort((a, b) => sums[b] - sums[a] || a - b);
  mixture.layer = found[0];
  mixture.share = sums[found[0]] / full;
  mixture.otherLayer = found.length > 1 ? found[1] : 0;
  mixture.otherShare = 0;
  for (let k = 1; k < found.length; k++) mixture.otherShare += sums[found[k]] / full;
  while (found.length > 0) sums[found.pop() as number] = 0;
}

/** Calls `visit` once for each texel of a lattice that has paint, with a mixture that the next call overwrites. */
export function forEachPainted(
  paint: SquareMap<PaintSquare>,
  lattice: Lattice,
  visit: (index: number, mixture: PaintMixture) => void,
): void {
  const { spacing, side } = lattice;
  const width = Math.max(spacing, PAINT_SPACING);
  const squares = paint.within(grown(boxOf(lattice), width));
  if (squares.length === 0) return;
  const count = spacing > 2 * PAINT_SPACING ? MAX_TAPS : 2;
  // In samples. Between two samples, the two taps take one each.
  const taps = Array.from({ length: count }, (_, k) => (((k + 0.5) / count - 0.5) * width) / PAINT_SPACING);
  const isDone = new Uint8Array(side * side);
  const span = (origin: number, corner: number): number[] => [
    Math.max(Math.ceil((corner - width - origin) / spacing), 0),
    Math.min(Math.floor((corner + BLOCK_SIDE + width - origin) / spacing), side - 1),
  ];
  for (const square of squares) {
    const [west, east] = span(lattice.x, cornerOf(square).x);
    const [south, north] = span(lattice.z, cornerOf(square).z);
    for (let v = south; v <= north; v++) {
      for (let u = west, i = v * side + u; u <= east; u++, i++) {
        if (isDone[i]) continue;
        isDone[i] = 1;
        for (let tap = 0; tap < count * count; tap++) {
          const column = Math.round((lattice.x + u * spacing) / PAINT_SPACING + taps[tap % count]);
          const row = Math.round((lattice.z + v * spacing) / PAINT_SPACING + taps[Math.floor(tap / count)]);
          const x = Math.floor(column / PAINT_SAMPLES);
          const z = Math.floor(row / PAINT_SAMPLES);
          const samples = (x === square.x && z === square.z ? square : paint.at(x, z))?.samples;
          if (!samples) continue;
          const at = offsetOfSample(column, row);
          add(samples[at], samples[at + 1]);
          add(samples[at + 2], samples[at + 3]);
        }
        if (found.length === 0) continue;
        mix(OPAQUE * count * count);
        if (mixture.share >= MIN_SHARE) visit(i, mixture);
      }
    }
  }
}
