import binary from "virtual:terrane-raster-kernels";
import { instantiate } from "./wasm.js";

/** The functions of kernels/index.as.ts. Arrays are passed as their places in its memory. */
interface Kernels {
  route(
    heights: number,
    outlets: number,
    receivers: number,
    side: number,
    jitter: number,
    key: number,
    column: number,
    row: number,
  ): void;
  sortCells(receivers: number, order: number, donors: number, count: number): void;
  resampleRows(values: number, result: number, from: number, side: number, places: number, weights: number): void;
  resampleColumns(rows: number, result: number, side: number, places: number, weights: number): void;
}

const PAGE_BYTES = 65536;
/** Kernels work four samples at a time, and so run a little past an array's end. */
const SPARE_BYTES = 64;

/** Room in a module's memory for arrays of so many bytes, each a multiple of four but the last. Good until the next call. */
export type Workspace<Exports> = (...lengths: number[]) => { kernels: Exports; buffer: ArrayBuffer; places: number[] };

/** The module must keep no data of its own. It is started on first use. */
export function workspaceFor<Exports>(module: string): Workspace<Exports> {
  let instance: ReturnType<typeof instantiate<Exports>> | undefined;
  return (...lengths) => {
    instance ??= instantiate<Exports>(module);
    const { memory } = instance;
    let end = 0;
    const places = lengths.map((bytes) => (end += bytes + SPARE_BYTES) - bytes - SPARE_BYTES);
    if (end > memory.buffer.byteLength) memory.grow(Math.ceil((end - memory.buffer.byteLength) / PAGE_BYTES));
    return { kernels: instance, buffer: memory.buffer, places };
  };
}

export const workspace = workspaceFor<Kernels>(binary);
