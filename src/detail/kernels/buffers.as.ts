// AssemblyScript. The working arrays of one patch, and the stencils that every kernel shares.
import { at, least, minus, most, plus, put, scaled, times } from "../../math/kernels/lanes.as";
import { MAX_SIDE } from "../constants";

/** The widest patch, with room on both sides for stencils to read past its ends. What they read there is masked out. */
const SLOT = (MAX_SIDE * MAX_SIDE + 256) * 4;
const SLOTS = 43;
const FIRST = memory.data(SLOTS * SLOT, 16) + 512;

export const height = FIRST;
export const soil = FIRST + SLOT;
export const flow = FIRST + 2 * SLOT;
export const scree = FIRST + 3 * SLOT;
export const hardness = FIRST + 4 * SLOT;
export const slope = FIRST + 5 * SLOT;
export const gullying = FIRST + 6 * SLOT;
export const weathering = FIRST + 7 * SLOT;
export const floor = FIRST + 8 * SLOT;
export const wet = FIRST + 9 * SLOT;
export const area = FIRST + 10 * SLOT;
export const receivers = FIRST + 11 * SLOT;
export const order = FIRST + 12 * SLOT;
export const donors = FIRST + 13 * SLOT;
/** All ones except on the rim. */
export const interior = FIRST + 14 * SLOT;
export const workA = FIRST + 15 * SLOT;
export const workB = FIRST + 16 * SLOT;
export const workC = FIRST + 17 * SLOT;
export const workD = FIRST + 18 * SLOT;
/** For the caller: what it hands to a kernel, and what it gets back. */
export const sourceA = FIRST + 19 * SLOT;
export const sourceB = FIRST + 20 * SLOT;
export const resultA = FIRST + 21 * SLOT;
export const resultB = FIRST + 22 * SLOT;
export const head = FIRST + 23 * SLOT;
export const iceOrSand = FIRST + 24 * SLOT;
export const dunes = FIRST + 25 * SLOT;
export const cliff = FIRST + 26 * SLOT;
export const prominence = FIRST + 29 * SLOT;
/** The shape of the dunes, and the heights from before valleys were cut. */
export const sand = FIRST + 27 * SLOT;
export const uncut = FIRST + 28 * SLOT;
/** From 0 to 1: how far rock lies bare, how sharp a crest may stay, and how freely soil creeps. */
export const bareness = FIRST + 30 * SLOT;
export const crispness = FIRST + 31 * SLOT;
export const softness = FIRST + 32 * SLOT;
/** The rivers and the still water. `place` holds doubles. */
export const edge = FIRST + 33 * SLOT;
export const levelSum = FIRST + 34 * SLOT;
export const weightSum = FIRST + 35 * SLOT;
export const aside = FIRST + 36 * SLOT;
export const terrace = FIRST + 37 * SLOT;
export const stillLevel = FIRST + 38 * SLOT;
export const place = FIRST + 39 * SLOT;
/** The five fields of the parent window, one after another. */
export const parent = FIRST + 41 * SLOT;

/** Samples a side, a multiple of four. */
export let side = 0;
export let count = 0;
/** An index times this, shifted by 20 bits, is its row: far quicker than dividing. */
export let perSide = 0;
/** Metres between samples. */
export let cell: f32 = 1;
/** The global coordinates of the first sample, in samples. */
export let column = 0;
export let row = 0;
export let key = 0;

export function begin(patchSide: i32, patchCell: f32, firstColumn: i32, firstRow: i32, levelKey: i32): void {
  cell = patchCell;
  column = firstColumn;
  row = firstRow;
  key = levelKey;
  if (side == patchSide) return;
  side = patchSide;
  count = side * side;
  perSide = (1 << 20) / side + 1;
  memory.fill(interior, 0, count << 2);
  for (let z = 1; z < side - 1; z++) memory.fill(interior + ((z * side + 1) << 2), 255, (side - 2) << 2);
}

/** Zero on the rim. */
@inline export function inside(i: i32, value: v128): v128 {
  return v128.and(value, at(interior, i));
}

/** Rise over run. */
@inline export function steepnessAt(i: i32): v128 {
  const dx = minus(at(height, i + 1), at(height, i - 1));
  const dz = minus(at(height, i + side), at(height, i - side));
  return inside(i, scaled(f32x4.sqrt(plus(times(dx, dx), times(dz, dz))), 0.5 / cell));
}

/** Metres by which the four neighbours together stand above a sample: positive in hollows. */
@inline export function concavityAt(i: i32): v128 {
  const here = at(height, i);
  const eastWest = plus(minus(at(height, i + 1), here), minus(at(height, i - 1), here));
  return inside(i, plus(eastWest, plus(minus(at(height, i + side), here), minus(at(height, i - side), here))));
}

export function addToHeight(change: usize): void {
  for (let i = 0; i < count; i += 4) put(height, i, plus(at(height, i), at(change, i)));
}

/** Writes four values whose least is the least height, and then four whose greatest is the greatest. */
export function heightRange(result: usize): void {
  let low = at(height, 0);
  let high = low;
  for (let i = 0; i < count; i += 4) {
    low = least(low, at(height, i));
    high = most(high, at(height, i));
  }
  put(result, 0, low);
  put(result, 4, high);
}
