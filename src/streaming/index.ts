// The core's face towards the plugin. It is no export of the package, so it may change with the plugin.
import { TerraneError } from "../errors.js";
import { buffersIn } from "../jobs/endpoint.js";
import { MappedTicket, type Ticket } from "../jobs/ticket.js";
import type { ChunkData, ChunkRequest } from "../world/chunk.js";
import { LiveWorld } from "../world/live-world.js";
import { describe } from "../world/validate.js";
import type { World } from "../world/world.js";

export type { Ticket } from "../jobs/ticket.js";
export { length2 } from "../math/portable.js";
export type { ChunkAddress, ChunkData, ChunkRequest } from "../world/chunk.js";
export { type EditBox, editBox } from "../world/edits.js";
export { TILE_CELLS, TILE_SIDE } from "../world/ground.js";
export { placeSchema } from "../world/arguments.js";
export { WORLD_OPTION_NAMES } from "../world/option-names.js";
export * from "../world/validate.js";
export * from "./look.js";

export function liveWorld(world: World, option?: string): LiveWorld {
  if (world instanceof LiveWorld) return world;
  throw new TerraneError(
    option ? "invalid-option" : "invalid-argument",
    `${option ?? "world"} is ${describe(world)}, but must come from createWorld or loadWorld.`,
  );
}

/** Asks a worker for a chunk. Its ground also goes into the world's cache, where queries find it. */
export function requestChunk(world: World, request: ChunkRequest, priority: number): Ticket<ChunkData> {
  const { workshop, ground } = liveWorld(world);
  const ticket = workshop.request("chunk", request, priority);
  return new MappedTicket(ticket, ({ chunk, tile }) => {
    ground.adopt(tile);
    return chunk;
  });
}

/** Frees the arrays under a value from a worker at once. Nothing may read them afterwards. */
export function discard(world: World, value: unknown): void {
  liveWorld(world).workshop.pool.discard(buffersIn(value));
}
