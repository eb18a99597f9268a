// The colours of the ground cover. No query reads them, so they may change under any generator version.
import { BiomeBlend } from "../ecology/biome-blend.js";
import type { Biomes } from "../ecology/biomes.js";
import type { Cover } from "../ecology/cover.js";
import { lerp, smoothstep } from "../math/portable.js";
import type { Bitmap } from "./bitmap.js";

/** sRGB, from 0 to 255. */
const STRAW = [152, 136, 94];
const MEADOW = [98, 120, 60];
const MOOR = [122, 118, 76];

const blends = new WeakMap<Biomes, BiomeBlend>();

/**
 * The biomes' colours, for `paintGrassColor`. They are cached for each world, as they take a few milliseconds to make.
 */
export function biomeColors(biomes: Biomes): BiomeBlend {
  const blend = blends.get(biomes) ?? new BiomeBlend(biomes, ({ color }) => color);
  blends.set(biomes, blend);
  return blend;
}

/** Writes red, green and blue for the place that `cover` last sampled. */
export function paintGrassColor({ texels }: Bitmap, at: number, cover: Cover, colors: BiomeBlend): void {
  colors.temperature = cover.biome.temperature;
  colors.rainfall = cover.biome.rainfall;
  colors.elevation = cover.biome.elevation;
  colors.blend();
  for (let k = 0; k < 3; k++) {
    const byClimate = lerp(MOOR[k], lerp(STRAW[k], MEADOW[k], cover.lushness), smoothstep(-4, 4, cover.temperature));
    const natural = lerp(byClimate, colors.values[k], 0.25 * (1 - cover.snow));
    texels[at + k] = cover.placed ? lerp(natural, cover.placed.color[k], cover.placedShare) : natural;
  }
}

/** How wet, and so how dark, the ground is, from 0 to 1. */
export function wetnessOf({ beachTop, aboveWater, shore, gully, lushness }: Cover): number {
  return Math.max(smoothstep(0.25 * beachTop + 0.15, 0.05, aboveWater) * shore, 0.3 * gully * lushness);
}
