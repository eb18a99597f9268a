// Turns what a game passes into a complete edit, which means the same on every machine.
import * as v from "valibot";
import { isPlantedId, PLANTED_IDS, scatterCell } from "../ecology/scatter-id.js";
import { TerraneError, type TerraneErrorCode } from "../errors.js";
import type { WorldSettings } from "../generators/settings.js";
import { RECIPES } from "../generators/versions.js";
import { type Area, boxAround } from "../ground/area.js";
import type { Edit } from "../ground/edits.js";
import type { Feature, StoredFeature } from "../ground/feature.js";
import type { Ground } from "../ground/ground.js";
import type { Planting } from "../ground/planted.js";
import { atOnce, mapInSteps, type Steps } from "../math/steps.js";
import { EDITS } from "../options/arguments.js";
import { featureSchema, MAX_FEATURES } from "../options/features.js";
import { checked, listOf, oneOf } from "../options/validate.js";
import { FeatureIds } from "./feature-ids.js";
import { completeObject, type NewScatter } from "./given-objects.js";

/**
 * Copies a value as a round trip through JSON would, so that an edit means the same after it is sent or saved. The copy
 * is frozen, because listeners share it.
 */
function frozenCopy<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null) return (value === 0 ? 0 : value) as Value;
  if (Array.isArray(value)) return Object.freeze(value.map(frozenCopy)) as Value;
  const entries = Object.entries(value).filter(([, part]) => part !== undefined);
  return Object.freeze(Object.fromEntries(entries.map(([key, part]) => [key, frozenCopy(part)]))) as Value;
}

/**
 * Gives a feature its id. It throws if the id is taken, the layer is unknown or the world is full. Errors call the
 * feature `name`.
 */
function toStoredFeature(
  { generator, ecology = RECIPES[generator].ecology }: WorldSettings,
  ids: FeatureIds,
  used: { has(id: number): boolean; size: number },
  feature: Feature,
  name: string,
  code: TerraneErrorCode,
): StoredFeature {
  const { id = ids.firstFree(used), ...rest } = feature;
  if (feature.paint !== undefined) checked(oneOf(Object.keys(ecology.layers)), feature.paint, `${name}.paint`, code);
  if (used.has(id)) throw new TerraneError(code, `${name}.id is ${id}, which another feature has.`);
  if (used.size >= MAX_FEATURES)
    throw new TerraneError(code, `${name} is one too many: a world holds ${MAX_FEATURES} features.`);
  return frozenCopy({ id, ...rest });
}

/** Checks the features of a new world, or of a save, and gives them their ids. */
export function* storedFeaturesInSteps(
  settings: WorldSettings,
  given: unknown,
  name: string,
  code: TerraneErrorCode,
): Steps<{ features: StoredFeature[]; ids: FeatureIds }> {
  const ids = new FeatureIds();
  const used = new Set<number>();
  const toStored = (each: unknown, k: number): StoredFeature => {
    const feature = toStoredFeature(
      settings,
      ids,
      used,
      checked(featureSchema, each, `${name}.${k}`, code),
      `${name}.${k}`,
      code,
    );
    ids.take(feature.id, used);
    used.add(feature.id);
    return feature;
  };
  return {
    features: yield* mapInSteps(checked(listOf(v.unknown(), 0, MAX_FEATURES), given, name, code), toStored, 1),
    ids,
  };
}

export const storedFeatures = (...given: Parameters<typeof storedFeaturesInSteps>) =>
  atOnce(storedFeaturesInSteps(...given));

/** The heights that `flatten` takes when it is given none. */
function withHeights(ground: Ground, area: Area): { area: Area; height?: number } {
  if ("path" in area)
    return { area: { ...area, path: area.path.map(({ x, y, z }) => ({ x, y: y ?? ground.landAt(x, z), z })) } };
  const { minX, minZ, maxX, maxZ } = boxAround("polygon" in area ? area.polygon : [area]);
  return { area, height: ground.landAt((minX + maxX) / 2, (minZ + maxZ) / 2) };
}

/** Gives a new object its id. An edit from another machine has one, which must be free here too. */
function toPlanting(ground: Ground, given: NewScatter & { id?: number }, method: string): Planting {
  const { planted, removed } = ground.edits;
  const object = completeObject(ground, given, method);
  const { id = planted.freeId(object, removed) } = given;
  const refusal = (problem: string): TerraneError => new TerraneError("invalid-argument", method + problem);
  if (id === undefined)
    throw refusal(` is one too many: ${PLANTED_IDS.slots} planted objects may stand on one square metre.`);
  const { x, z } = scatterCell(id);
  if (!isPlantedId(id) || x !== Math.floor(object.x) || z !== Math.floor(object.z))
    throw refusal(`.id is ${id}, which is no id of an object planted at (${object.x}, ${object.z}).`);
  if (planted.withId(id) && !removed.includes(id)) throw refusal(`.id is ${id}, which another object has.`);
  return { type: "add-scatter", id, ...object };
}

/** Fills in the heights that a flatten was not given, for which it reads the ground. */
export function withDefaultHeights(ground: Ground, edit: Edit): Edit {
  if (edit.type === "flatten" && edit.height === undefined)
    return frozenCopy({ ...edit, height: ground.landAt(edit.x, edit.z) });
  return edit.type === "flatten-area" && edit.height === undefined
    ? frozenCopy({ ...edit, ...withHeights(ground, edit.area) })
    : edit;
}

/** Checks an edit's keys, and fills in those that need no ground. It changes nothing in the world. */
export function checkEdit(ground: Ground, ids: FeatureIds, method: string, type: Edit["type"], fields: unknown): Edit {
  const edit = { type, ...checked(EDITS[type], fields, method, "invalid-argument") } as Edit;
  const { byId } = ground.built.features;
  if (edit.type === "add-feature") {
    const feature = toStoredFeature(
      ground.generator.coarse.settings,
      ids,
      byId,
      edit.feature,
      method,
      "invalid-argument",
    );
    return Object.freeze({ type: edit.type, feature });
  }
  if (edit.type === "remove-feature" && !byId.has(edit.id))
    throw new TerraneError("invalid-argument", `${method}.id is ${edit.id}, but no feature has that id.`);
  if ((edit.type === "dig" || edit.type === "raise" || edit.type === "flatten") && !("radius" in (edit as object))) {
    const {
      type: _,
      depth,
      height,
      edge,
      keepScatter,
      ...area
    } = edit as typeof edit & Record<"depth" | "height", number>;
    const amount = edit.type === "dig" ? { depth } : { height };
    return checkEdit(ground, ids, method, `${edit.type}-area`, { area, ...amount, edge, keepScatter });
  }
  if (edit.type === "paint")
    checked(oneOf(Object.keys(ground.generator.layers.rows)), edit.layer, `${method}.layer`, "invalid-argument");
  return frozenCopy(edit.type === "add-scatter" ? toPlanting(ground, edit, method) : edit);
}
