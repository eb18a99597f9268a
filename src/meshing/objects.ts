import type { Cover } from "../ecology/cover.js";
import { isTreeKind } from "../ecology/kinds.js";
import type { Placed } from "../ecology/scatter.js";
import type { Form } from "../ecology/tables.js";
import { placeOn } from "../queries/surface.js";
import type { Site } from "../ecology/site.js";
import { boxOf } from "../ground/footprint.js";
import type { Ground } from "../ground/ground.js";
import { clearingIn } from "../ground/markings.js";
import { hashUnit } from "../math/hash.js";
import { bell, cosTurns, length2, lerp, sinTurns } from "../math/portable.js";
import { stillStands } from "../queries/scatter.js";
import { signAt } from "../queries/underground.js";
import {
  LAST_FULL_LEVEL,
  LAST_MESH_LEVEL,
  LAST_CAVE_LEVEL,
  MAPS,
  OBJECT,
  OBJECT_FLOATS,
  packHeight,
  MAX_TREE_HEIGHT,
  TEXELS_PER_TREE,
  isStone,
  MAX_TREES,
  MAX_TREE_ASPECT,
} from "./layout.js";
import { type Bitmap, putRgba, putUint24, texelOf } from "./bitmap.js";

/** Bushes and rocks this many metres high, or three times as wide, get the full mesh range. Smaller ones get less. */
const FULL_RANGE_HEIGHT = 1.7;
/** Chunks above level 0 leave out objects whose range is a smaller fraction of the mesh range than this. */
const MIN_COARSE_RANGE = 0.45;
/** The radius of an object's shade, as a fraction of its width. */
const SHADE_SPREAD = 0.75;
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

const rangeOf = ({ height, width }: Pick<Placed, "height" | "width">): number =>
  Math.min(Math.sqrt(Math.max(height, width / 3) / FULL_RANGE_HEIGHT) * Math.min(0.45 + height / 2, 1), 1);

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

/**
 * Lists the objects that a chunk draws. The unedited ground decides where they grow, and `site` gives their heights.
 */
export function placeObjects(ground: Ground, uneditedSite: Site, site: Site, models?: ModelIndices): ChunkObject[] {
  const { scatter, cover } = ground.generator;
  const { level } = site;
  const objects: ChunkObject[] = [];
  const isCleared = clearingIn(
    ground.built.features,
    boxOf({ x: site.left, z: site.bottom, spacing: site.cell, side: site.cells + 1 }),
  );
  const place = placeOn(ground, uneditedSite);
  for (const scatterer of scatter.scatterers) {
    const { holdsTrees, most: max } = scatterer;
    const isTooSmall = (size: typeof max): boolean => !holdsTrees && level > 0 && rangeOf(size) < MIN_COARSE_RANGE;
    if ((level > LAST_MESH_LEVEL && !holdsTrees) || isTooSmall(max)) continue;
    for (const placed of scatterer.scatter(place, 1 << Math.max(level - LAST_FULL_LEVEL, 0))) {
      if (isTooSmall(placed) || isCleared(placed)) continue;
      const y = site.heightAt(placed.x, placed.z);
      if (!stillStands(ground, placed, { x: placed.x, y, z: placed.z }, level <= LAST_CAVE_LEVEL)) continue;
      const { form } = scatter.species[placed.species];
      const choices = models?.ofSpecies[placed.species] ?? [0];
      const isCustom = Boolean(models?.aspects[choices[0]]);
      const model =
        choices[
          Math.floor(choices.length * (isCustom ? (placed.turn * 97) % 1 : Math.min(placed.age + AGE_BIAS, 0.99)))
        ];
      const tint = isCustom ? UNTINTED : isStone(form) ? rockTint(ground, placed, y) : plantTint(placed, cover);
      const width = isCustom && models ? placed.height * models.aspects[model] : placed.width;
      const { kind, x, z, turn, height } = placed;
      objects.push({ kind, x, y, z, turn, height, width, model, tint, lean: holdsTrees ? 0 : (LEANS[form] ?? 0.7) });
    }
  }
  return objects;
}

