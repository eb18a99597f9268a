import { isTreeKind } from "../ecology/kinds.js";
import type { Placed } from "../ecology/scatter.js";
import { placedAs } from "../ecology/species-scatter.js";
import { placeOn } from "../queries/surface.js";
import type { Site } from "../ecology/site.js";
import { type Box, grown, squareOf } from "../ground/area.js";
import type { Ground } from "../ground/ground.js";
import { clearingIn } from "../ground/markings.js";
import { hashUnit } from "../math/hash.js";
import { bell, cosTurns, length2, sinTurns } from "../math/portable.js";
import { plantedStands, stillStands } from "../queries/scatter.js";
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
  MAX_TREES,
  MAX_TREE_ASPECT,
} from "./layout.js";
import { type Bitmap, putRgba, putUint24, texelOf } from "./bitmap.js";
import { type ChunkObject, lookOf, type ModelIndices } from "./object-look.js";

/** Bushes and rocks this many metres high, or three times as wide, get the full mesh range. Smaller ones get less. */
const FULL_RANGE_HEIGHT = 1.7;
/** Chunks above level 0 leave out objects whose range is a smaller fraction of the mesh range than this. */
const MIN_COARSE_RANGE = 0.45;
/** The share of the ground that crowns cover in a wood of full density. */
const FULL_WOOD = 0.55;
/** The radius of an object's shade, as a fraction of its width. */
const SHADE_SPREAD = 0.75;

const rangeOf = ({ height, width }: Pick<Placed, "height" | "width">): number =>
  Math.min(Math.sqrt(Math.max(height, width / 3) / FULL_RANGE_HEIGHT) * Math.min(0.45 + height / 2, 1), 1);

const boxOfSite = ({ left, bottom, cell, cells }: Site): Box => squareOf({ x: left, z: bottom }, cell * cells);

/** Whether a chunk at a level leaves out a bush or a rock of some size. */
const isTooSmall = (size: Pick<Placed, "height" | "width">, level: number): boolean =>
  level > LAST_MESH_LEVEL || (level > 0 && rangeOf(size) < MIN_COARSE_RANGE);

/**
 * Lists the objects that a chunk draws. The unedited ground decides where they grow, and `site` gives their heights.
 */
export function placeObjects(ground: Ground, uneditedSite: Site, site: Site, models?: ModelIndices): ChunkObject[] {
  const { scatter } = ground.generator;
  const { level } = site;
  const stride = 1 << Math.max(level - LAST_FULL_LEVEL, 0);
  const objects: ChunkObject[] = [];
  const isCleared = clearingIn(ground.built.features, boxOfSite(site));
  const place = placeOn(ground, uneditedSite);
  for (const scatterer of scatter.scatterers) {
    const { holdsTrees, most } = scatterer;
    if (!holdsTrees && isTooSmall(most, level)) continue;
    for (const placed of scatterer.scatter(place, stride)) {
      if ((!holdsTrees && isTooSmall(placed, level)) || isCleared(placed)) continue;
      const y = site.heightAt(placed.x, placed.z);
      if (stillStands(ground, placed, { x: placed.x, y, z: placed.z }, level <= LAST_CAVE_LEVEL))
        objects.push(lookOf(ground, placed, y, models));
    }
  }
  for (const planted of ground.edits.planted.objectsIn(boxOfSite(site))) {
    const { x, z, isOnLand, footing } = planted;
    // Far trees are drawn wider, so as few of these are kept as of the generated ones.
    if (hashUnit(1, Math.floor(x), Math.floor(z)) * stride * stride >= 1 || !plantedStands(ground, planted)) continue;
    const placed = placedAs(scatter, planted);
    if (!isTreeKind(placed.kind) && isTooSmall(placed, level)) continue;
    place.moveTo(x, z);
    place.readCover();
    objects.push(lookOf(ground, placed, isOnLand ? site.heightAt(x, z) : footing, models));
  }
  return objects;
}

/** Adds the crowns of planted trees to the map of woods, which colours the ground where trees are too far to draw. */
export function paintPlantedWoods(bitmap: Bitmap, ground: Ground, site: Site): void {
  const { cell, cells, side, memory } = site;
  const planted = ground.edits.planted.objectsIn(grown(boxOfSite(site), cell / 2));
  if (planted.length === 0) return;
  const crowns = memory.floats(side * side);
  for (const object of planted) {
    const { kind, width } = placedAs(ground.generator.scatter, object);
    if (isTreeKind(kind) && plantedStands(ground, object))
      crowns[site.nearest(object.x, object.z)] += (Math.PI / 4) * (width / cell) * (width / cell);
  }
  for (let row = 0; row <= cells; row++)
    for (let column = 0; column <= cells; column++) {
      const at = texelOf(bitmap, MAPS.vegetation, column, row);
      bitmap.texels[at] = Math.min(bitmap.texels[at] + (255 * crowns[site.index(column, row)]) / FULL_WOOD, 255);
    }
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
