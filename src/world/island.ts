import * as v from "valibot";
import { type IslandReport, reportOnIsland } from "../coarse/landforms/island/report.js";
import type { Ground } from "../ground/ground.js";
import { checked, integerIn, only } from "../options/validate.js";
import { FLOORS, TILE_OBJECTS, type TileFloor, type TileObject } from "../queries/tile-names.js";
import type { WorldWorkers } from "./workers.js";

/**
 * A square of tiles for `sampleTiles`, at most 16,384 m a side. It is given by its south-west corner, and not by its
 * middle.
 */
export interface TileArea {
  /** The x of the corner with the least x and z, in metres. It must be a multiple of `spacing`. */
  x: number;
  /** The z of that corner, in metres. It must be a multiple of `spacing`. */
  z: number;
  /** The number of tiles along each side, from 1 to 4,096. */
  count: number;
  /** The side of each tile in metres: 1, 2, 4, 8 or 16. The default is 1. */
  spacing?: number;
}

/**
 * A square of tiles. Tile (i, j) is at index `i + count * j`, so x runs fastest and row 0 is at the least z. Each tile
 * is judged at its middle.
 */
export interface Tiles {
  /** Each tile's ground, as an index into `floorNames`. Water up to 0.75 m deep counts as shallow. */
  floors: Uint8Array;
  /** What stands on each tile, as an index into `objectNames`. Tiles larger than 2 m have no objects. */
  objects: Uint8Array;
  /**
   * 1 where a character can stand. It is 0 for deep water, mountain, ground steeper than 45°, or a trunk or a rock in
   * the way.
   */
  walkable: Uint8Array;
  /** The names that `floors` indexes. */
  floorNames: readonly TileFloor[];
  /** The names that `objects` indexes. The first is `"none"`. */
  objectNames: readonly TileObject[];
}

/** What only an `"island"` world has, as `world.island`. */
export interface Island {
  /** The island's guarantees, as they were measured. Edits do not change it. */
  readonly report: IslandReport;
  /**
   * Has the workers describe a square of the island as tiles, with the edits, for a tile-based game. The square is
   * given by its south-west corner. A bad area rejects with `"invalid-argument"`.
   */
  sampleTiles(area: TileArea): Promise<Tiles>;
}

/** The side of the square that one job classifies. */
const BLOCK_METRES = 256;
const corner = integerIn(-1_000_000, 1_000_000);
const areaSchema = v.pipe(
  only({
    x: corner,
    z: corner,
    count: integerIn(1, 4096),
    spacing: v.optional(v.picklist([1, 2, 4, 8, 16], "1, 2, 4, 8 or 16"), 1),
  }),
  v.check(
    ({ x, z, spacing }) => x % spacing === 0 && z % spacing === 0,
    "one whose x and z are multiples of its spacing",
  ),
  v.check(({ count, spacing }) => count * spacing <= 16384, "one of at most 16384 m a side"),
);

async function sampleTiles(workers: WorldWorkers, mountainHeight: number, area: TileArea): Promise<Tiles> {
  const { x, z, count, spacing } = checked(areaSchema, area, "sampleTiles", "invalid-argument");
  const across = Math.ceil((count * spacing) / BLOCK_METRES);
  const side = Math.ceil(count / across);
  // The last block of a row is moved back to fit, so all are square.
  const start = (block: number): number => Math.min(block * side, count - side);
  const places = Array.from({ length: across * across }, (_, k) => [start(k % across), start(Math.floor(k / across))]);
  const blocks = places.map(([i, j]) => ({
    x: x + i * spacing,
    z: z + j * spacing,
    spacing,
    count: side,
    mountainHeight,
  }));
  const [floors, objects, walkable] = [0, 1, 2].map(() => new Uint8Array(count * count));
  const tiles = { floors, objects, walkable, floorNames: [...FLOORS], objectNames: [...TILE_OBJECTS] };
  await workers.runAll("island-tiles", blocks, (block, k) => {
    const [i, j] = places[k];
    for (const layer of ["floors", "objects", "walkable"] as const) {
      for (let row = 0; row < side; row++)
        tiles[layer].set(block[layer].subarray(row * side, (row + 1) * side), (j + row) * count + i);
    }
  });
  return tiles;
}

export function islandOf(ground: Ground, workers: WorldWorkers): Island {
  const report = reportOnIsland(ground.generator.coarse);
  return { report, sampleTiles: (area) => sampleTiles(workers, report.mountainHeight, area) };
}
