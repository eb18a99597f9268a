import type { World } from "../index.js";
import type { MapRegion } from "../maps/index.js";
import type { Flags, FlagTable } from "./flags.js";

export interface Outcome {
  /** The result as it is printed for people. */
  text: string;
  /** The result as `--json` prints it. */
  data: object;
  files?: [path: string, content: Uint8Array | string][];
}

export interface Command {
  summary: string;
  example: string;
  flags: FlagTable;
  /** Reads the flags, so that a mistake shows before the world is made, and returns the work. */
  prepare(flags: Flags): (world: World) => Promise<Outcome>;
}

export const REGION_FLAG: FlagTable = {
  region: ["X,Z,SIZE", "a square with its middle at X,Z and sides of SIZE, in metres (default: the world)"],
};

export function regionOf(flags: Flags): MapRegion | undefined {
  const numbers = flags.numbers("region", 3);
  return numbers && { x: numbers[0], z: numbers[1], size: numbers[2] };
}

export function outOf(flags: Flags): string {
  return flags.text("out") || flags.missing("out");
}
