import { BIOMES } from "../coarse/biome-table.js";
import { classifyBiome } from "../coarse/biomes.js";
import { WADING_DEPTH } from "../coarse/landforms/island/report.js";
import { SEA } from "../detail/water.js";
import { valueNoise } from "../math/hash.js";
import { length2, levelOf } from "../math/portable.js";
import type { Ground } from "./ground.js";
import { type ScatterObject, scatterIn } from "./scatter.js";
import { habitatAt, RIVER_SPILL } from "./surface.js";

export const FLOORS = ["deep-water", "shallow-water", "sand", "grass", "dirt", "mountain"] as const;
export const TILE_OBJECTS = ["none", "bush", "small-rock", "large-rock", "boulder", "tree"] as const;
/** What a tile's ground is. */
export type TileFloor = (typeof FLOORS)[number];
/** What stands on a tile. */
export type TileObject = (typeof TILE_OBJECTS)[number];

/** Rise over run: 45°. */
const STEEPEST_WALK = 1;
/** Grass gives way on steeper ground, and on fewer metres of soil. */
const STEEPEST_GRASS = 0.5;
const THINNEST_TURF = 0.3;
/** Metres across the bare patches of land that is only partly grassed. */
const PATCH_SIZE = 45;
/** Metres above the ground. */
const LARGE_ROCK = 0.6;
const BOULDER = 1.4;

export interface TileBlock {
  /** Metres, and multiples of `spacing`. */
  x: number;
  z: number;
  spacing: number;
  count: number;
  mountainHeight: number;
}

export interface TileLayers {
  floors: Uint8Array;
  objects: Uint8Array;
  walkable: Uint8Array;
}

function objectName({ kind, height }: ScatterObject): TileObject {
  if (kind === "rock") return height >= BOULDER ? "boulder" : height >= LARGE_ROCK ? "large-rock" : "small-rock";
  return kind === "bush" ? "bush" : "tree";
}

/** Where two objects share a tile, the later in `TILE_OBJECTS` names it. */
function placeObjects(ground: Ground, { x, z, spacing, count }: TileBlock, { objects, walkable }: TileLayers): void {
  for (const object of scatterIn(ground, x, z, x + count * spacing, z + count * spacing)) {
    const i = Math.floor((object.position.z - z) / spacing) * count + Math.floor((object.position.x - x) / spacing);
    objects[i] = Math.max(objects[i], TILE_OBJECTS.indexOf(objectName(object)));
    // On a large tile there is room to walk around it.
    if (object.solidRadius > 0 && spacing <= Math.max(2, 4 * object.solidRadius)) walkable[i] = 0;
  }
}

function classifyTiles(ground: Ground, block: TileBlock): TileLayers {
  const { x, z, spacing, count, mountainHeight } = block;
  const { coarse } = ground.generator;
  const side = count + 1;
  const region = { level: levelOf(spacing), column: x / spacing, row: z / spacing, side };
  const { height, soil } = ground.window(region, ["height", "soil"]);
  const water = ground.generator.water(x + spacing / 2, z + spacing / 2, spacing, count, RIVER_SPILL);
  const [floors, objects, walkable] = [0, 1, 2].map(() => new Uint8Array(count * count));
  for (let i = 0; i < floors.length; i++) {
    const row = Math.floor(i / count);
    const [middleX, middleZ] = [x + ((i % count) + 0.5) * spacing, z + (row + 0.5) * spacing];
    const corner = i + row;
    const [southEast, northWest] = [height[corner + 1], height[corner + side]];
    // The middle of a cell lies on the diagonal that its two triangles share.
    const level = (southEast + northWest) / 2;
    const slope = length2(height[corner + side + 1] - height[corner], southEast - northWest) / (Math.SQRT2 * spacing);
    const depth = water.level[i] - level;
    let floor: TileFloor;
    if (depth > 0) floor = depth > WADING_DEPTH ? "deep-water" : "shallow-water";
    else if (level > mountainHeight) floor = "mountain";
    else {
      const biome = classifyBiome(habitatAt(coarse, middleX, middleZ, level, slope, water, i), coarse.settings.climate);
      const bareness = 0.5 + 0.5 * valueNoise(0, middleX / PATCH_SIZE, middleZ / PATCH_SIZE);
      const isTurf = slope < STEEPEST_GRASS && soil[corner] > THINNEST_TURF && BIOMES[biome].grass > bareness;
      floor = biome === "beach" && water.kind[i] === SEA ? "sand" : isTurf ? "grass" : "dirt";
    }
    floors[i] = FLOORS.indexOf(floor);
    walkable[i] = floor !== "deep-water" && floor !== "mountain" && slope <= STEEPEST_WALK ? 1 : 0;
  }
  placeObjects(ground, block, { floors, objects, walkable });
  return { floors, objects, walkable };
}

export const ISLAND_JOBS = { "island-tiles": classifyTiles };
