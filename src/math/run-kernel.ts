import { type Instance, instantiate } from "./wasm.js";

type Numbers = Float64Array | Float32Array | Int32Array | Uint32Array | Uint16Array | Uint8Array;
type Kernels = Instance<Record<string, (...values: number[]) => number>>;

/** A memory never shrinks. So the instance is held only weakly, and its memory is freed some time after the coarse pass. */
let held: WeakRef<Kernels> | undefined;

/**
 * Calls one of the functions of coarse/kernels/index.as.ts, with the `changed` arrays and then the `inputs` as its
 * arguments. It works on copies of all arrays, and the `changed` ones are copied back.
 */
export function runKernel(name: string, changed: Numbers[], ...inputs: (Numbers | number | boolean)[]): number {
  const kernels: Kernels = held?.deref() ?? instantiate("coarse");
  held = new WeakRef(kernels);
  const bytesOf = ({ buffer, byteOffset, byteLength }: Numbers): Uint8Array =>
    new Uint8Array(buffer, byteOffset, byteLength);
  kernels.freeFrom(0);
  const values = [...changed, ...inputs].map((value) => {
    if (typeof value !== "object") return Number(value);
    const address = kernels.allocate(value.length, value.BYTES_PER_ELEMENT) >>> 0;
    new Uint8Array(kernels.memory.buffer).set(bytesOf(value), address);
    return address;
  });
  if (kernels[name]?.length !== values.length) throw new Error(`No kernel "${name}" takes ${values.length} arguments.`);
  const result = kernels[name](...values);
  for (const [k, array] of changed.entries())
    bytesOf(array).set(new Uint8Array(kernels.memory.buffer, values[k], array.byteLength));
  return result;
}
