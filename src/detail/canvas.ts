import { CellHeap } from "../math/heap.js";
import type { LevelRules } from "./levels.js";

/** The working arrays of one patch. They are reused, so every step must write what a later one reads. */
export class Canvas {
  level = 0;
  /** Metres between samples. */
  cell = 1;
  /** The global coordinates of the first sample, in samples. */
  column = 0;
  row = 0;
  key = 0;
  rules!: LevelRules;
  readonly side: number;

  readonly height: Float32Array;
  readonly soil: Float32Array;
  readonly flow: Float32Array;
  readonly scree: Float32Array;
  /** Rise over run, of the parent's smooth surface. */
  readonly slope: Float32Array;
  readonly hardness: Float32Array;
  /** From 0 to 1: how readily the ground gullies. */
  readonly gullying: Float32Array;
  /** The soil that the climate gives level ground, in metres. */
  readonly weathering: Float32Array;
  /** Nothing may cut the ground below this, or water would stand above its bank. */
  readonly floor: Float32Array;
  /** 1 in rivers, lakes and the sea, where routing ends and erosion stops. */
  readonly wet: Uint8Array;
  /** Cells drained, fading with distance. */
  readonly area: Float32Array;
  readonly receivers: Int32Array;
  readonly order: Int32Array;
  readonly donors: Uint8Array;
  readonly heap: CellHeap;
  readonly visited: Int32Array;
  readonly edge: Float32Array;
  readonly place: Float64Array;
  readonly levelSum: Float32Array;
  readonly weightSum: Float32Array;
  /** The level of the standing water nearby, or -Infinity. */
  readonly stillLevel: Float32Array;
  readonly scratch: Float32Array[];

  constructor(side: number) {
    const count = side * side;
    const floats = (): Float32Array => new Float32Array(count);
    this.side = side;
    this.height = floats();
    this.soil = floats();
    this.flow = floats();
    this.scree = floats();
    this.slope = floats();
    this.hardness = floats();
    this.gullying = floats();
    this.weathering = floats();
    this.floor = floats();
    this.wet = new Uint8Array(count);
    this.area = floats();
    this.receivers = new Int32Array(count);
    this.order = new Int32Array(count);
    this.donors = new Uint8Array(count);
    this.heap = new CellHeap(count);
    this.visited = new Int32Array(count);
    this.edge = floats();
    this.levelSum = floats();
    this.weightSum = floats();
    this.place = new Float64Array(count);
    this.stillLevel = floats();
    this.scratch = Array.from({ length: 8 }, floats);
  }
}

/** Samples a side of the parent window under a patch: one extra before, and two after, for the cubic. */
export function parentSide(side: number): number {
  return side / 2 + 3;
}
