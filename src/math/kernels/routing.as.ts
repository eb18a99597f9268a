// AssemblyScript. Flow routing on a square raster, for patches and for the coarse pass. Arrays need 16 spare bytes after them.
import { all, at, counting, flagsAt, hashes, intAt, minus, most, plus, put, putInt, times } from "./lanes.as";

const NEIGHBOUR_X = memory.data<i32>([1, 1, 0, -1, -1, -1, 0, 1]);
const NEIGHBOUR_Z = memory.data<i32>([0, 1, 1, 1, 0, -1, -1, -1]);

/** The step to one of the eight neighbours, anticlockwise from east. */
@inline export function neighbourOffset(k: i32, side: i32): i32 { return intAt(NEIGHBOUR_X, k) + intAt(NEIGHBOUR_Z, k) * side; }

/** The fall towards one neighbour, less by `perLuck` times four bits of a hash. */
@inline function fall(here: v128, there: v128, bits: v128, shift: i32, perCell: f32, perLuck: v128): v128 {
  const luck = f32x4.convert_i32x4_s(v128.and(i32x4.shr_u(bits, shift), i32x4.splat(15)));
  return times(minus(here, there), plus(all(perCell), times(luck, perLuck)));
}

/** Where `fall` is the steepest: its rank in the highest byte, and its way along x and z, plus one, in each half. */
@inline function bid(fall: v128, steepest: v128, rank: i32, dx: i32, dz: i32): v128 {
  return v128.and(f32x4.eq(fall, steepest), i32x4.splat((rank << 24) | ((dz + 1) << 16) | (dx + 1)));
}

export function route(heights: usize, outlets: usize, receivers: usize, side: i32, jitter: f32, key: i32, column: i32, row: i32): void {
  const DIAGONAL = <f32>Math.SQRT1_2;
  const straightLuck = all(-jitter / 15);
  const diagonalLuck = all((-DIAGONAL * jitter) / 15);
  for (let z = 1; z < side - 1; z++) {
    for (let x = 1, i = z * side + 1; x < side - 1; x += 4, i += 4) {
      const here = at(heights, i);
      const bits = hashes(key, column + x, row + z);
      const east = fall(here, at(heights, i + 1), bits, 0, 1, straightLuck);
      const northEast = fall(here, at(heights, i + side + 1), bits, 4, DIAGONAL, diagonalLuck);
      const north = fall(here, at(heights, i + side), bits, 8, 1, straightLuck);
      const northWest = fall(here, at(heights, i + side - 1), bits, 12, DIAGONAL, diagonalLuck);
      const west = fall(here, at(heights, i - 1), bits, 16, 1, straightLuck);
      const southWest = fall(here, at(heights, i - side - 1), bits, 20, DIAGONAL, diagonalLuck);
      const south = fall(here, at(heights, i - side), bits, 24, 1, straightLuck);
      const southEast = fall(here, at(heights, i - side + 1), bits, 28, DIAGONAL, diagonalLuck);
      const steepest = most(most(most(east, northEast), most(north, northWest)), most(most(west, southWest), most(south, southEast)));
      // Of equal falls, the first anticlockwise from east wins.
      const northern = i32x4.max_s(i32x4.max_s(bid(east, steepest, 8, 1, 0), bid(northEast, steepest, 7, 1, 1)), i32x4.max_s(bid(north, steepest, 6, 0, 1), bid(northWest, steepest, 5, -1, 1)));
      const southern = i32x4.max_s(i32x4.max_s(bid(west, steepest, 4, -1, 0), bid(southWest, steepest, 3, -1, -1)), i32x4.max_s(bid(south, steepest, 2, 0, -1), bid(southEast, steepest, 1, 1, -1)));
      const way = v128.and(i32x4.max_s(northern, southern), i32x4.splat(0x00ff00ff));
      const step = i32x4.sub(i32x4.dot_i16x8_s(way, i32x4.splat(1 | (side << 16))), i32x4.splat(side + 1));
      put(receivers, i, i32x4.add(counting(i), v128.andnot(v128.and(step, f32x4.gt(steepest, all(0))), flagsAt(outlets, i))));
    }
  }
  for (let k = 0, last = side * side - 1; k < side; k++) {
    putInt(receivers, k, k);
    putInt(receivers, last - k, last - k);
    putInt(receivers, k * side, k * side);
    putInt(receivers, last - k * side, last - k * side);
  }
}

/** Kahn's sort with a queue, written without branches, which the processor could not predict. */
export function sortCells(receivers: usize, order: usize, donors: usize, count: i32): void {
  memory.fill(donors, 0, count);
  for (let i = 0; i < count; i++) {
    const receiver = intAt(receivers, i);
    store<u8>(donors + receiver, load<u8>(donors + receiver) + <u8>(receiver != i));
  }
  let tail = 0;
  for (let i = 0; i < count; i++) {
    putInt(order, tail, i);
    tail += <i32>(load<u8>(donors + i) == 0);
  }
  for (let head = 0; head < tail; head++) {
    // An outlet takes one from its own count, which wraps round and so never reaches zero again.
    const receiver = intAt(receivers, intAt(order, head));
    const left = <i32>load<u8>(donors + receiver) - 1;
    store<u8>(donors + receiver, <u8>left);
    putInt(order, tail, receiver);
    tail += <i32>(left == 0);
  }
}
