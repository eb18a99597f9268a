// A game may give any point as an object or as an array. Arguments are turned into objects as they are checked, so the
// rest of the code, and everything that it gives back, has objects alone.
import * as v from "valibot";
import type { Point } from "../ground/area.js";
import type { Vector } from "../math/vector.js";

/** The keys of arguments and options that hold points, directly or further in. */
type PointKey = "area" | "count" | "feature" | "features" | "from" | "origin" | "path" | "polygon" | "size" | "to";

/**
 * The type `T` as a function takes it: each point in it may be an object or an array.
 *
 * - A {@link Vector} may be `{ x, y, z }` or `[x, y, z]`.
 * - A {@link Point} may be `{ x, z }`, `[x, z]` or `[x, y, z]`. The y of an array counts wherever that of an object
 *   does: on a path and at the ends of a route.
 *
 * A shape with an `x` and a `z` of its own, such as a disc, is not a point, and takes them as numbers. Results, edits
 * and `world.features` always hold objects, however the points were given.
 *
 * @example
 * ```ts
 * const trail: Input<Feature> = { area: { path: [[0, 0], [40, 10]], width: 3 }, paint: "dirt" };
 * world.addFeature(trail);
 * world.raycast(world.spawnPoint(), [0, -1, 0]);
 * ```
 */
export type Input<T> = T extends readonly (infer Item)[]
  ? readonly Input<Item>[]
  : [T, keyof T] extends [Point, keyof Vector]
    ? T | readonly [x: number, y: number, z: number] | (T extends Vector ? never : readonly [x: number, z: number])
    : { [Key in keyof T]: Key extends PointKey ? Input<T[Key]> : T[Key] };

type Coordinate = v.GenericSchema<number>;

/** Some libraries' vectors are arrays that also have x, y and z. Those are read by name, like any other object. */
const isBareArray = (value: unknown): boolean => Array.isArray(value) && !("x" in value);

/** Checks an array of one of the `lengths` as the object that it stands for, and anything else as it is. */
function objectOrArray<Output>(
  object: v.GenericSchema<unknown, Output>,
  lengths: readonly number[],
  allowed: string,
): v.GenericSchema<unknown, Output> {
  const fits = (items: unknown[]): boolean => lengths.includes(items.length) && [...items].every(Number.isFinite);
  const array = v.pipe(
    v.custom<number[]>((items) => fits(items as unknown[]), `${allowed}, with finite numbers`),
    v.transform((items): unknown =>
      items.length === 2 ? { x: items[0], z: items[1] } : { x: items[0], y: items[1], z: items[2] },
    ),
    object,
  );
  return v.lazy((value) => (isBareArray(value) ? array : object));
}

/** A point on the map. A y is dropped unless there is a schema for it. Other keys are ignored, so a Babylon vector will do. */
export function pointSchema(coordinate: Coordinate, y?: Coordinate): v.GenericSchema<unknown, Point & { y?: number }> {
  const allowed = "{ x, z }, [x, z] or [x, y, z]";
  const entries = y ? { x: coordinate, y: v.optional(y), z: coordinate } : { x: coordinate, z: coordinate };
  return objectOrArray(v.object(entries as Record<keyof Point, Coordinate>, allowed), [2, 3], allowed);
}

/** A point or a direction in space. Other keys are ignored, so a Babylon vector will do. */
export function vectorSchema(coordinate: Coordinate, y = coordinate): v.GenericSchema<unknown, Vector> {
  const allowed = "{ x, y, z } or [x, y, z]";
  return objectOrArray(v.object({ x: coordinate, y, z: coordinate }, allowed), [3], allowed);
}
