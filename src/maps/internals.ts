import { TerraneError } from "../errors.js";
import type { Generator } from "../generators/generator.js";
import { describe } from "../options/validate.js";
import type { LiveWorld } from "../world/live-world.js";
import type { World } from "../world/world.js";

/**
 * The one step past the public `World`: `rockAt` makes a 1 m tile to tell rock from air, which a picture kilometres
 * wide cannot afford. It goes by shape and not by class, because this entry point may be bundled on its own.
 */
export function generatorOf(world: World, caller: string): Generator {
  const generator = (world as Partial<LiveWorld> | null)?.ground?.generator;
  if (generator) return generator;
  throw new TerraneError(
    "invalid-argument",
    `${caller}: world is ${describe(world)}, but must be what createWorld or loadWorld resolved to.`,
  );
}
