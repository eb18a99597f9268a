export type { ChunkLookData, ChunkLookOptions } from "../world/chunk-look.js";
