import type { WaterWindow } from "../detail/water.js";
import { GROUND_FIELDS, type GroundField, type GroundWindow, type Region } from "../detail/window.js";
import { type Allocator, HEAP } from "../math/arena.js";
import { onTriangles } from "../math/grid.js";
import { WATERED_REACH } from "./constants.js";

/** Gives squares of ground and of water. */
export interface GroundSource {
  /** Fields that are not listed are empty. */
  window(region: Region, fields?: readonly GroundField[], memory?: Allocator): GroundWindow;
  water(
    x: number,
    z: number,
    spacing: number,
    side: number,
    reach: number,
    memory?: Allocator,
    isThinned?: boolean,
  ): WaterWindow;
}

/** A square of ground at one level, with its water. Its rasters have one sample more all round. */
export class Site {
  /** Metres between samples. */
  readonly cell: number;
  readonly cells: number;
  readonly side: number;
  /** Its least x and z, in metres. */
  readonly left: number;
  readonly bottom: number;
  readonly level: number;
  readonly ground: GroundWindow;
  readonly water: WaterWindow;
  /** For arrays that need not outlive the site. */
  readonly memory: Allocator;
  /**
   * The address of the cover at each sample, once a chunk has found it, or else 0. Places then take the cover of the
   * nearest sample. No query may, as it is not exact.
   */
  covers = 0;

  /** `isThinned` draws the rivers of a coarse site from fewer points, which is good enough for drawing. */
  constructor(source: GroundSource, { level, column, row, side }: Region, memory: Allocator = HEAP, isThinned = false) {
    const cell = 1 << level;
    this.memory = memory;
    this.level = level;
    this.cell = cell;
    this.cells = side - 1;
    this.side = side + 2;
    this.left = column * cell;
    this.bottom = row * cell;
    this.ground = source.window({ level, column: column - 1, row: row - 1, side: side + 2 }, GROUND_FIELDS, memory);
    this.water = source.water(
      this.left - cell,
      this.bottom - cell,
      cell,
      side + 2,
      WATERED_REACH + cell,
      memory,
      isThinned,
    );
  }

  index(column: number, row: number): number {
    return (row + 1) * this.side + column + 1;
  }

  nearest(x: number, z: number): number {
    return this.index(Math.round((x - this.left) / this.cell), Math.round((z - this.bottom) / this.cell));
  }

  /** On the triangles of this level's mesh. */
  heightAt(x: number, z: number): number {
    const px = (x - this.left) / this.cell;
    const pz = (z - this.bottom) / this.cell;
    const column = Math.floor(px);
    const row = Math.floor(pz);
    return onTriangles(this.ground.height, this.index(column, row), this.side, px - column, pz - row);
  }

  riseEast(i: number): number {
    return (this.ground.height[i + 1] - this.ground.height[i - 1]) / (2 * this.cell);
  }

  riseNorth(i: number): number {
    return (this.ground.height[i + this.side] - this.ground.height[i - this.side]) / (2 * this.cell);
  }
}
