import { TerraneError } from "../errors.js";
import type { Ground } from "../ground/ground.js";
import { describe } from "../options/validate.js";
import type { LiveWorld } from "../world/live-world.js";
import type { World } from "../world/world.js";

/**
 * The one step past the public `World`: `rockAt` makes a 1 m tile to tell rock from air, which a picture kilometres
 * wide cannot afford. It goes by shape and not by class, because this entry point may be bundled on its own.
 */
export function groundOf(world: World, caller: string): Ground {
  const ground = (world as Partial<LiveWorld> | null)?.ground;
  if (ground?.built) return ground;
  throw new TerraneError(
    "invalid-argument",
    `${caller}: world is ${describe(world)}, but must be what createWorld or loadWorld resolved to.`,
  );
}
