import { BASE_LAYERS, type BaseLayer, GRAINS, type WorldAccess } from "../../src/adapter.js";
import { float } from "../common/dialect.js";
import type { LayerTextures } from "../common/look-options.js";
import { UV_WRAP } from "../common/shader.js";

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

const linear = (byte: number): number => (byte / 255) ** 2.2;
const vec4 = (values: number[]): string => `vec4(${values.map((value) => float(Number(value.toFixed(5)))).join(", ")})`;

/** Generates a shader function that returns one of `values` by its index, with a binary search. */
function lookUp(name: string, values: readonly string[]): string {
  const between = (first: number, end: number): string => {
    const middle = (first + end) >> 1;
    return middle === first
      ? `return ${values[first]};`
      : `if (layer < ${middle - 0.5}) { ${between(first, middle)} } ${between(middle, end)}`;
  };
  return `vec4 ${name}(float layer) { ${between(0, values.length)} }\n`;
}

/** A world's layers as the ground shader sees them: by index, each with its colour and its texture. */
export class Palette {
  /** The layers that have custom textures, in the order of their slices. */
  readonly custom: (LayerTextures & { name: string; color: readonly number[] })[];
  private readonly layers: WorldAccess["layers"];

  constructor(layers: WorldAccess["layers"], given: Partial<Record<string, LayerTextures>>) {
    this.layers = layers;
    this.custom = layers.names.flatMap((name) =>
      given[name] ? [{ ...given[name], name, color: layers.rows[name].color }] : [],
    );
  }

  get overlays(): readonly { name: string }[] {
    return this.layers.overlays;
  }

  get hasSpecular(): boolean {
    return this.custom.some(({ roughness }) => roughness);
  }

  /** The layer to draw for a name. A layer that the game has removed is drawn as dirt. */
  drawnFor(name: string): string {
    return name in this.layers.rows ? name : "dirt";
  }

  indexOf(name: string): string {
    return float(this.layers.names.indexOf(this.drawnFor(name)));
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

  /**
   * A layer's colour and contrast. The shader colours the base layers by climate, so theirs is a factor on that colour.
   */
  colorOf(name: string): string {
    const { color, grain } = this.rowOf(name);
    const base = name in BASE_LAYERS && name !== "snow" ? BASE_LAYERS[name as BaseLayer].color : [255, 255, 255];
    return vec4([...color.map((byte, k) => linear(byte) / linear(base[k])), GRAIN_SETTINGS[grain].contrast]);
  }

  /**
   * Two shader functions of a layer's index. `colorOf` is as above. `textureOf` gives the slice, the repeats per metre,
   * the bump strength, and 1 if the slice is custom.
   */
  get functions(): string {
    const { names } = this.layers;
    const colors = names.map((name) => this.colorOf(name));
    const textures = names.map((name) => {
      const { grain } = this.rowOf(name);
      const customSlice = this.customSliceOf(name);
      const [slice, bump] = customSlice < 0 ? [GRAINS.indexOf(grain), GRAIN_SETTINGS[grain].bump] : [customSlice, 1];
      return `vec4(${[slice, this.repeatsPerMetre(name), bump, Number(customSlice >= 0)].map(float).join(", ")})`;
    });
    return lookUp("colorOf", colors) + lookUp("textureOf", textures);
  }

  private rowOf(name: string): WorldAccess["layers"]["rows"][string] {
    return this.layers.rows[name] ?? this.layers.rows.dirt;
  }
}