export function farTreesOf(objects: ChunkObject[]): ChunkObject[] {
  const trees = objects.filter(({ kind }) => isTreeKind(kind));
  const step = trees.length / MAX_TREES;
  return step > 1 ? Array.from({ length: MAX_TREES }, (_, k) => trees[Math.floor(k * step)]) : trees;
}

/** Packs trees into a bitmap from `row` on, for the impostor shader. */
export function packTrees(bitmap: Bitmap, row: number, trees: ChunkObject[], site: Site): void {
  const steps = 4095 / (site.cells * site.cell);
  for (let k = 0; k < trees.length; k++) {
    const { x, y, z, model, height, width, tint } = trees[k];
    const at = 4 * (row * bitmap.width + k * TEXELS_PER_TREE);
    putUint24(bitmap, at, Math.round((x - site.left) * steps) * 4096 + Math.round((z - site.bottom) * steps), model);
    putUint24(bitmap, at + 4, packHeight(y), 255 * Math.sqrt(width / height / MAX_TREE_ASPECT));
    putRgba(bitmap, at + 8, tint[0], tint[1], tint[2], Math.sqrt(height / MAX_TREE_HEIGHT));
  }
}

/** Darkens the ground under each crown, so that trees too far away to cast shadows do not seem to float. */
export function paintShade(bitmap: Bitmap, objects: ChunkObject[], { left, bottom, cell, cells }: Site): void {
  for (const { x, z, height, width: breadth } of objects) {
    const width = Math.min(breadth, 2 * height);
    const east = (x - left) / cell;
    const north = (z - bottom) / cell;
    // The next chunk knows nothing of this object, so the shade must fade out before the edge.
    const room = Math.min(east, north, cells - east, cells - north);
    const radius = Math.max(Math.min((SHADE_SPREAD * width) / cell, room), 1);
    const strength = 230 * Math.min((SHADE_SPREAD * width) / cell, 1);
    for (let row = Math.max(Math.ceil(north - radius), 0); row <= Math.min(north + radius, cells); row++) {
      for (let column = Math.max(Math.ceil(east - radius), 0); column <= Math.min(east + radius, cells); column++)
        bitmap.texels[texelOf(bitmap, MAPS.height, column, row) + 3] +=
          strength * bell(length2(column - east, row - north) / radius);
    }
  }
}

/** Packs the objects that are drawn as meshes. The bitmap must already hold its skyline maps. */
export function packObjects(bitmap: Bitmap, objects: ChunkObject[], site: Site): Float32Array {
  const floats = new Float32Array(objects.length * OBJECT_FLOATS);
  for (let k = 0; k < objects.length; k++) packObject(floats, k * OBJECT_FLOATS, objects[k], bitmap, site);
  return floats;
}

function packObject(floats: Float32Array, at: number, object: ChunkObject, bitmap: Bitmap, site: Site): void {
  const { x, y, z, kind, height, width, turn, tint, model, lean } = object;
  const column = Math.round((x - site.left) / (2 * site.cell));
  const row = Math.round((z - site.bottom) / (2 * site.cell));
  const i = site.nearest(x, z);
  floats[at + OBJECT.x] = x - site.left;
  floats[at + OBJECT.y] = y;
  floats[at + OBJECT.z] = z - site.bottom;
  floats[at + OBJECT.height] = height;
  floats[at + OBJECT.width] = width;
  floats[at + OBJECT.cosYaw] = cosTurns(turn);
  floats[at + OBJECT.sinYaw] = sinTurns(turn);
  floats[at + OBJECT.model] = model;
  floats[at + OBJECT.range] = isTreeKind(kind) ? 0 : rangeOf(object);
  floats.set(tint, at + OBJECT.tint);
  floats[at + OBJECT.riseEast] = lean * site.riseEast(i);
  floats[at + OBJECT.riseNorth] = lean * site.riseNorth(i);
  for (let direction = 0; direction < 4; direction++)
    floats[at + OBJECT.skyline + direction] =
      bitmap.texels[texelOf(bitmap, MAPS.skylineNorth, column, row) + direction] * 256 +
      bitmap.texels[texelOf(bitmap, MAPS.skylineSouth, column, row) + direction];
}
