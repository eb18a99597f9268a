import { WADING_DEPTH } from "../coarse/landforms/island/report.js";
import { Site } from "../ecology/site.js";
import type { Ground } from "../ground/ground.js";
import { paintAt } from "../ground/markings.js";
import { length2, levelOf } from "../math/portable.js";
import { scatterIn, type ScatterObject } from "./scatter.js";
import { playersPaintAt, RIVER_SPILL } from "./surface.js";
import { FLOORS, TILE_OBJECTS, type TileFloor, type TileObject } from "./tile-names.js";

/** Rise over run: 45°. */
const STEEPEST_WALK = 1;
/** A tile on ground steeper than this, as rise over run, is not grass. */
const STEEPEST_GRASS = 0.6;
/** Nor is a tile under denser tree cover than this. */
const DENSE_WOOD = 0.95;
/** Metres a side of the largest tiles that name objects. A larger one would hold several. */
const LARGEST_OBJECT_TILE = 2;
/** The height in metres from which a rock counts as large. */
const LARGE_ROCK = 0.6;
/** The height in metres from which a rock counts as a boulder. */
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
function placeObjects(
  ground: Ground,
  { x, z, spacing, count }: TileBlock,
  { floors, objects, walkable }: TileLayers,
): void {
  for (const object of scatterIn(ground, x, z, x + count * spacing, z + count * spacing)) {
    const i = Math.floor((object.position.z - z) / spacing) * count + Math.floor((object.position.x - x) / spacing);
    objects[i] = Math.max(objects[i], TILE_OBJECTS.indexOf(objectName(object)));
    if (object.solidRadius > 0) walkable[i] = 0;
    // A plant at the back of a beach stands on dirt, and not on sand.
    if (object.kind !== "rock" && FLOORS[floors[i]] === "sand") floors[i] = FLOORS.indexOf("dirt");
  }
}

/** Classifies tiles by the same cover that colours the ground, so that a tile is what the player sees. */
function classifyTiles(ground: Ground, block: TileBlock): TileLayers {
  const { x, z, spacing, count, mountainHeight } = block;
  const { generator } = ground;
  const site = new Site(ground, {
    level: levelOf(spacing),
    column: x / spacing,
    row: z / spacing,
    side: count + 1,
  });
  const { cover } = generator;
  const { height } = site.ground;
  const water = ground.water(x + spacing / 2, z + spacing / 2, spacing, count, RIVER_SPILL);
  const [floors, objects, walkable] = [0, 1, 2].map(() => new Uint8Array(count * count));
  for (let i = 0; i < floors.length; i++) {
    const column = i % count;
    const row = Math.floor(i / count);
    const corner = site.index(column, row);
    const southEast = height[corner + 1];
    const northWest = height[corner + site.side];
    // The middle of a cell lies on the diagonal that its two triangles share.
    const level = (southEast + northWest) / 2;
    const slope =
      length2(height[corner + site.side + 1] - height[corner], southEast - northWest) / (Math.SQRT2 * spacing);
    const depth = water.level[i] - level;
    let floor: TileFloor;
    if (depth > 0) floor = depth > WADING_DEPTH ? "deep-water" : "shallow-water";
    else if (level > mountainHeight) floor = "mountain";
    else {
      cover.sample(site, corner, x + column * spacing, z + row * spacing);
      const isTurf = cover.grass > Math.max(cover.gravel, 0.5) && cover.trees < DENSE_WOOD && slope < STEEPEST_GRASS;
      const middleX = x + (column + 0.5) * spacing;
      const middleZ = z + (row + 0.5) * spacing;
      const paint = playersPaintAt(ground, middleX, middleZ) ?? paintAt(ground.built, middleX, middleZ);
      if (paint) floor = paint === "grass" ? "grass" : paint === "sand" ? "sand" : "dirt";
      else floor = cover.sand > 0.5 ? "sand" : isTurf ? "grass" : "dirt";
    }
    floors[i] = FLOORS.indexOf(floor);
    walkable[i] = floor !== "deep-water" && floor !== "mountain" && slope <= STEEPEST_WALK ? 1 : 0;
  }
  if (spacing <= LARGEST_OBJECT_TILE) placeObjects(ground, block, { floors, objects, walkable });
  return { floors, objects, walkable };
}

export const ISLAND_JOBS = { "island-tiles": classifyTiles };
