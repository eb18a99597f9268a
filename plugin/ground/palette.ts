import { GRAINS, UV_WRAP, type WorldAccess } from "../../src/adapter.js";
import type { LayerTextures } from "../common/look-options.js";

/** The slice of the built-in textures that holds the noise. */
export const NOISE_SLICE = `${GRAINS.length}.`;

/** For each built-in texture: the metres after which it repeats, its bump strength, and its colour contrast. */
// biome-ignore format: a table
const GRAIN_SETTINGS: Record<(typeof GRAINS)[number], { size: number; bump: number; contrast: number }> = {
  grass:   { size: 1.83, bump: 0.5,  contrast: 0.8 },
  dirt:    { size: 2.18, bump: 0.8,  contrast: 0.85 },
  gravel:  { size: 3.1,  bump: 1.2,  contrast: 1.15 },
  sand:    { size: 2.93, bump: 1.1,  contrast: 0.28 },
  snow:    { size: 7.9,  bump: 0.25, contrast: 0.02 },
  leaves:  { size: 1.9,  bump: 0.9,  contrast: 1.5 },
  needles: { size: 1.5,  bump: 0.7,  contrast: 1.2 },
  cobbles: { size: 2.4,  bump: 1.2,  contrast: 1.1 },
};
const ROCK_SIZE = 4;

/** A world's layers as the ground shader sees them: by index, each with its texture. */
export class Palette {
  /** The layers that have custom textures, in the order of their slices. */
  readonly custom: (LayerTextures & { name: string; color: readonly number[] })[];
  /**
   * Four floats for each layer: its slice, its repeats per metre, its bump strength and its colour contrast. The
   * contrast is -1 if the slice is custom.
   */
  readonly textures: number[];
  private readonly layers: WorldAccess["layers"];

  constructor(layers: WorldAccess["layers"], given: Partial<Record<string, LayerTextures>>) {
    this.layers = layers;
    this.custom = layers.names.flatMap((name) =>
      given[name] ? [{ ...given[name], name, color: layers.rows[name].color }] : [],
    );
    this.textures = layers.names.flatMap((name) => this.textureOf(name));
  }

  /** Whether any layer other than rock has a custom texture. */
  get hasCustomLayers(): boolean {
    return this.custom.some(({ name }) => name !== "rock");
  }

  get hasSpecular(): boolean {
    return this.custom.some(({ roughness }) => roughness);
  }

  /** The first of a layer's two slices in the custom texture array, or -1. */
  customSliceOf(name: string): number {
    const index = this.custom.findIndex((layer) => layer.name === name);
    return index < 0 ? -1 : 2 * index;
  }

  /** Rounded so that a whole number of repeats fits into `UV_WRAP`. */
  repeatsPerMetre(name: string): number {
    const natural = name === "rock" ? ROCK_SIZE : GRAIN_SETTINGS[this.rowOf(name).grain].size;
    return Math.round(UV_WRAP / (this.custom.find((layer) => layer.name === name)?.size ?? natural)) / UV_WRAP;
  }

  private textureOf(name: string): number[] {
    // Rock has a shader of its own.
    if (name === "rock") return [0, 0, 0, 0];
    const { grain } = this.rowOf(name);
    const { bump, contrast } = GRAIN_SETTINGS[grain];
    const customSlice = this.customSliceOf(name);
    const repeats = this.repeatsPerMetre(name);
    return customSlice < 0 ? [GRAINS.indexOf(grain), repeats, bump, contrast] : [customSlice, repeats, 1, -1];
  }

  private rowOf(name: string): WorldAccess["layers"]["rows"][string] {
    return this.layers.rows[name] ?? this.layers.rows.dirt;
  }
}
