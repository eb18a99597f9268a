import { TerraneError } from "../errors.js";
import type { BuiltGround } from "../ground/built-ground.js";
import { describe } from "../options/validate.js";
import type { LiveWorld } from "../world/live-world.js";
import type { World } from "../world/world.js";

/**
 * The one step past the public `World`: `rockAt` makes a 1 m tile to tell rock from air, which a picture kilometres
 * wide cannot afford. It goes by shape and not by class, because this entry point may be bundled on its own.
 */
export function builtGroundOf(world: World, caller: string): BuiltGround {
  const built = (world as Partial<LiveWorld> | null)?.ground?.built;
  if (built) return built;
  throw new TerraneError(
    "invalid-argument",
    `${caller}: world is ${describe(world)}, but must be what createWorld or loadWorld resolved to.`,
  );
}
