import type { Cover } from "../ecology/cover.js";
import { type Placed, placeLayer, SCATTER_KINDS, TREE_KINDS } from "../ecology/scatter.js";
import type { Site } from "../ecology/site.js";
import { boxOf } from "../ground/footprint.js";
import type { Ground } from "../ground/ground.js";
import { clearingIn } from "../ground/markings.js";
import { hashUnit } from "../math/hash.js";
import { bell, cosTurns, length2, lerp, sinTurns } from "../math/portable.js";
import { stillStands } from "../queries/scatter.js";
import { signAt } from "../queries/underground.js";
import {
  type Bitmap,
  LAST_FULL_LEVEL,
  LAST_MESH_LEVEL,
  MAPS,
  OBJECT,
  OBJECT_FLOATS,
  packHeight,
  put,
  putWhole,
  TALLEST_TREE,
  texelOf,
  TEXELS_A_TREE,
  TREE_ROW,
} from "./layout.js";

/** Metres across the smallest rock that a chunk above level 0 carries. */
const LEAST_FAR_ROCK = 0.6;

/** The radius of an object's shade, as a share of its width. */
const SHADE_SPREAD = 0.75;

/** A placed object, standing on a chunk's own mesh. */
export interface Standing extends Placed {
  y: number;
  /** For a plant, a factor on its colours, of which 0.5 changes nothing; for a rock, its sRGB colour. */
  tint: readonly number[];
}

function plantTint({ x, z, kind }: Placed, cover: Cover): number[] {
  const own = (k: number): number => hashUnit(k, Math.floor(x), Math.floor(z)) - 0.5;
  const dry = kind === "bush" ? 1 - cover.lushness : 0.3 * (1 - cover.lushness);
  const warmth = 0.14 * cover.hue + (kind === "conifer" ? 0.14 : 0.36) * own(0) + 0.3 * dry;
  const light = 0.48 + 0.26 * own(1) + 0.07 * cover.hue;
  return [light * (1 + 1.3 * warmth), light * (1 + 0.2 * warmth), light * (1 + 1.1 * dry - warmth)];
}

function rockTint(ground: Ground, { x, z, size }: Placed, y: number): number[] {
  const { strata, tables } = ground.generator;
  const { color } = tables.rocks[tables.rockNames[strata.sample(x, y, z)]];
  const sign = size === "pebble" || size === "small" ? signAt(ground, x, y, z) : null;
  return color.map((byte, k) => (sign ? lerp(byte, tables.ores[sign.ore].color[k], 0.8) : byte) / 255);
}

/** The objects that a chunk draws. `rules` is the unedited ground that places them, and `site` the chunk's own. */
export function standObjects(ground: Ground, rules: Site, site: Site, cover: Cover): Standing[] {
  const objects: Standing[] = [];
  const isCleared = clearingIn(
    ground.built.features,
    boxOf({ x: site.left, z: site.bottom, spacing: site.cell, side: site.cells + 1 }),
  );
  const stride = 1 << Math.max(site.level - LAST_FULL_LEVEL, 0);
  for (const layer of ground.generator.scatter) {
    if (site.level > LAST_MESH_LEVEL && !layer.holdsTrees) continue;
    for (const placed of placeLayer(layer, rules, cover, stride)) {
      if (
        (site.level > 0 && placed.size && placed.width < LEAST_FAR_ROCK) ||
        !stillStands(ground, placed) ||
        isCleared(placed)
      )
        continue;
      const y = site.heightAt(placed.x, placed.z);
      const tint = placed.size ? rockTint(ground, placed, y) : plantTint(placed, cover);
      objects.push(Object.assign(placed, { y, tint }));
    }
  }
  return objects;
}

export const isTree = ({ kind }: Placed): boolean => SCATTER_KINDS.indexOf(kind) < TREE_KINDS.length;

/** Writes trees into a bitmap, for the shader that draws them as pictures. */
export function packTrees(bitmap: Bitmap, trees: Standing[], site: Site): void {
  const steps = 65535 / (site.cells * site.cell);
  for (let k = 0; k < trees.length; k++) {
    const { x, y, z, kind, height, width, tint } = trees[k];
    const at = 4 * (TREE_ROW * bitmap.width + k * TEXELS_A_TREE);
    const north = Math.round((z - site.bottom) * steps);
    putWhole(bitmap, at, Math.round((x - site.left) * steps) * 256 + (north >> 8), north & 255);
    // The kind takes two bits, and leaves six for the width in fortieths of the height.
    putWhole(
      bitmap,
      at + 4,
      packHeight(y),
      Math.min(Math.round((40 * width) / height), 63) * 4 + SCATTER_KINDS.indexOf(kind),
    );
    put(bitmap, at + 8, tint[0], tint[1], tint[2], height / TALLEST_TREE);
  }
}

/** Darkens the ground under each crown, which roots trees that are too far off to cast shadows. */
export function paintShade(bitmap: Bitmap, objects: Standing[], { left, bottom, cell, cells }: Site): void {
  for (const { x, z, width } of objects) {
    const [east, north] = [(x - left) / cell, (z - bottom) / cell];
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

/** Lists objects for drawing as meshes. The bitmap must hold its skyline already. */
export function packObjects(bitmap: Bitmap, objects: Standing[], site: Site): Float32Array {
  const floats = new Float32Array(objects.length * OBJECT_FLOATS);
  for (let k = 0; k < objects.length; k++) packObject(floats, k * OBJECT_FLOATS, objects[k], bitmap, site);
  return floats;
}

function packObject(floats: Float32Array, at: number, object: Standing, bitmap: Bitmap, site: Site): void {
  const { x, y, z, kind, height, width, turn, tint, size } = object;
  const column = Math.round((x - site.left) / (2 * site.cell));
  const row = Math.round((z - site.bottom) / (2 * site.cell));
  const i = site.nearest(x, z);
  // Rocks lie along the slope, bushes lean a little with it, and trees stand upright.
  const lean = size ? 1 : kind === "bush" ? 0.7 : 0;
  floats[at + OBJECT.x] = x - site.left;
  floats[at + OBJECT.y] = y;
  floats[at + OBJECT.z] = z - site.bottom;
  floats[at + OBJECT.height] = height;
  floats[at + OBJECT.width] = width;
  floats[at + OBJECT.cosYaw] = cosTurns(turn);
  floats[at + OBJECT.sinYaw] = sinTurns(turn);
  floats[at + OBJECT.kind] = SCATTER_KINDS.indexOf(kind);
  floats.set(tint, at + OBJECT.tint);
  floats[at + OBJECT.riseEast] = lean * site.riseEast(i);
  floats[at + OBJECT.riseNorth] = lean * site.riseNorth(i);
  for (let way = 0; way < 4; way++)
    floats[at + OBJECT.skyline + way] =
      bitmap.texels[texelOf(bitmap, MAPS.skylineNorth, column, row) + way] * 256 +
      bitmap.texels[texelOf(bitmap, MAPS.skylineSouth, column, row) + way];
}
