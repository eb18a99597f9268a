import { NEIGHBOUR_X, NEIGHBOUR_Z } from "../math/grid.js";
import { lerp } from "../math/portable.js";
import type { PatchBuffers } from "./patch-buffers.js";

const BREACH_CELLS = 160;
const BREACH_SLOPE = 0.002;

/** Opens each closed hollow by cutting the lowest way out of it. The search is short, which keeps it local. */
export function breachPits(patch: PatchBuffers): void {
  const count = patch.kernels.findPits(patch.pits.byteOffset);
  if (count > 0) patch.visited.fill(-1);
  for (let k = 0; k < count; k++) breach(patch, patch.pits[k]);
}

function breach(patch: PatchBuffers, pit: number): void {
  const { side, cell, height, wet, floor, heap, visited, cameFrom } = patch;
  heap.size = 0;
  heap.push(pit, height[pit]);
  visited[pit] = pit;
  let sill = height[pit];
  for (let searched = 0; searched < BREACH_CELLS; searched++) {
    const exit = heap.pop();
    const column = exit % side;
    const leaves = wet[exit] || column === 0 || column === side - 1 || exit < side || exit >= height.length - side;
    if (leaves || height[exit] < height[pit]) {
      let steps = 0;
      for (let i = exit; i !== pit; i = cameFrom[i]) steps++;
      const end = leaves ? Math.min(height[exit], height[pit] - BREACH_SLOPE * cell * steps) : height[exit];
      for (let i = cameFrom[exit], left = 1; i !== pit; i = cameFrom[i], left++) {
        height[i] = Math.min(height[i], Math.max(lerp(end, height[pit], left / steps), floor[i]));
      }
      return;
    }
    sill = Math.max(sill, height[exit]);
    for (let k = 0; k < 8; k++) {
      const next = exit + NEIGHBOUR_X[k] + NEIGHBOUR_Z[k] * side;
      if (visited[next] === pit) continue;
      visited[next] = pit;
      cameFrom[next] = exit;
      heap.push(next, height[next]);
    }
  }
  // No way out nearby: it silts up instead.
  for (let i = 0; i < height.length; i++) if (visited[i] === pit && height[i] < sill && !wet[i]) height[i] = sill;
}
