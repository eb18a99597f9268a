/**
 * A `Uint8Array` on a plain `ArrayBuffer`, so you can pass it to a `Blob`. It is the same as `Uint8Array<ArrayBuffer>`,
 * which TypeScript before 5.7 cannot read.
 */
export type Bytes = ReturnType<Uint8Array["slice"]>;
