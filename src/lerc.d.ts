/** The part of the package that is used. It has no types of its own. */
declare module "lerc" {
  const lerc: {
    decode(
      blob: ArrayBufferLike,
      options: { returnPixelInterleavedDims: boolean },
    ): { pixels: ArrayBufferView[]; mask: Uint8Array | null | undefined };
  };
  export default lerc;
}
