// The checks on coordinates, discs, polygons and paths.
import * as v from "valibot";
import { type Area, boxAround, overlap, type Point } from "../ground/area.js";
import { length2 } from "../math/portable.js";
import { pointSchema } from "./points.js";
import { finite, listOf, numberIn, only, positiveUpTo } from "./validate.js";

/** Metres from the origin within which areas may be sampled or edited: far beyond the largest world. */
const FARTHEST = 1_000_000;
const MAX_CORNERS = 500;
const MAX_PATH_POINTS = 100_000;

export const coordinate = numberIn(-FARTHEST, FARTHEST);
export const height = numberIn(-20000, 30000);
export const point: v.GenericSchema<unknown, Point> = pointSchema(coordinate);
export const pointWithHeight = pointSchema(coordinate, height);

const lengthOf = (path: readonly Point[]): number =>
  path.reduce((sum, { x, z }, k) => sum + (k > 0 ? length2(x - path[k - 1].x, z - path[k - 1].z) : 0), 0);

const sideOf = (a: Point, b: Point, { x, z }: Point): number =>
  Math.sign((b.x - a.x) * (z - a.z) - (b.z - a.z) * (x - a.x));

/** Leaves out each corner that repeats the one before it. The last corner often repeats the first. */
function cornersOf(polygon: readonly Point[]): Point[] {
  return polygon.filter(({ x, z }, k) => x !== polygon.at(k - 1)?.x || z !== polygon.at(k - 1)?.z);
}

function enclosesGround(polygon: readonly Point[]): boolean {
  const corners = cornersOf(polygon);
  return corners.some((corner) => sideOf(corners[0], corners[1], corner) !== 0);
}

function crossesItself(polygon: readonly Point[]): boolean {
  const corners = cornersOf(polygon);
  const edges = corners.map((corner, k) => [corners.at(k - 1) as Point, corner]);
  return edges.some(([a, b], i) =>
    edges.some(
      ([c, d], j) =>
        j > i + 1 &&
        j - i < edges.length - 1 &&
        sideOf(a, b, c) * sideOf(a, b, d) <= 0 &&
        sideOf(c, d, a) * sideOf(c, d, b) <= 0 &&
        overlap(boxAround([a, b]), boxAround([c, d])),
    ),
  );
}

/** The largest area allowed, in metres. */
interface AreaLimits {
  /** From the origin, on either axis. */
  farthest: number;
  /** The size of a disc or a polygon along either axis. */
  extent: number;
  pathExtent: number;
  pathLength: number;
  pathWidth: number;
}

/** The schemas for the keys of a disc, a polygon or a path, whichever `value` looks like. */
function areaEntries(value: unknown, limits: AreaLimits): v.ObjectEntries {
  const { farthest, extent, pathExtent, pathLength, pathWidth } = limits;
  const coordinate = numberIn(-farthest, farthest);
  const has = (key: string): boolean => typeof value === "object" && value !== null && key in value;
  const spansAtMost = <Item extends Point>(metres: number) =>
    v.check((points: Item[]) => {
      const { minX, minZ, maxX, maxZ } = boxAround(points);
      return Math.max(maxX - minX, maxZ - minZ) <= metres;
    }, `one at most ${metres} m across`);
  if (has("polygon"))
    return {
      polygon: v.pipe(
        listOf(pointSchema(coordinate), 3, MAX_CORNERS),
        v.check((corners) => enclosesGround(corners), "one whose corners are not all in a line"),
        v.check((corners) => !crossesItself(corners), "one that does not cross or touch itself"),
        spansAtMost(extent),
      ),
    };
  if (has("path"))
    return {
      path: v.pipe(
        listOf(pointSchema(coordinate, height), 2, MAX_PATH_POINTS),
        v.check(
          (path) => lengthOf(path) > 0 && lengthOf(path) <= pathLength,
          `one longer than 0 m, and at most ${pathLength} m long`,
        ),
        spansAtMost(pathExtent),
      ),
      width: positiveUpTo(pathWidth),
    };
  return { x: coordinate, y: v.optional(finite), z: coordinate, radius: positiveUpTo(extent / 2) };
}

type AreaSchema<Rest extends v.ObjectEntries> = v.GenericSchema<
  unknown,
  Area & v.InferOutput<v.ObjectSchema<Rest, undefined>>
>;

/**
 * A schema for an area's keys together with `rest`. A disc's y is allowed and dropped, so that a game can write `{
 * ...hit.point, radius }`.
 */
function areaWith<Rest extends v.ObjectEntries>(limits: AreaLimits, rest: Rest): AreaSchema<Rest> {
  return v.lazy((value) =>
    v.pipe(
      only({ ...areaEntries(value, limits), ...rest }),
      v.transform(({ y: _, ...area }) => area),
    ),
  ) as unknown as AreaSchema<Rest>;
}

/** These are small because an edit is made at once, on the calling thread. */
const EDIT_LIMITS = { farthest: FARTHEST, extent: 512, pathExtent: 1024, pathLength: 4096, pathWidth: 64 };
const FEATURE_LIMITS = {
  farthest: FARTHEST,
  extent: 16384,
  pathExtent: 2 * FARTHEST,
  pathLength: 500_000,
  pathWidth: 500,
};

export const editArea = <Rest extends v.ObjectEntries>(rest: Rest): AreaSchema<Rest> => areaWith(EDIT_LIMITS, rest);
/** It may lie farther out than an edit's middle, so that it can cover all that the edit reached. */
export const restoredArea = areaWith({ ...FEATURE_LIMITS, farthest: 2 * FARTHEST, extent: 2 * FARTHEST }, {});
export const featureArea = areaWith(FEATURE_LIMITS, {});
