import { TerraneError } from "../errors.js";
import type { Ground } from "../ground/ground.js";
import { describe } from "../options/validate.js";
import type { LiveWorld } from "../world/live-world.js";
import type { World } from "../world/world.js";

/**
 * Reaches past the public `World`, which maps do only here. `rockAt` generates a 1 m tile to tell rock from air, and a
 * picture kilometres wide cannot afford that. It tests the shape and not the class, because this entry point may be
 * bundled on its own.
 */
export function groundOf(world: World, caller: string): Ground {
  const ground = (world as Partial<LiveWorld> | null)?.ground;
  if (ground?.built) return ground;
  throw new TerraneError(
    "invalid-argument",
    `${caller}: world is ${describe(world)}, but must be what createWorld or loadWorld resolved to.`,
  );
}
