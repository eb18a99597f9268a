import { bytesOf } from "./bytes.js";
import { type Instance, instantiate } from "./wasm.js";

type Numbers = Float64Array | Float32Array | Int32Array | Uint32Array | Uint16Array | Uint8Array | Int8Array;
type Input = Numbers | number | boolean;
type Kernels = Instance<Record<string, (...values: number[]) => number> & { isOutOfMemory: { value: number } }>;

/** A memory never shrinks. So the instance is held only weakly, and its memory is freed some time after the coarse pass. */
let held: WeakRef<Kernels> | undefined;

/** An array is copied into the kernels' memory, and passed by its address. */
function argumentOf(kernels: Kernels, input: Input): number {
  if (typeof input !== "object") return Number(input);
  const address = kernels.allocate(input.length, input.BYTES_PER_ELEMENT) >>> 0;
  new Uint8Array(kernels.memory.buffer).set(bytesOf(input), address);
  return address;
}

/**
 * Calls one of the functions of coarse/kernels/index.as.ts, with the `changed` arrays and then the `inputs` as its
 * arguments. It works on copies of all arrays, and the `changed` ones are copied back.
 */
export function runKernel(name: string, changed: Numbers[], ...inputs: Input[]): number {
  const kernels: Kernels = held?.deref() ?? instantiate("coarse");
  const count = changed.length + inputs.length;
  if (kernels[name]?.length !== count) throw new Error(`No kernel "${name}" takes ${count} arguments.`);
  held = new WeakRef(kernels);
  kernels.freeFrom(0);
  try {
    const values = [...changed, ...inputs].map((input) => argumentOf(kernels, input));
    const result = kernels[name](...values);
    for (const [k, array] of changed.entries())
      bytesOf(array).set(new Uint8Array(kernels.memory.buffer, values[k], array.byteLength));
    return result;
  } catch (cause) {
    held = undefined;
    if (!kernels.isOutOfMemory.value) throw cause;
    throw new RangeError("There is not enough memory for the coarse map. Lower options.resolution.", { cause });
  }
}
