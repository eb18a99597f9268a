// AssemblyScript. The steps of a plateau, and where folds are etched; sculpting/beds.ts binds them.
import { Bytes, Doubles, Floats, floats, Ints } from "../../math/kernels/arrays.as";
import { blur } from "../../math/kernels/raster.as";
import { clamp, lerp, smoothstep } from "../../math/kernels/scalars.as";
import { Grid } from "./grid.as";

/** The maturity with which a plateau is eroded, before its beds give it steps. */
const DISSECTED = 0.8;
/** The factor on a slope in soft beds. */
const SOFT_SLOPE = 0.75;
/** The factor on a slope in hard beds. */
const HARD_SLOPE = 5.0;
/** The factor on a slope on top of the caprock. */
const CAP_SLOPE = 0.13;

@inline function plateauShare(maturity: f64): f64 { return smoothstep(0.45, 0.15, maturity); }

export function dissectPlateaus(maturity: Floats): void {
  for (let i = 0, count = maturity.length; i < count; i++) {
    const age = maturity[i];
    if (age < 0.5) maturity[i] = age + (DISSECTED - age) * plateauShare(age - 0.1 * (1 - age));
  }
}

/** `hard` is by depth below `top`, the height to which ground at the height `threshold` goes. */
export function stepPlateaus(elevation: Floats, maturity: Floats, hard: Floats, top: i32, threshold: f64): void {
  // For each metre of the result, the height before.
  const before = floats(top + 1);
  for (let y = 1; y <= top; y++) {
    const up = <f64>y / <f64>top;
    const hardness = top - y < hard.length ? hard[top - y] : NaN;
    before[y] = before[y - 1] + 1 / lerp(SOFT_SLOPE * lerp(0.4, 1, smoothstep(0, 0.3, up)), HARD_SLOPE, hardness * smoothstep(0.1, 0.25, up));
  }
  for (let i = 0, count = elevation.length; i < count; i++) {
    if (maturity[i] >= 0.45 || elevation[i] <= 0) continue;
    const wanted = (before[top] * elevation[i]) / threshold;
    let low = 0;
    let high = top;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (before[middle] < wanted) low = middle;
      else high = middle;
    }
    const over = elevation[i] - threshold;
    const stepped =
      over > 0
        ? <f64>top + over * lerp(CAP_SLOPE, 1, smoothstep(1.5, 5, over / threshold))
        : <f64>low + (wanted - before[low]) / (before[high] - before[low]);
    elevation[i] = lerp(elevation[i], stepped, plateauShare(maturity[i]));
  }
}

/**
 * Finds how far each cell is etched: in the foothills of a belt of the context `folded`, and away from large rivers.
 * `smooth` starts as the elevation. `drained` is in cells, and may be empty. It lists the `cells` that are etched, with
 * their `shares`, and returns how many there are.
 */
export function findEtching(
  cells: Ints, shares: Doubles, smooth: Floats, context: Bytes, folded: i32, drained: Floats, relief: f64, grid: Grid,
): i32 {
  const count = smooth.length;
  const elevation = smooth.slice();
  const belt = floats(count);
  const byRiver = floats(count);
  const riverSide = (1800 * grid.horizontal) / grid.cellSize;
  for (let i = 0; i < count; i++) if (context[i] === folded) belt[i] = 1;
  for (let i = 0; i < drained.length; i++) if (drained[i] > 0.5 * riverSide * riverSide) byRiver[i] = smoothstep(0.6, 1.6, drained[i] / (riverSide * riverSide));
  blur(belt, (600 * grid.horizontal) / grid.cellSize);
  blur(smooth, (800 * grid.horizontal) / grid.cellSize);
  if (drained.length > 0) blur(byRiver, max((130 * grid.horizontal) / grid.cellSize, 1));
  let listed = 0;
  for (let i = 0; i < count; i++) {
    if (belt[i] < 0.5 || elevation[i] <= 0) continue;
    const foothills = smoothstep(0, 2 * relief, smooth[i]) * lerp(1, 0.35, smoothstep(500, 1100, smooth[i] / grid.vertical));
    shares[listed] = smoothstep(0.5, 0.9, belt[i]) * foothills * clamp(1 - 3.2 * byRiver[i], 0, 1);
    if (shares[listed] !== 0) cells[listed++] = i;
  }
  return listed;
}
