import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import { type Box, overlap, TILE_CELLS } from "../../src/adapter.js";
import { type Cell, CellGrid } from "./cell-grid.js";
import { type GroundSquare, SQUARE_SIZE, tileOfSquare } from "./ground-square.js";
import type { StaticBody } from "./static-body.js";

/** Metres from a dynamic body within which tiles are split, and seconds of its travel. */
const SPLIT_RADIUS = 8;
const SPLIT_SECONDS = 0.3;

const keyOf = (tileX: number, tileZ: number): number => tileX * 1048576 + tileZ;
const velocity = new Vector3();

/**
 * The ground's colliders. Havok ends and restarts every contact of a shape that is replaced, so near dynamic bodies each
 * square has its own, and an edit leaves alone those that are not near it. Elsewhere a tile's squares share one,
 * which is cheaper, and has fewer edges for a fast character to snag on.
 */
export class GroundBodies {
  readonly cells = new CellGrid<GroundSquare>(SQUARE_SIZE);
  private readonly wholeTiles = new Map<number, GroundSquare>();
  private readonly splitTiles = new Set<number>();
  /** By tile: how many of its squares have colliders of their own. While any has, it cannot have a whole one. */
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

  /** The colliders that any of some boxes touches. A tile's reaches beyond the squares that were asked for. */
  within(boxes: readonly Box[]): Set<GroundSquare> {
    const all = new Set(Array.from(this.cells.all.values(), ({ content }) => content));
    return new Set(
      [...all].filter(
        (square): square is GroundSquare => square !== null && boxes.some((box) => overlap(box, square.box)),
      ),
    );
  }

  /** Has colliders made again. They serve as they are until then. */
  invalidate(squares: ReadonlySet<GroundSquare>): void {
    for (const square of squares) square.isOutdated = true;
    for (const cell of this.cells.all.values()) if (cell.content?.isOutdated) this.cells.invalidate(cell);
  }

  /** Lets go of one square's share in a collider. */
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

  /** Splits the tiles near these bodies, before they touch them. One that has left the cache waits, as it would have to be made again. */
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

  private split(whole: GroundSquare): void {
    for (const cell of this.cells.within([whole.box])) {
      if (cell.content !== whole) continue;
      this.build(cell);
      this.release(whole);
    }
  }
}
