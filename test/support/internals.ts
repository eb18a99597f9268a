import type { World } from "terrane";
import type { Ground } from "../../src/ground/ground.js";
import type { LiveWorld } from "../../src/world/live-world.js";

/** For tests of what the public API cannot show. */
export const groundOf = (world: World): Ground => (world as LiveWorld).ground;

/** The bytes of fine ground that this thread has made. */
export const groundBytesOf = (world: World): number =>
  groundOf(world).tiles.bytes + groundOf(world).generator.cache.bytes;
