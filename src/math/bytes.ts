/** A `Uint8Array` on a plain `ArrayBuffer`, as a `Blob` wants. TypeScript before 5.7 could not read `Uint8Array<ArrayBuffer>`. */
export type Bytes = ReturnType<Uint8Array["slice"]>;
