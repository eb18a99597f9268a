// The trees, bushes and rocks that players have added.
import { PLANTED_IDS, scatterCell, scatterId } from "../ecology/scatter-id.js";
import type { Box, Point } from "./area.js";
import { countBefore, type RemovedObjects } from "./removed.js";
import { squareHolding, SquareMap } from "./square-map.js";

/** An `Edit` that `addScatter` made. */
export interface Planting extends Point {
  /** The kind of edit. */
  type: "add-scatter";
  /** The new object's id. */
  id: number;
  /** A key of `world.ecology.species`. */
  species: string;
  /** Its height in metres. */
  height: number;
  /** Its rotation about the y axis, in radians. */
  yaw: number;
}

/** It is kept when `removeScatter` takes it, so that `restoreScatter` can bring it back. */
export interface PlantedObject extends Omit<Planting, "type"> {
  /** Whether it stands on the height field, and not on a fill or the floor of a carving or a cave. */
  isOnLand: boolean;
  /** On the land, the offset that edits had given the ground when it was planted. Elsewhere, the y of its foot. */
  footing: number;
}

export interface PlantedSquare extends Point {
  /** By id. */
  objects: readonly PlantedObject[];
}

const firstIdAt = ({ x, z }: Point): number => scatterId(PLANTED_IDS, x, z, 0);

const idOf = ({ id }: PlantedObject): number => id;

export class PlantedObjects extends SquareMap<PlantedSquare> {
  count = 0;

  constructor() {
    super(({ objects }) => objects.length === 0);
  }

  override commit(square: PlantedSquare): void {
    this.count += square.objects.length - (this.at(square.x, square.z)?.objects.length ?? 0);
    super.commit(square);
  }

  /** The objects in a box. Its minimum edges are included, and its maximum edges are not. */
  objectsIn(box: Box): PlantedObject[] {
    return this.within(box).flatMap(({ objects }) =>
      objects.filter(({ x, z }) => x >= box.minX && z >= box.minZ && x < box.maxX && z < box.maxZ),
    );
  }

  /** Those in the square metre that holds a point. Their ids differ only in their slots. */
  objectsAround(point: Point): PlantedObject[] {
    const { x, z } = squareHolding(point);
    const objects = this.at(x, z)?.objects ?? [];
    const first = firstIdAt(point);
    const start = countBefore(objects, first, idOf);
    let end = start;
    while (end < objects.length && objects[end].id < first + PLANTED_IDS.slots) end++;
    return objects.slice(start, end);
  }

  withId(id: number): PlantedObject | undefined {
    return this.objectsAround(scatterCell(id)).find((object) => object.id === id);
  }

  /**
   * An id for a new object at a point, or undefined if the square metre is full. Slots are taken in turn, so that the
   * id of a felled tree does not at once name its successor.
   */
  freeId(point: Point, removed: RemovedObjects): number | undefined {
    const first = firstIdAt(point);
    const used = this.objectsAround(point).map(({ id }) => id);
    const next = Math.max(first - 1, ...used) + 1 - first;
    for (let k = 0; k < PLANTED_IDS.slots; k++) {
      const id = first + ((next + k) % PLANTED_IDS.slots);
      if (!used.includes(id) || removed.includes(id)) return id;
    }
    return undefined;
  }

  add(object: PlantedObject): void {
    this.change(object, (objects) => {
      const more = objects.slice();
      more.splice(countBefore(objects, object.id, idOf), 0, object);
      return more;
    });
  }

  drop(object: PlantedObject): void {
    this.change(object, (objects) => objects.filter((other) => other !== object));
  }

  private change(at: Point, change: (objects: readonly PlantedObject[]) => PlantedObject[]): void {
    const { x, z } = squareHolding(at);
    this.commit({ x, z, objects: change(this.at(x, z)?.objects ?? []) });
  }
}
