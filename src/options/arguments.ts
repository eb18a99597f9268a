import * as v from "valibot";
import { isScatterId } from "../ecology/scatter-id.js";
import { OBJECT_HEIGHTS } from "../ecology/tables.js";
import type { Capsule } from "../ground/volumes/capsule.js";
import { length2 } from "../math/portable.js";
import { abortSignal } from "./abort-signal.js";
import { coordinate, editArea, height, pointWithHeight, restoredArea } from "./areas.js";
import { featureSchema, MAX_FEATURE_ID } from "./features.js";
import { vectorSchema } from "./points.js";
import { storeSchema } from "./store.js";
import { callback, finite, flag, integerIn, numberIn, oneOf, only, positiveUpTo } from "./validate.js";

export const scatterIdSchema = v.custom<number>(isScatterId, "the id of a scattered object");

const MAX_VOXELS = 1 << 24;

/** A y is allowed and ignored, so that a game can write `{ ...hit.point, radius }`. */
const position = { x: coordinate, y: v.optional(finite), z: coordinate };
const disc = (maxRadius: number) => ({ ...position, radius: numberIn(0, maxRadius) });
const isSpacing = (value: unknown): boolean =>
  Number.isInteger(value) && Number(value) >= 1 && Number(value) <= 4096 && (Number(value) & (Number(value) - 1)) === 0;

const edge = v.optional(numberIn(0, 64));
const moving = { edge, keepScatter: v.optional(flag) };
const AMOUNTS = {
  dig: { depth: numberIn(0, 2000), ...moving },
  raise: { height: numberIn(0, 2000), ...moving },
  flatten: { height: v.optional(height), ...moving },
  smooth: { strength: v.optional(numberIn(0, 1), 1), ...moving },
  paint: { layer: v.string("the name of a ground layer"), opacity: v.optional(numberIn(0, 1), 1), edge },
};

const angle = numberIn(-1e6, 1e6);
const specimen = {
  species: v.string("the name of a species"),
  height: v.optional(numberIn(...OBJECT_HEIGHTS)),
  yaw: v.optional(angle),
};

/** A capsule's limits, in metres. A smaller ball could fall between the samples of the 1 m lattice. */
const CAPSULE = { minRadius: 1, maxRadius: 16, maxLength: 128 };
const lengthOf = ({ x, y, z, to }: Capsule): number => (to ? length2(length2(to.x - x, to.z - z), to.y - y) : 0);
const capsule = v.pipe(
  only({
    x: coordinate,
    y: height,
    z: coordinate,
    radius: numberIn(CAPSULE.minRadius, CAPSULE.maxRadius),
    to: v.optional(vectorSchema(coordinate, height)),
  }),
  v.check(
    (shape) => lengthOf(shape) <= CAPSULE.maxLength,
    ({ input }) =>
      `a shape whose "to" is within ${CAPSULE.maxLength} m of its start, not ${Math.ceil(lengthOf(input))} m`,
  ),
);

/** A thinner box could fall between the samples too. */
const cuboid = only({
  x: coordinate,
  y: height,
  z: coordinate,
  size: vectorSchema(numberIn(1, 64)),
  yaw: v.optional(angle),
});

/**
 * The schema for each type of edit, without its `type` key. `dig`, `raise` and `flatten` take any area, as their
 * methods do.
 */
export const EDITS = {
  dig: editArea(AMOUNTS.dig),
  raise: editArea(AMOUNTS.raise),
  flatten: editArea(AMOUNTS.flatten),
  "dig-area": only({ area: editArea({}), ...AMOUNTS.dig }),
  "raise-area": only({ area: editArea({}), ...AMOUNTS.raise }),
  "flatten-area": only({ area: editArea({}), ...AMOUNTS.flatten }),
  smooth: only({ area: editArea({}), ...AMOUNTS.smooth }),
  paint: only({ area: editArea({}), ...AMOUNTS.paint }),
  carve: capsule,
  fill: capsule,
  "carve-box": cuboid,
  "fill-box": cuboid,
  restore: only({ area: restoredArea }),
  "add-scatter": only({ ...specimen, x: coordinate, z: coordinate, id: v.optional(scatterIdSchema) }),
  "remove-scatter": only({ id: scatterIdSchema }),
  "restore-scatter": only({ id: scatterIdSchema }),
  "add-feature": only({ feature: featureSchema }),
  "remove-feature": only({ id: integerIn(1, MAX_FEATURE_ID) }),
  "apply-snapshot": only({ snapshot: v.string("the bytes of a snapshot, in base64") }),
};

/** The limits on the arguments of the other methods. */
export const ARGUMENTS = {
  smooth: editArea(AMOUNTS.smooth),
  paint: editArea(AMOUNTS.paint),
  addScatter: only({ ...specimen, ...position }),
  scatterObject: v.object({
    ...specimen,
    id: v.optional(scatterIdSchema),
    width: v.optional(positiveUpTo(2300)),
    position: vectorSchema(coordinate, finite),
  }),
  prefetch: only(disc(4096)),
  findScatter: only(disc(1000)),
  sampleHeights: only({
    ...position,
    spacing: v.custom<number>(isSpacing, "a power of two from 1 to 4096"),
    count: integerIn(1, 8193),
  }),
  raycast: v.object({
    origin: vectorSchema(numberIn(-1e7, 1e7)),
    direction: v.pipe(
      vectorSchema(finite),
      v.check(({ x, y, z }) => x !== 0 || y !== 0 || z !== 0, "a vector that is not zero"),
    ),
    maxDistance: numberIn(0, Number.POSITIVE_INFINITY),
    options: only({ scatter: v.optional(flag) }),
  }),
  sampleMesh: only({ ...position, size: positiveUpTo(1024), scatter: v.optional(flag) }),
  columnAt: v.object({ x: finite, z: finite, depth: positiveUpTo(10000) }),
  findDeposits: only({ ...disc(20000), ore: v.optional(v.unknown()) }),
  findCaves: only(disc(20000)),
  sampleVoxels: only({
    origin: vectorSchema(coordinate),
    count: v.pipe(
      vectorSchema(integerIn(1, 4096)),
      v.check(({ x, y, z }) => x * y * z <= MAX_VOXELS, `at most ${MAX_VOXELS} voxels in all`),
    ),
    spacing: v.optional(numberIn(0.01, 64)),
  }),
  findRoute: only({
    from: pointWithHeight,
    to: pointWithHeight,
    maxGrade: v.optional(numberIn(0.02, 0.5), 0.1),
    signal: v.optional(abortSignal),
  }),
  applySnapshot: v.custom<ArrayBufferView | ArrayBuffer>(
    (value) => ArrayBuffer.isView(value) || value instanceof ArrayBuffer,
    "the Uint8Array that snapshot gave",
  ),
  save: only({ edits: v.optional(flag, true) }),
  saveTo: v.object({ store: storeSchema, options: only({ overwrite: v.optional(flag, false) }) }),
  listener: callback(),
  editType: v.object({ type: oneOf(Object.keys(EDITS) as (keyof typeof EDITS)[]) }, "an object"),
};
