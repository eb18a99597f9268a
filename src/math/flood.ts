import { neighbourOffsets } from "./grid.js";
import { CellHeap } from "./heap.js";

export interface Flooded {
  /** The heights with every closed depression filled to its spill point. */
  filled: Float32Array;
  /** The neighbour from which the flood reached each cell: a way out, also across flats. Outlets name themselves. */
  cameFrom: Int32Array;
}

const OPEN = -1;

function markOutlets(cameFrom: Int32Array, outlets: Uint8Array): void {
  for (let i = 0; i < cameFrom.length; i++) cameFrom[i] = outlets[i] !== 0 ? i : OPEN;
}

/** Pushes each closed cell that has an open neighbour. */
function queueShores({ filled, cameFrom }: Flooded, offsets: Int32Array, heap: CellHeap, queued: Uint8Array): void {
  for (let i = 0; i < filled.length; i++) {
    if (cameFrom[i] !== OPEN) continue;
    for (let k = 0; k < 8; k++) {
      const next = i + offsets[k];
      if (cameFrom[next] !== next || queued[next]) continue;
      queued[next] = 1;
      heap.push(next, filled[next]);
    }
  }
}

/** Closes the rim and the outlets, and returns the heap from which the flood starts. */
function startFlood(flooded: Flooded, outlets: Uint8Array | null, offsets: Int32Array): CellHeap {
  const { cameFrom } = flooded;
  const side = Math.sqrt(cameFrom.length);
  if (outlets) markOutlets(cameFrom, outlets);
  else cameFrom.fill(OPEN);
  for (let k = 0, last = cameFrom.length - 1; k < side; k++)
    for (const i of [k, last - k, k * side, last - k * side]) cameFrom[i] = i;
  const heap = new CellHeap(cameFrom.length);
  queueShores(flooded, offsets, heap, new Uint8Array(cameFrom.length));
  return heap;
}

function hasLowerWayIn(
  filled: Float32Array,
  cameFrom: Int32Array,
  offsets: Int32Array,
  cell: number,
  level: number,
): boolean {
  for (let k = 0; k < 8; k++)
    if (cameFrom[cell + offsets[k]] !== OPEN && filled[cell + offsets[k]] < level) return true;
  return false;
}

/**
 * Priority-Flood from the rim and from the cells marked in `outlets`.
 * With a `rise` in metres, filled ground climbs by that much a cell, so that it drains.
 */
export function priorityFlood(heights: Float32Array, outlets: Uint8Array | null, rise = 0): Flooded {
  const count = heights.length;
  const offsets = neighbourOffsets(Math.sqrt(count));
  const filled = heights.slice();
  const cameFrom = new Int32Array(count);
  const heap = startFlood({ filled, cameFrom }, outlets, offsets);
  // Neither drowned cells nor those on a slope above the flood need sorting, and most cells are one or the other.
  const drowned = new Int32Array(count);
  const slopes = new Int32Array(count);
  let drownedHead = 0;
  let drownedTail = 0;
  let slopeHead = 0;
  let slopeTail = 0;
  while (drownedHead < drownedTail || slopeHead < slopeTail || heap.size > 0) {
    const onSlope = drownedHead === drownedTail && slopeHead < slopeTail;
    const cell = onSlope ? slopes[slopeHead++] : drownedHead < drownedTail ? drowned[drownedHead++] : heap.pop();
    const level = filled[cell] + rise;
    let maySpill = false;
    for (let k = 0; k < 8; k++) {
      // A step off one side lands on the opposite rim, which is closed already.
      const next = cell + offsets[k];
      if (next < 0 || next >= count || cameFrom[next] !== OPEN) continue;
      if (filled[next] > level) {
        cameFrom[next] = cell;
        slopes[slopeTail++] = next;
      } else if (onSlope) maySpill ||= !hasLowerWayIn(filled, cameFrom, offsets, next, filled[cell]);
      else {
        cameFrom[next] = cell;
        filled[next] = level;
        if (rise > 0) heap.push(next, level);
        else drowned[drownedTail++] = next;
      }
    }
    if (maySpill) heap.push(cell, filled[cell]);
  }
  return { filled, cameFrom };
}
