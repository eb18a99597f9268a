import { sortDownstream, steepestReceivers, stepLength } from "../math/drainage.js";
import { neighbourOffsets } from "../math/grid.js";
import { lerp } from "../math/portable.js";
import type { Canvas } from "./canvas.js";

const RECEIVER_JITTER = 0.45;
/** The share of its drained area that a stream keeps per cell. Forgetting far-off ground keeps a patch local. */
const AREA_MEMORY = 0.9;
/** Larger streams were cut by coarser levels. */
const AREA_CAP = 48;
/** Below this many cells, water runs as a sheet and cuts little. */
const SHEET_AREA = 3;
/** The mean of `streamPower` over a hillside; the ground is raised by as much first, so that it keeps its height. */
const MEAN_POWER = 1.25;
/** Gullies on a slope near the angle of repose would have walls beyond it, so they are cut less there than on gentle ground. */
const STEEP_DAMPING = 1.6;
const BREACH_CELLS = 160;
const BREACH_SLOPE = 0.002;

function streamPower(area: number): number {
  return (Math.sqrt(Math.min(area, AREA_CAP)) * area) / (area + SHEET_AREA);
}

/** Routes water over the patch and cuts its channels, by one implicit step of stream power. */
export function cutStreams(canvas: Canvas): void {
  const { side, cell, height, wet, floor, slope, hardness, gullying, scree, receivers, order, area, rules } = canvas;
  steepestReceivers(height, wet, receivers, RECEIVER_JITTER, canvas.key + 2, canvas.column, canvas.row);
  sortDownstream(receivers, order, canvas.donors);
  area.fill(1);
  for (let k = 0; k < order.length; k++) {
    const i = order[k];
    if (receivers[i] !== i) area[receivers[i]] += AREA_MEMORY * area[i];
  }
  for (let k = order.length - 1; k >= 0; k--) {
    const i = order[k];
    const receiver = receivers[i];
    if (receiver === i) continue;
    const erodibility =
      lerp(rules.cut[0], rules.cut[1], gullying[i]) *
      (1.35 - 0.8 * hardness[i]) *
      (1 - 0.6 * scree[i]) *
      (1.25 / (1 + STEEP_DAMPING * slope[i] * slope[i]));
    const power = (erodibility * streamPower(area[i])) / stepLength(i, receiver, side);
    const raised = height[i] + erodibility * MEAN_POWER * cell * slope[i] * (1 - Math.min(area[i] / AREA_CAP, 1));
    const below = Math.max(height[receiver], wet[receiver] ? floor[receiver] : height[receiver]);
    height[i] = Math.max(Math.min((raised + power * below) / (1 + power), raised), floor[i]);
  }
}

/** Opens each closed hollow by cutting the lowest way out of it. The search is short, which keeps it local. */
export function breachPits(canvas: Canvas): void {
  const { side, height, wet, visited } = canvas;
  const offsets = neighbourOffsets(side);
  visited.fill(-1);
  for (let row = 1; row < side - 1; row++) {
    for (let i = row * side + 1; i < (row + 1) * side - 1; i++) {
      const here = height[i];
      if (height[i - 1] < here || height[i + 1] < here || height[i - side] < here || height[i + side] < here) continue;
      if (
        height[i - side - 1] < here ||
        height[i - side + 1] < here ||
        height[i + side - 1] < here ||
        height[i + side + 1] < here
      )
        continue;
      if (!wet[i]) breach(canvas, i, offsets);
    }
  }
}

function breach(canvas: Canvas, pit: number, offsets: Int32Array): void {
  const { side, cell, height, wet, floor, heap, visited, order: cameFrom } = canvas;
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
      const end = Math.min(height[exit], height[pit] - BREACH_SLOPE * cell * steps * (leaves ? 1 : 0));
      for (let i = cameFrom[exit], left = 1; i !== pit; i = cameFrom[i], left++) {
        height[i] = Math.min(height[i], Math.max(lerp(end, height[pit], left / steps), floor[i]));
      }
      return;
    }
    sill = Math.max(sill, height[exit]);
    for (let k = 0; k < 8; k++) {
      const next = exit + offsets[k];
      if (visited[next] === pit) continue;
      visited[next] = pit;
      cameFrom[next] = exit;
      heap.push(next, height[next]);
    }
  }
  // No way out nearby: it silts up instead.
  for (let i = 0; i < height.length; i++) if (visited[i] === pit && height[i] < sill && !wet[i]) height[i] = sill;
}
