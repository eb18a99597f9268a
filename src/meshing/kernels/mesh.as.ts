// AssemblyScript. The vertices of a chunk's mesh; chunk.ts binds it, and says what the arrays hold.
import { all, at, floatAt, greater, lesser, minus, over, plus, putFloat, scaled, times, wholes } from "../../math/kernels/lanes.as";
import { CELLS, putTexels, SITE_SIDE, siteIndex } from "./texels.as";

const SIDE = CELLS + 1;
/** The samples a side of the next coarser level's window, which reaches one sample past the chunk. */
const PARENT_SIDE = CELLS / 2 + 2;

@inline function byteOf(value: v128, shift: i32): v128 { return i32x4.shl(v128.and(wholes(value), i32x4.splat(255)), shift); }

function findNormals(site: usize, cell: f32, normals: usize, row: i32): void {
  for (let column = 0, i = siteIndex(0, row); column < SIDE; column += 4, i += 4) {
    const west = minus(at(site, i - 1), at(site, i + 1));
    const south = minus(at(site, i - SITE_SIDE), at(site, i + SITE_SIDE));
    const scale = over(all(127), f32x4.sqrt(plus(plus(times(west, west), times(south, south)), all(4 * cell * cell))));
    const four = v128.or(v128.or(byteOf(times(west, scale), 0), byteOf(scaled(scale, 2 * cell), 8)), byteOf(times(south, scale), 16));
    putTexels(normals, row * SIDE + column, four, column === CELLS);
  }
}

/** Every sample lies on a sample of the coarser level, or half-way along an edge of its triangles. */
@inline function parentHeightAt(parent: usize, column: i32, row: i32): f32 {
  const corner = (row >> 1) * PARENT_SIDE + (column >> 1);
  return 0.5 * (floatAt(parent, corner + (column & 1)) + floatAt(parent, corner + (row & 1) * PARENT_SIDE));
}

/** `measures` gets three floats: the least height, the greatest, and the error. */
export function shapeMesh(site: usize, parent: usize, cell: f32, heights: usize, parentHeights: usize, normals: usize, measures: usize): void {
  let low: f32 = Infinity;
  let high: f32 = -Infinity;
  let squares: f32 = 0;
  for (let row = 0, i = 0; row < SIDE; row++) {
    findNormals(site, cell, normals, row);
    for (let column = 0; column < SIDE; column++, i++) {
      const own = floatAt(site, siteIndex(column, row));
      const coarser = parentHeightAt(parent, column, row);
      putFloat(heights, i, own);
      putFloat(parentHeights, i, coarser);
      low = lesser(low, lesser(own, coarser));
      high = greater(high, greater(own, coarser));
      squares += (own - coarser) * (own - coarser);
    }
  }
  putFloat(measures, 0, low);
  putFloat(measures, 1, high);
  putFloat(measures, 2, sqrt<f32>(squares / <f32>(SIDE * SIDE)));
}
