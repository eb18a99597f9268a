// AssemblyScript. How high the land rises in eight directions; skyline.ts binds it.
import { all, at, blend, floatAt, gathered, line, minus, mix, most, over, plus, positive, put, scaled, times } from "../../math/kernels/lanes.as";
import { CELLS, packed, putTexels, siteIndex, texelIndex } from "./texels.as";

const SIDE = CELLS / 2 + 1;
const FAR_SIDE = CELLS / 8 + 1;
/** The distances, in samples, at which the near skyline is searched for. The last is the margin of `heights`. */
const STEPS = memory.data<i32>([1, 2, 3, 5, 7, 10, 14]);
const STEP_COUNT = 7;
const MARGIN = 14;
const STRIDE = SIDE + 2 * MARGIN;
/** From east through north. */
const DIRECTIONS = memory.data<i32>([1, STRIDE + 1, STRIDE, STRIDE - 1, -1, -STRIDE - 1, -STRIDE, -STRIDE + 1]);
const sines = memory.data(8 * 16, 16);

@inline function riseFrom(far: usize, point: i32, direction: i32, base: v128): v128 {
  const k = 16 * point + 2 * direction;
  return line(floatAt(far, k), -floatAt(far, k + 1), base);
}

/** For four texels, which lie between two columns of the far grid. The last texel of a row lies on its last column. */
@inline function farRise(far: usize, column: i32, row: i32, direction: i32, base: v128): v128 {
  const farRow = min(row >> 2, FAR_SIDE - 2);
  const west = farRow * FAR_SIDE + (column >> 2);
  const east = column === SIDE - 1 ? west : west + 1;
  const u = f32x4(0, 0.25, 0.5, 0.75);
  const south = mix(riseFrom(far, west, direction, base), riseFrom(far, east, direction, base), u);
  const north = mix(riseFrom(far, west + FAR_SIDE, direction, base), riseFrom(far, east + FAR_SIDE, direction, base), u);
  return blend(south, north, <f32>row / 4 - <f32>farRow);
}

@inline function nearRise(heights: usize, i: i32, direction: i32, base: v128, spacing: f32): v128 {
  const stride = load<i32>(DIRECTIONS + 4 * direction);
  let rise = all(0);
  for (let n = 0; n < STEP_COUNT; n++) {
    const step = load<i32>(STEPS + 4 * n);
    rise = most(rise, scaled(minus(at(heights, i + stride * step), base), 1 / <f32>step));
  }
  return scaled(rise, (direction & 1 ? <f32>Math.SQRT1_2 : 1) / spacing);
}

@inline function fourSines(first: i32): v128 {
  return packed(at(sines, 4 * first), at(sines, 4 * first + 4), at(sines, 4 * first + 8), at(sines, 4 * first + 12));
}

/** `heights` are `spacing` metres apart, and `far` is as `farSkyline` finds it. It also fills the alpha of `debris`. */
export function paintSkyline(heights: usize, far: usize, waterLevels: usize, spacing: f32, north: usize, south: usize, debris: usize): void {
  for (let row = 0; row < SIDE; row++) {
    for (let column = 0; column < SIDE; column += 4) {
      const i = (row + MARGIN) * STRIDE + column + MARGIN;
      const levels = gathered(waterLevels, i32x4.add(i32x4.splat(siteIndex(2 * column, 2 * row)), i32x4(0, 2, 4, 6)));
      const base = most(at(heights, i), levels);
      let hidden = all(0);
      for (let direction = 0; direction < 8; direction++) {
        const rise = positive(most(farRise(far, column, row, direction, base), nearRise(heights, i, direction, base, spacing)));
        const sine = over(rise, f32x4.sqrt(plus(all(1), times(rise, rise))));
        put(sines, 4 * direction, scaled(sine, 255));
        hidden = plus(hidden, times(sine, plus(sine, all(0.5))));
      }
      const texel = texelIndex(column, row);
      const isLast = column === SIDE - 1;
      putTexels(north, texel, fourSines(0), isLast);
      putTexels(south, texel, fourSines(4), isLast);
      // The shaders' `skyVisibilityOf` gives the same.
      const sky = packed(all(0), all(0), all(0), scaled(most(line(1, -0.09, hidden), all(0.3)), 255));
      putTexels(debris, texel, v128.or(sky, v128.and(at(debris, texel), i32x4.splat(0xffffff))), isLast);
    }
  }
}
