// Which model draws an object, and in what colour.
import type { Cover } from "../ecology/cover.js";
import { isTreeKind } from "../ecology/kinds.js";
import type { Placed } from "../ecology/scatter.js";
import type { Form } from "../ecology/tables.js";
import type { Ground } from "../ground/ground.js";
import { hashUnit } from "../math/hash.js";
import { lerp } from "../math/portable.js";
import { signAt } from "../queries/underground.js";
import { isStone } from "./layout.js";

/** How far each form leans with the slope. Trees stand upright, and the rest lean a little. */
const LEANS: Partial<Record<Form, number>> = { stone: 1, block: 1, log: 1, heather: 1, reeds: 0, beech: 0, spruce: 0 };

/** Which models the renderer draws each species with. */
export interface ModelIndices {
  /** Model indices by species. Built-in models go from young to old, and custom ones are picked at random. */
  ofSpecies: number[][];
  /** By model: a custom model's width divided by its height, or 0 for a built-in one, which is stretched to fit. */
  aspects: number[];
}

/** A scatter object, standing on a chunk's mesh. */
export interface ChunkObject extends Pick<Placed, "kind" | "x" | "z" | "turn" | "height" | "width"> {
  y: number;
  model: number;
  lean: number;
  /** For a plant, a factor on its colours, where 0.5 changes nothing. For a stone, its sRGB colour. */
  tint: readonly number[];
}

/** Added to an object's age before a model is picked, so that most trees in a wood are full-grown. */
const AGE_BIAS = 0.15;
const UNTINTED = [0.5, 0.5, 0.5];

function plantTint({ x, z, kind }: Placed, cover: Cover): number[] {
  const jitter = (k: number): number => hashUnit(k, Math.floor(x), Math.floor(z)) - 0.5;
  const dry = (kind === "bush" ? 0.5 : 0.3) * (1 - cover.lushness);
  const warmth = 0.12 * cover.hue + (kind === "conifer" ? 0.14 : 0.26) * jitter(0) + 0.3 * dry;
  const light = 0.48 + 0.2 * jitter(1) + 0.06 * cover.hue;
  return [light * (1 + 1.3 * warmth), light * (1 + 0.2 * warmth), light * (1 + 1.1 * dry - warmth)];
}

function rockTint(ground: Ground, { x, z, size }: Placed, y: number): number[] {
  const { strata, tables } = ground.generator;
  const { color } = tables.rocks[tables.rockNames[strata.sample(x, y, z)]];
  const sign = size === "pebble" || size === "small" ? signAt(ground, x, y, z) : null;
  return color.map((byte, k) => (sign ? lerp(byte, tables.ores[sign.ore].color[k], 0.8) : byte) / 255);
}

/** `y` is the height of its foot. The generator's cover must have been sampled at its place. */
export function lookOf(ground: Ground, placed: Placed, y: number, models?: ModelIndices): ChunkObject {
  const { scatter, cover } = ground.generator;
  const { kind, x, z, turn, height, age } = placed;
  const { form } = scatter.species[placed.species];
  const choices = models?.ofSpecies[placed.species] ?? [0];
  const isCustom = Boolean(models?.aspects[choices[0]]);
  const model = choices[Math.floor(choices.length * (isCustom ? (turn * 97) % 1 : Math.min(age + AGE_BIAS, 0.99)))];
  const tint = isCustom ? UNTINTED : isStone(form) ? rockTint(ground, placed, y) : plantTint(placed, cover);
  const width = isCustom && models ? height * models.aspects[model] : placed.width;
  return { kind, x, y, z, turn, height, width, model, tint, lean: isTreeKind(kind) ? 0 : (LEANS[form] ?? 0.7) };
}
