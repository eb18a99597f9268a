import { inSlices, type Steps } from "../math/steps.js";
import {
  bytesIn,
  checkClaim,
  type Numbers,
  type NumbersName,
  type NumbersNamed,
  type Packed,
  packInSteps,
  type Unpacked,
  unpackInSteps,
} from "./packing.js";

/** Runs the two jobs in a worker. */
export interface PackingWorker {
  pack(array: Unpacked): Promise<Uint8Array>;
  unpack(packed: Packed): Promise<Numbers>;
}

/** Fewer bytes than this take less time than a worker takes to start. */
const MIN_WORKER_BYTES = 500_000;

async function inTurn<Input, Output>(inputs: Input[], steps: (input: Input) => Steps<Output>): Promise<Output[]> {
  const outputs: Output[] = [];
  for (const input of inputs) outputs.push(await inSlices(steps(input)));
  return outputs;
}

/**
 * Packs and unpacks arrays without stalling the game: in a worker if there is one, and else here in slices. A save must
 * not be lost to a worker that fails, or to a world that is disposed meanwhile, so then too the work is done here.
 */
export class Packer {
  private readonly worker: PackingWorker | null;

  constructor(worker: PackingWorker | null) {
    this.worker = worker;
  }

  /** It may call `gather` twice, since a worker that fails takes the spare arrays with it. */
  async packAll(gather: () => Steps<Unpacked[]>): Promise<Uint8Array[]> {
    const { worker } = this;
    const arrays = await inSlices(gather());
    if (!worker || arrays.reduce((sum, { values }) => sum + values.byteLength, 0) < MIN_WORKER_BYTES)
      return await inTurn(arrays, packInSteps);
    try {
      return await Promise.all(arrays.map((array) => worker.pack(array)));
    } catch {
      return await inTurn(await inSlices(gather()), packInSteps);
    }
  }

  async unpackAll<const List extends readonly Packed[]>(
    list: List,
  ): Promise<{ [K in keyof List]: NumbersNamed<List[K]["type"]> }>;
  async unpackAll(list: Packed[]): Promise<NumbersNamed<NumbersName>[] | Numbers[]> {
    const { worker } = this;
    list.forEach(checkClaim);
    if (!worker || list.reduce((sum, packed) => sum + bytesIn(packed), 0) < MIN_WORKER_BYTES)
      return await inTurn(list, unpackInSteps);
    // A view would be sent with all of its buffer.
    const send = (packed: Packed): Promise<Numbers> => worker.unpack({ ...packed, bytes: packed.bytes.slice() });
    return await Promise.all(list.map(send)).catch(() => inTurn(list, unpackInSteps));
  }
}
