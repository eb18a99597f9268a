import * as v from "valibot";
import { accessTo, checked, flag, numberIn, only, WORLD_OPTION_NAMES } from "../src/adapter.js";
import { type Input, TerraneError, type World, type WorldOptions } from "../src/index.js";
import { lookEntries, type LookOptions } from "./common/look-options.js";
import { type Quality, qualitySettingSchema } from "./common/quality.js";
import { type MeshOptions, sceneEntries } from "./common/scene-context.js";
import { MAX_VIEW_DISTANCE } from "./common/views.js";
import { type PhysicsOptions, physicsSchema } from "./physics/options.js";
import { type SkyOptions, skySchema } from "./sky/options.js";

/**
 * The options of `Terrain.CreateAsync`, which say how to draw and collide. It also takes all the {@link WorldOptions}
 * for a new world, or else an existing `world`.
 */
export interface TerrainOptions extends WorldOptions, LookOptions, MeshOptions {
  /**
   * An existing world to show. It cannot be given together with the options of a new world, and the game disposes it.
   * By default the terrain creates a world of its own.
   */
  world?: World;
  /**
   * Whether to draw the terrain. With `false` it makes only colliders, as a server needs, and no mesh, material or
   * texture. The default is `true`.
   */
  draw?: boolean;
  /** The friction, restitution and collision filters of the terrain's colliders. */
  physics?: PhysicsOptions;
  /**
   * Whether to add a sun, a sky, haze, environment light and shadows, and to turn tone mapping on. An object does the
   * same with its own settings. The default is `false`.
   */
  sky?: boolean | SkyOptions;
  /**
   * The budgets for triangles, textures and scatter: `"lowest"` (for phones), `"low"`, `"medium"` or `"high"`. `"auto"`
   * starts from the kind of device, and then follows the frame time. The default is `"medium"`.
   */
  quality?: Quality | "auto";
  /** How far from the camera there is ground, in metres, from 100 to 300,000. The default is the camera's `maxZ`. */
  viewDistance?: number;
  /**
   * How far around each camera the ground has colliders, in metres, from 0 to 1,000. With 0 the terrain makes no
   * colliders at all. The default is 96.
   */
  colliderRadius?: number;
  /**
   * The time that the terrain aims to take of each frame at 60 Hz, in milliseconds, from 0.1 to 100. It takes more when
   * frames are longer, or when the view is far from complete. The default is 1.
   */
  frameBudget?: number;
}

export const viewDistanceSchema = v.optional(numberIn(100, MAX_VIEW_DISTANCE));

const schema = only({
  ...Object.fromEntries(WORLD_OPTION_NAMES.map((name) => [name, v.optional(v.unknown())])),
  ...lookEntries,
  ...sceneEntries,
  sky: skySchema,
  draw: v.optional(flag, true),
  physics: v.optional(physicsSchema, {}),
  world: v.optional(v.unknown()),
  quality: v.optional(qualitySettingSchema, "medium"),
  viewDistance: viewDistanceSchema,
  colliderRadius: v.optional(numberIn(0, 1000), 96),
  frameBudget: v.optional(numberIn(0.1, 100), 1),
});

export interface TerrainSettings extends Required<MeshOptions> {
  draw: boolean;
  physics: PhysicsOptions;
  sky?: boolean | SkyOptions;
  quality: Quality | "auto";
  viewDistance?: number;
  colliderRadius: number;
  frameBudget: number;
  look: LookOptions;
}

/** Checks the plugin's own options, and separates them from the world's. */
export function splitOptions(options: Input<TerrainOptions>): [TerrainSettings, WorldOptions] {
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
