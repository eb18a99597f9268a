import { COLUMN_DEPTH } from "../geology/constants.js";
import { kernelsOf } from "../math/wasm.js";
import { type GroundWindow, windowOver } from "./window.js";

type SharedArray =
  | "height"
  | "soil"
  | "flow"
  | "scree"
  | "hardness"
  | "slope"
  | "gullying"
  | "weathering"
  | "prominence"
  | "head"
  | "iceOrSand"
  | "dunes"
  | "cliff"
  | "floor"
  | "wet"
  | "edge"
  | "place"
  | "levelSum"
  | "weightSum"
  | "aside"
  | "terrace"
  | "stillLevel"
  | "parent"
  | "sourceA"
  | "sourceB"
  | "resultA"
  | "resultB";

/** The functions of kernels/index.as.ts. Arrays are passed as their `byteOffset`. */
interface Kernels {
  begin(side: number, cell: number, column: number, row: number, key: number): void;
  upsampleCubic(parent: number, result: number): void;
  upsample(parent: number, result: number, greatest: boolean): void;
  spread(lattice: number, across: number, step: number, result: number): void;
  cropWeighted(field: number, rim: number, weights: number, result: number): void;
  addRows(from: number, fromStride: number, to: number, toStride: number, columns: number, rows: number): void;
  measureSlope(): void;
  roughen(warp: number, sharpen: number, underSoil: number, onRock: number): void;
  cutStreams(minErodibility: number, maxErodibility: number): void;
  breachPits(): void;
  beginRivers(column: number, row: number, side: number, spacing: number, withLevels: boolean): void;
  drawStretch(...stretch: number[]): number;
  slump(creep: number): void;
  keepFlow(): void;
  settleSoil(): void;
  stepBeds(context: number, boost: number, onFaces: number, ledges: number): void;
  heightRange(result: number): void;
  findHeads(): void;
  smoothAlong(share: number): void;
  roughenSurface(seeding: number, underSoil: number, onRock: number): void;
  warp(reach: number, rippling: number): void;
  addBumps(metres: number): void;
  saveUncutHeights(): void;
  drain(jitter: number): void;
  regrade(strength: number, diagonal: number): void;
  creep(lengthwise: number, sharpen: number, underSoil: number, steepest: number): void;
  drawChannels(bedShare: number): void;
  spreadFans(): void;
  removeParentDunes(key: number, windX: number, windZ: number, share: number): void;
  addDunes(share: number): void;
  steepenCliffs(stacks: boolean): void;
}

type Module = Kernels & Record<SharedArray, { value: number }>;

/**
 * The working arrays of one patch, in the kernels' memory. All patches of a thread share that memory, and
 * nothing in it outlives a patch: every step must write what a later one reads.
 */
export class PatchBuffers {
  level = 0;
  /** Metres between samples. */
  cell = 1;
  /** The global coordinates of the first sample, in samples. */
  column = 0;
  row = 0;
  /** A key for hashes, which differs at each level. `PatchInputs.key` is the same at all of them. */
  key = 0;
  /** False if the result has only `height` and `flow`. */
  needsSoil = true;
  /** Whether `findRivers` found any. */
  hasRivers = false;
  /** Whether `fillValleyFields` found any. */
  hasDunes = false;
  hasCliffs = false;
  readonly side: number;
  readonly kernels: Kernels;

