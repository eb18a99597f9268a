// AssemblyScript. The normal's x and z, the convexity and the gullies; relief.ts binds it.
import { all, at, line, minus, over, plus, ramp, scaled, times } from "../../math/kernels/lanes.as";
import { packed, putTexels } from "./texels.as";

/** `heights` and `flow` have `margin` samples more all round, which is how far the convexity looks. */
export function paintRelief(heights: usize, flow: usize, side: i32, margin: i32, cell: f32, texels: usize): void {
  const stride = side + 2 * margin;
  for (let row = 0; row < side; row++) {
    for (let column = 0, i = (row + margin) * stride + margin; column < side; column += 4, i += 4) {
      const west = scaled(minus(at(heights, i - 1), at(heights, i + 1)), 0.5 / cell);
      const south = scaled(minus(at(heights, i - stride), at(heights, i + stride)), 0.5 / cell);
      const up = over(all(1), f32x4.sqrt(plus(plus(times(west, west), times(south, south)), all(1))));
      const here = at(heights, i);
      const alongX = plus(minus(here, at(heights, i - margin)), minus(here, at(heights, i + margin)));
      const alongZ = plus(minus(here, at(heights, i - margin * stride)), minus(here, at(heights, i + margin * stride)));
      const convexity = scaled(times(plus(alongX, alongZ), up), 0.25 / cell);
      const gully = ramp(2 * cell, 9 * cell, at(flow, i));
      const four = packed(line(127.5, 127.5, times(west, up)), line(127.5, 127.5, times(south, up)), line(127.5, 255, convexity), scaled(gully, 255));
      putTexels(texels, row * side + column, four, column === side - 1);
    }
  }
}
