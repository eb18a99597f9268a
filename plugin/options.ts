import * as v from "valibot";
import { accessTo, checked, flag, numberIn, only, WORLD_OPTION_NAMES } from "../src/adapter.js";
import { TerraneError, type World, type WorldOptions } from "../src/index.js";
import { lookEntries, type LookOptions, type Quality, qualitySchema } from "./common/look-options.js";
import { type MeshOptions, sceneEntries } from "./common/scene-context.js";
import { MAX_VIEW_DISTANCE } from "./common/views.js";
import { type PhysicsOptions, physicsSchema } from "./physics/options.js";
import { type SkyOptions, skySchema } from "./sky/options.js";

/** What `Terrain.CreateAsync` takes: how to draw, and either the options of a new world or a `world`. */
export interface TerrainOptions extends WorldOptions, LookOptions, MeshOptions {
  /** A world to show, in place of making one. It is the game's to dispose. */
  world?: World;
  /** `false` makes colliders alone, as a server wants: no mesh, material or texture. Default `true`. */
  draw?: boolean;
  /** The friction, bounce and filters of the colliders. */
  physics?: PhysicsOptions;
  /** `true` adds a sun, a sky, haze, environment light and shadows, and turns tone mapping on. Default `false`. */
  sky?: boolean | SkyOptions;
  /** Sets the budgets for triangles, textures and scatter. Default `"medium"`. */
  quality?: Quality;
  /** Metres out to which there is ground, from 100 to 300,000. Default: the camera's `maxZ`. */
  viewDistance?: number;
  /** Metres around the camera within which the ground collides, up to 1,000; 0 makes no colliders at all. Default 96. */
  colliderRadius?: number;
  /**
   * Milliseconds that the terrain aims to take of a frame at 60 Hz, from 0.1 to 100. Default 1.
   * Longer frames give more, and so does a view that is far from complete.
   */
  frameBudget?: number;
}

const schema = only({
  ...Object.fromEntries(WORLD_OPTION_NAMES.map((name) => [name, v.optional(v.unknown())])),
  ...lookEntries,
  ...sceneEntries,
  sky: skySchema,
  draw: v.optional(flag, true),
  physics: v.optional(physicsSchema, {}),
  world: v.optional(v.unknown()),
  quality: v.optional(qualitySchema, "medium"),
  viewDistance: v.optional(numberIn(100, MAX_VIEW_DISTANCE)),
  colliderRadius: v.optional(numberIn(0, 1000), 96),
  frameBudget: v.optional(numberIn(0.1, 100), 1),
});

export interface TerrainSettings extends Required<MeshOptions> {
  draw: boolean;
  physics: PhysicsOptions;
  sky?: boolean | SkyOptions;
  quality: Quality;
  viewDistance?: number;
  colliderRadius: number;
  frameBudget: number;
  look: LookOptions;
}

/** Checks the plugin's own options, and sets those of the world apart. */
export function splitOptions(options: TerrainOptions): [TerrainSettings, WorldOptions] {
  const settings = checked(schema, options, "options", "invalid-option");
  const pick = (names: readonly string[]): object =>
    Object.fromEntries(Object.entries(options).filter(([name, value]) => names.includes(name) && value !== undefined));
  const worldOptions = pick(WORLD_OPTION_NAMES);
  if (options.world !== undefined) {
    const [clash] = Object.keys(worldOptions);
    if (clash)
      throw new TerraneError(
        "invalid-option",
        `options.${clash} is for a new world, so it cannot be given with options.world.`,
      );
    if (accessTo(options.world, "options.world").isDisposed)
      throw new TerraneError("disposed", "options.world was disposed.");
  }
  return [{ ...settings, look: pick(Object.keys(lookEntries)) }, worldOptions];
}
