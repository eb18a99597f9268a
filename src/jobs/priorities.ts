/** Lower goes first. A job adds its distance, in widths of its own square, to the row that it starts from. */
export const PRIORITY = {
  /** The collider that a body is on or about to reach. */
  groundUnderBody: -2,
  /** A chunk that was just edited, which the player is looking at. */
  editedChunk: -1.5,
  /** A place that `whenReadyAsync` waits for. */
  awaitedChunk: -1,
  /** The coarse pass, `prefetch`, `sampleHeights` and the like. */
  gameplay: 0,
  /** The coarsest chunks, which fill the picture soonest. */
  horizonChunk: 0.02,
  groundTextures: 0.05,
  plantModels: 0.1,
  chunkInView: 0.2,
  groundNearBody: 0.3,
  /** The ancestors of an awaited chunk, which it can be drawn without. */
  chunkAboveAwaited: 0.5,
  /** A chunk that is out of date but not drawn at present. */
  hiddenChunk: 1,
  /** Packing and unpacking a save. */
  packing: 1.5,
  /** Shading finer than the mesh, for chunks in view. */
  detailMaps: 2.5,
  chunkOutOfView: 2.6,
} as const;
