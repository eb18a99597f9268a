// A save's sections, for tests that inspect or forge them.
import { atOnce } from "../../src/math/steps.js";
import * as container from "../../src/saves/container.js";
import * as packing from "../../src/saves/packing.js";

export const readContainer = (bytes: Uint8Array) => atOnce(container.readContainer(bytes, 99));
export const writeContainer = (generator: number, sections: Uint8Array[], format?: number) =>
  atOnce(container.writeContainer(generator, sections, format));

export const pack = (values: packing.Numbers, stride: number) => packing.pack({ values, stride });
export const unpackBytes = (bytes: Uint8Array, length: number, stride: number) =>
  packing.unpack({ bytes, type: "Uint8Array", length, stride });