  /** The ground of the level above. */
  readonly parent: GroundWindow;
  /** These five start as the parent's, and go into the result. `GroundWindow` explains them. */
  readonly height: Float32Array;
  readonly soil: Float32Array;
  readonly flow: Float32Array;
  readonly scree: Float32Array;
  readonly hardness: Float32Array;
  /** Rise over run, of the parent's smooth surface. The step that roughens the ground fills it. */
  readonly slope: Float32Array;
  /** From 0 to 1: how readily the ground gullies. */
  readonly gullying: Float32Array;
  /** The soil that the climate gives level ground, in metres. */
  readonly weathering: Float32Array;
  /** How strongly hard beds stand out. */
  readonly prominence: Float32Array;
  /** What starts a stream: the root of an area in metres, and after `findHeads` a count of cells. */
  readonly head: Float32Array;
  /** From 0 to 1: how far ice or sand hides the ground from running water. */
  readonly iceOrSand: Float32Array;
  /** The heights of the dunes and of the sea cliff, in metres. */
  readonly dunes: Float32Array;
  readonly cliff: Float32Array;
  /** Nothing may cut the ground below this, or water would stand above its bank. */
  readonly floor: Float32Array;
  /** 1 in rivers, lakes and the sea, where routing ends and erosion stops. */
  readonly wet: Uint8Array;
  /** Scratch that the kernels can read and write, and otherwise leave alone. */
  readonly sourceA: Float32Array;
  readonly sourceB: Float32Array;
  readonly resultA: Float32Array;
  readonly resultB: Float32Array;
  /** In the same place as `resultB`: room for both tables of a `BedProfile`. */
  readonly bedTables: Float32Array;

  /** Metres outside the nearest river's bank: negative in its channel, and infinite out of reach. */
  readonly edge: Float32Array;
  /** Where `edge` is finite: the index of the point at the upstream end of the nearest stretch, plus the share of the way along it. */
  readonly place: Float64Array;
  /** Their ratio is the water level of all stretches nearby, the nearer counting more. */
  readonly levelSum: Float32Array;
  readonly weightSum: Float32Array;
  /** Metres by which a bank is shaped as if farther from the water, and by which the floodplain may stand higher. */
  readonly aside: Float32Array;
  readonly terrace: Float32Array;
  /** The level of the standing water nearby, or -Infinity. */
  readonly stillLevel: Float32Array;

  constructor(side: number) {
    const count = side * side;
    const kernels = kernelsOf<Module>("patch");
    const { buffer } = kernels.memory;
    const shared = (name: SharedArray): Float32Array => new Float32Array(buffer, kernels[name].value, count);
    this.side = side;
    this.kernels = kernels;
    this.parent = windowOver(new Float32Array(buffer, kernels.parent.value), parentSide(side));
    this.height = shared("height");
    this.soil = shared("soil");
    this.flow = shared("flow");
    this.scree = shared("scree");
    this.hardness = shared("hardness");
    this.slope = shared("slope");
    this.gullying = shared("gullying");
    this.weathering = shared("weathering");
    this.prominence = shared("prominence");
    this.head = shared("head");
    this.iceOrSand = shared("iceOrSand");
    this.dunes = shared("dunes");
    this.cliff = shared("cliff");
    this.floor = shared("floor");
    this.wet = new Uint8Array(buffer, kernels.wet.value, count);
    this.sourceA = shared("sourceA");
    this.sourceB = shared("sourceB");
    this.resultA = shared("resultA");
    this.resultB = shared("resultB");
    this.bedTables = new Float32Array(buffer, kernels.resultB.value, 2 * COLUMN_DEPTH);
    this.edge = shared("edge");
    this.place = new Float64Array(buffer, kernels.place.value, count);
    this.aside = shared("aside");
    this.terrace = shared("terrace");
    this.levelSum = shared("levelSum");
    this.weightSum = shared("weightSum");
    this.stillLevel = shared("stillLevel");
  }

  /** Doubles `sourceA` into `resultA`, and `sourceB` into `resultB`. */
  upsampleSources(): void {
    this.kernels.upsample(this.sourceA.byteOffset, this.resultA.byteOffset, false);
    this.kernels.upsample(this.sourceB.byteOffset, this.resultB.byteOffset, false);
  }
}

/** Samples a side of the parent window under a patch: one extra before, and two after, for the cubic. */
export function parentSide(side: number): number {
  return (side >> 1) + 3;
}

const buffersBySide: PatchBuffers[] = [];

/** This thread's buffers, as rasters of `side`² samples. */
export function patchBuffers(side: number): PatchBuffers {
  return (buffersBySide[side] ??= new PatchBuffers(side));
}
