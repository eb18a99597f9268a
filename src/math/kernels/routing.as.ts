// AssemblyScript. Flow routing on a square raster, for patches and for the coarse pass. Arrays need 16 spare bytes after them.
import { all, at, counting, flagsAt, hashes, intAt, line, minus, pick, put, putInt, times } from "./lanes.as";

/** The fall towards one neighbour, less by up to `jitter` as four bits of a hash say. */
@inline function fall(here: v128, there: v128, bits: v128, shift: i32, perCell: f32, jitter: f32): v128 {
  const luck = f32x4.convert_i32x4_s(v128.and(i32x4.shr_u(bits, shift), i32x4.splat(15)));
  return times(minus(here, there), line(perCell, (-perCell * jitter) / 15, luck));
}

export function route(heights: usize, outlets: usize, receivers: usize, side: i32, jitter: f32, key: i32, column: i32, row: i32): void {
  for (let z = 1; z < side - 1; z++) {
    for (let x = 1, i = z * side + 1; x < side - 1; x += 4, i += 4) {
      const here = at(heights, i);
      const bits = hashes(key, column + x, row + z);
      let steepest = all(0);
      let step = i32x4.splat(0);
      // Each turn takes a straight and a diagonal neighbour, then moves a quarter of the way round.
      for (let turn = 0, straight = 1, next = side; turn < 4; turn++) {
        const diagonal = straight + next;
        const along = fall(here, at(heights, i + straight), bits, 8 * turn, 1, jitter);
        const across = fall(here, at(heights, i + diagonal), bits, 8 * turn + 4, <f32>Math.SQRT1_2, jitter);
        step = pick(f32x4.gt(along, steepest), i32x4.splat(straight), step);
        steepest = f32x4.pmax(steepest, along);
        step = pick(f32x4.gt(across, steepest), i32x4.splat(diagonal), step);
        steepest = f32x4.pmax(steepest, across);
        const back = -straight;
        straight = next;
        next = back;
      }
      put(receivers, i, i32x4.add(counting(i), v128.andnot(step, flagsAt(outlets, i))));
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
