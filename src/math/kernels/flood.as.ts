// AssemblyScript. Priority-Flood; drainage.ts binds it.
import { arraysEnd, Bytes, bytes, Floats, freeFrom, Ints, ints } from "./arrays.as";
import { neighbourOffsets } from "./drainage.as";
import { heapSize, pop, push, startHeap } from "./heap.as";

const OPEN = -1;

/** Closes the rim and the outlets, and pushes each closed cell that has an open neighbour. */
function startFlood(filled: Floats, cameFrom: Ints, outlets: Bytes, offsets: Ints): void {
  const count = filled.length;
  const side = filled.side;
  for (let i = 0; i < count; i++) cameFrom[i] = outlets[i] !== 0 ? i : OPEN;
  for (let k = 0, last = count - 1; k < side; k++) {
    cameFrom[k] = k;
    cameFrom[last - k] = last - k;
    cameFrom[k * side] = k * side;
    cameFrom[last - k * side] = last - k * side;
  }
  const queued = bytes(count);
  startHeap(count);
  for (let i = 0; i < count; i++) {
    if (cameFrom[i] !== OPEN) continue;
    for (let k = 0; k < 8; k++) {
      const next = i + offsets[k];
      if (cameFrom[next] !== next || queued[next]) continue;
      queued[next] = 1;
      push(next, filled[next]);
    }
  }
}

function hasLowerWayIn(filled: Floats, cameFrom: Ints, offsets: Ints, cell: i32, level: f64): bool {
  for (let k = 0; k < 8; k++) if (cameFrom[cell + offsets[k]] !== OPEN && filled[cell + offsets[k]] < level) return true;
  return false;
}

/** `filled` starts as the heights. With a `rise` in metres, filled ground climbs by that much a cell, so that it drains. */
export function flood(filled: Floats, cameFrom: Ints, outlets: Bytes, rise: f64): void {
  const end = arraysEnd;
  const count = filled.length;
  const offsets = neighbourOffsets(filled.side);
  startFlood(filled, cameFrom, outlets, offsets);
  // Neither drowned cells nor those on a slope above the flood need sorting, and most cells are one or the other.
  const drowned = ints(count);
  const slopes = ints(count);
  let drownedHead = 0;
  let drownedTail = 0;
  let slopeHead = 0;
  let slopeTail = 0;
  while (drownedHead < drownedTail || slopeHead < slopeTail || heapSize > 0) {
    const onSlope = drownedHead === drownedTail && slopeHead < slopeTail;
    const cell = onSlope ? slopes[slopeHead++] : drownedHead < drownedTail ? drowned[drownedHead++] : pop();
    const level = filled[cell] + rise;
    let maySpill = false;
    for (let k = 0; k < 8; k++) {
      // A step off one side lands on the opposite rim, which is closed already.
      const next = cell + offsets[k];
      if (<u32>next >= <u32>count || cameFrom[next] !== OPEN) continue;
      if (filled[next] > level) {
        cameFrom[next] = cell;
        slopes[slopeTail++] = next;
      } else if (onSlope) maySpill = maySpill || !hasLowerWayIn(filled, cameFrom, offsets, next, filled[cell]);
      else {
        cameFrom[next] = cell;
        filled[next] = level;
        if (rise > 0) push(next, level);
        else drowned[drownedTail++] = next;
      }
    }
    if (maySpill) push(cell, filled[cell]);
  }
  freeFrom(end);
}
