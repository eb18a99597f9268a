import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import { type Box, overlap, TILE_CELLS } from "../../src/adapter.js";
import { type Cell, CellGrid } from "./cell-grid.js";
import { type GroundSquare, SQUARE_SIZE, tileOfSquare } from "./ground-square.js";
import type { StaticBody } from "./static-body.js";

/** Tiles are split within this many metres of a dynamic body. */
const SPLIT_RADIUS = 8;
/** That radius grows by the distance that the body travels in this many seconds. */
const SPLIT_SECONDS = 0.3;

const keyOf = (tileX: number, tileZ: number): number => tileX * 1048576 + tileZ;
const velocity = new Vector3();

/**
 * The ground's colliders. Havok ends and restarts every contact of a shape that is replaced. So near dynamic bodies,
 * each square has its own collider, and an edit replaces only those that it touches. Elsewhere a tile's squares share
 * one collider, which is cheaper and has fewer edges for a fast character to snag on.
 */
export class GroundBodies {
  readonly cells = new CellGrid<GroundSquare>(SQUARE_SIZE);
  private readonly wholeTiles = new Map<number, GroundSquare>();
  private readonly splitTiles = new Set<number>();
  /** By tile: how many of its squares have their own colliders. While any has, the tile cannot have a whole one. */
  private readonly smallSquares = new Map<number, number>();
  private readonly make: (x: number, z: number, size: number) => GroundSquare;
  private readonly retire: (collider: StaticBody) => void;

  constructor(make: GroundBodies["make"], retire: GroundBodies["retire"]) {
    this.make = make;
    this.retire = retire;
  }

  /** Whether a square's tile has a collider already, so that `build` costs nothing. */
  isShared(cell: Cell<GroundSquare>): boolean {
    return this.wholeTiles.has(keyOf(tileOfSquare(cell.x), tileOfSquare(cell.z)));
  }

  build(cell: Cell<GroundSquare>): void {
    const x = tileOfSquare(cell.x);
    const z = tileOfSquare(cell.z);
    const key = keyOf(x, z);
    const small = this.smallSquares.get(key) ?? 0;
    const isSplit = small > 0 || this.splitTiles.has(key);
    const square = isSplit
      ? this.make(cell.x, cell.z, SQUARE_SIZE)
      : (this.wholeTiles.get(key) ?? this.make(x, z, TILE_CELLS));
    if (isSplit) this.smallSquares.set(key, small + 1);
    else this.wholeTiles.set(key, square);
    square.referenceCount++;
    this.cells.fill(cell, square);
    if (square.isOutdated) this.cells.invalidate(cell);
  }

  /**
   * The colliders that touch any of the boxes. A whole tile's collider reaches beyond the squares that were requested.
   */
  within(boxes: readonly Box[]): Set<GroundSquare> {
    const all = new Set(Array.from(this.cells.all.values(), ({ content }) => content));
    return new Set(
      [...all].filter(
        (square): square is GroundSquare => square !== null && boxes.some((box) => overlap(box, square.box)),
      ),
    );
  }

  /** Marks colliders for rebuilding. They stay in use until then. */
  invalidate(squares: ReadonlySet<GroundSquare>): void {
    for (const square of squares) square.isOutdated = true;
    for (const cell of this.cells.all.values()) if (cell.content?.isOutdated) this.cells.invalidate(cell);
  }

  /** Releases one square's reference to a collider, and disposes the collider with the last one. */
  release(square: GroundSquare): void {
    if (--square.referenceCount > 0) return;
    const key = keyOf(Math.floor(square.box.minX / TILE_CELLS), Math.floor(square.box.minZ / TILE_CELLS));
    const small = this.smallSquares.get(key) ?? 0;
    if (square.size === TILE_CELLS) this.wholeTiles.delete(key);
    else if (small > 1) this.smallSquares.set(key, small - 1);
    else this.smallSquares.delete(key);
    this.retire(square.collider);
    square.dispose();
  }

  /**
   * Splits the tiles near these bodies before they touch them. A tile that has left the cache is not split yet, since
   * it would have to be generated again.
   */
  splitAround(bodies: readonly PhysicsBody[], isCached: (tileX: number, tileZ: number) => boolean): void {
    this.splitTiles.clear();
    for (const body of bodies) {
      const { x, z } = body.transformNode.getAbsolutePosition();
      body.getLinearVelocityToRef(velocity);
      const reach = SPLIT_RADIUS + Math.min(SPLIT_SECONDS * velocity.length(), TILE_CELLS);
      if (!(Math.abs(x) + Math.abs(z) < 1e7)) continue;
      for (let tileZ = Math.floor((z - reach) / TILE_CELLS); tileZ * TILE_CELLS <= z + reach; tileZ++) {
        for (let tileX = Math.floor((x - reach) / TILE_CELLS); tileX * TILE_CELLS <= x + reach; tileX++) {
          const whole = this.wholeTiles.get(keyOf(tileX, tileZ));
          if (whole && (whole.isOutdated || !isCached(tileX, tileZ))) continue;
          this.splitTiles.add(keyOf(tileX, tileZ));
          if (whole) this.split(whole);
        }
      }
    }
  }

  dispose(engineIsAlive: boolean): void {
    this.cells.clear((square) => {
      if (--square.referenceCount > 0) return;
      square.collider.dispose(engineIsAlive);
      square.dispose();
    });
  }

  private split(whole: GroundSquare): void {
    for (const cell of this.cells.within([whole.box])) {
      if (cell.content !== whole) continue;
      this.build(cell);
      this.release(whole);
    }
  }
}
