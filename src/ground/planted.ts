// The trees, bushes and rocks that players have added.
import { PLANTED_IDS, scatterCell, scatterId } from "../ecology/scatter-id.js";
import { type Box, type Point, squareOf } from "./area.js";
import { squareHolding, SquareMap } from "./square-map.js";

/** An `Edit` that `addScatter` made. */
export interface Planting extends Point {
  type: "add-scatter";
  id: number;
  species: string;
  height: number;
  yaw: number;
}

/** It is kept when `removeScatter` takes it, so that `restoreScatter` can bring it back. */
export interface PlantedObject extends Omit<Planting, "type"> {
  /** Whether it stands on the height field, and not on a fill or the floor of a carving or a cave. */
  isOnLand: boolean;
  /** On the land, the offset that edits had given the ground when it was planted. Elsewhere, the y of its foot. */
  footing: number;
}

/** Neither it nor its objects ever change: an edit commits a new one. */
export interface PlantedSquare extends Point {
  /** By id. */
  objects: readonly PlantedObject[];
}

export class PlantedObjects extends SquareMap<PlantedSquare> {
  count = 0;
  /** Metres that none is taller than. */
  tallest = 0;

  constructor() {
    super(({ objects }) => objects.length === 0);
  }

  override commit(square: PlantedSquare): void {
    this.count += square.objects.length - (this.at(square.x, square.z)?.objects.length ?? 0);
    for (const { height } of square.objects) this.tallest = Math.max(this.tallest, height);
    super.commit(square);
  }

  /** The objects in a box. Its minimum edges are included, and its maximum edges are not. */
  objectsIn(box: Box): PlantedObject[] {
    return this.within(box).flatMap(({ objects }) =>
      objects.filter(({ x, z }) => x >= box.minX && z >= box.minZ && x < box.maxX && z < box.maxZ),
    );
  }

  /** Those in the square metre that holds a point. Their ids differ only in their slots. */
  objectsAround({ x, z }: Point): PlantedObject[] {
    return this.objectsIn(squareOf({ x: Math.floor(x), z: Math.floor(z) }, 1));
  }

  withId(id: number): PlantedObject | undefined {
    return this.objectsAround(scatterCell(id)).find((object) => object.id === id);
  }

  /**
   * An id for a new object at a point, or undefined if the square metre is full. Slots are taken in turn, so that the
   * id of a felled tree does not at once name its successor.
   */
  freeId(point: Point, removed: ReadonlySet<number>): number | undefined {
    const first = scatterId(PLANTED_IDS, point.x, point.z, 0);
    const used = this.objectsAround(point).map(({ id }) => id);
    const next = Math.max(first - 1, ...used) + 1 - first;
    const ids = Array.from({ length: PLANTED_IDS.slots }, (_, k) => first + ((next + k) % PLANTED_IDS.slots));
    return ids.find((id) => !used.includes(id) || removed.has(id));
  }

  add(object: PlantedObject): void {
    this.change(object, (objects) => [...objects, object].sort((a, b) => a.id - b.id));
  }

  drop(object: PlantedObject): void {
    this.change(object, (objects) => objects.filter((other) => other !== object));
  }

  private change(at: Point, change: (objects: readonly PlantedObject[]) => PlantedObject[]): void {
    const { x, z } = squareHolding(at);
    this.commit({ x, z, objects: change(this.at(x, z)?.objects ?? []) });
  }
}
