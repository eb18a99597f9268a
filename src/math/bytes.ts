/**
 * A `Uint8Array` on a plain `ArrayBuffer`, so you can pass it to a `Blob`. It is the same as `Uint8Array<ArrayBuffer>`,
 * which TypeScript before 5.7 cannot read.
 */
export type Bytes = ReturnType<Uint8Array["slice"]>;

/** The bytes of a buffer or of any view, not copied. */
export const bytesOf = (source: ArrayBufferView | ArrayBuffer): Uint8Array =>
  ArrayBuffer.isView(source)
    ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
    : new Uint8Array(source);

export function joinBytes(chunks: readonly Uint8Array[]): Bytes {
  const bytes = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
  return bytes;
}

/** 128 bits that nobody can guess, as text. */
export const randomId = (): string =>
  Array.from(crypto.getRandomValues(new Uint32Array(4)), (word) => word.toString(16).padStart(8, "0")).join("");
