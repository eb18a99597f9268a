import { smoothstep } from "../math/portable.js";
import type { Canvas } from "./canvas.js";

/** Metres of soil that a climate gives level ground. */
export function restingSoil(rainfall: number): number {
  return 0.35 + 1.25 * smoothstep(150, 1300, rainfall);
}

/** The steepest that loose stones rest, as rise over run. */
const REPOSE = 0.72;
/** Metres that scree runs out below a cliff. */
const SCREE_RUN = 34;

/**
 * Slopes fail above an angle that grows with hardness, and creep where there is soil.
 * Both move ground between neighbours in equal and opposite amounts.
 */
export function slump(canvas: Canvas): void {
  const { side, cell, height, hardness, soil, scree, rules } = canvas;
  const [change, creep] = canvas.scratch;
  creep.fill(0);
  for (let i = side; i < height.length - side; i++) {
    const dx = height[i + 1] - height[i - 1];
    const dz = height[i + side] - height[i - side];
    const slope = Math.sqrt(dx * dx + dz * dz) / (2 * cell);
    const limit = REPOSE + 0.9 * Math.max(hardness[i] - 0.2, 0);
    creep[i] = Math.min(
      rules.creep * (0.2 + 0.7 * Math.min(soil[i] + scree[i], 1.5)) + 0.4 * Math.max(1 - limit / slope, 0),
      0.2,
    );
  }
  for (let i = side; i < height.length - side; i++) {
    const h = height[i];
    const c = creep[i];
    change[i] =
      0.5 *
      ((c + creep[i - 1]) * (height[i - 1] - h) +
        (c + creep[i + 1]) * (height[i + 1] - h) +
        (c + creep[i - side]) * (height[i - side] - h) +
        (c + creep[i + side]) * (height[i + side] - h));
  }
  for (let row = 1; row < side - 1; row++) {
    for (let i = row * side + 1; i < (row + 1) * side - 1; i++) height[i] += change[i];
  }
}

/** Updates soil, scree and flow from the finished heights and the last routing. */
export function settleCover(canvas: Canvas): void {
  const { side, cell, height, soil, scree, flow, area, hardness, weathering, receivers, order } = canvas;
  const [steepness, fallen] = canvas.scratch;
  fallen.fill(0);
  for (let i = side; i < height.length - side; i++) {
    const dx = height[i + 1] - height[i - 1];
    const dz = height[i + side] - height[i - side];
    const slope = Math.sqrt(dx * dx + dz * dz) / (2 * cell);
    const hollow = (height[i + 1] + height[i - 1] + height[i + side] + height[i - side] - 4 * height[i]) / cell;
    const local = Math.sqrt(area[i]) * cell;
    flow[i] = local + Math.max(flow[i] - local, 0) * smoothstep(10, 26, area[i]);
    const resting =
      weathering[i] * (1.35 - 0.7 * hardness[i]) * Math.max(1 + 2.5 * hollow, 0.1) * smoothstep(1.05, 0.2, slope);
    // Level ground keeps what rivers and coarser levels left on it.
    soil[i] = (soil[i] + (resting - soil[i]) * 0.6 * smoothstep(0.03, 0.25, slope)) * smoothstep(1.1, 0.8, slope);
    steepness[i] = slope;
    fallen[i] = smoothstep(0.9, 1.25, slope);
  }
  const kept = SCREE_RUN / (SCREE_RUN + cell);
  for (let k = 0; k < order.length; k++) {
    const i = order[k];
    const passed = fallen[i] * kept;
    if (passed > fallen[receivers[i]]) fallen[receivers[i]] = passed;
  }
  for (let i = side; i < height.length - side; i++) {
    scree[i] = Math.max(scree[i], fallen[i]) * smoothstep(1.15, 0.9, steepness[i]) * smoothstep(0.1, 0.3, steepness[i]);
  }
}
