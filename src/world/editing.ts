// From what a game passes to an edit that is whole, and the same on every machine.
import type { WorldSettings } from "../coarse/settings.js";
import { RECIPES } from "../generators/versions.js";
import { TerraneError, type TerraneErrorCode } from "../errors.js";
import { type Area, boxAround } from "../ground/area.js";
import type { Edit } from "../ground/edits.js";
import type { Feature, StoredFeature } from "../ground/feature.js";
import type { Ground } from "../ground/ground.js";
import { EDITS } from "../options/arguments.js";
import { featureSchema, MOST_FEATURE_ID, MOST_FEATURES } from "../options/features.js";
import { checked, listOf, oneOf } from "../options/validate.js";

/** As JSON would give it back, so that an edit means the same after it is sent or saved; and frozen, since it is shared. */
function sealed<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null) return (value === 0 ? 0 : value) as Value;
  if (Array.isArray(value)) return Object.freeze(value.map(sealed)) as Value;
  const entries = Object.entries(value).filter(([, part]) => part !== undefined);
  return Object.freeze(Object.fromEntries(entries.map(([key, part]) => [key, sealed(part)]))) as Value;
}

/** Gives features their ids, and refuses those that there is no room or no layer for. */
export class FeatureIds {
  /** One more than the highest that was ever used, so that an id never comes to mean another feature. */
  next: number;

  private readonly paints: ReturnType<typeof oneOf>;

  constructor({ generator, ecology = RECIPES[generator].ecology }: WorldSettings, next = 1) {
    this.paints = oneOf(Object.keys(ecology.layers));
    this.next = next;
  }

  /** `used` holds the ids that are taken, and `name` is what the game called the feature. */
  assign(
    feature: Feature,
    used: { has(id: number): boolean; size: number },
    name: string,
    code: TerraneErrorCode,
  ): StoredFeature {
    const { id = this.next, ...rest } = feature;
    if (feature.paint !== undefined) checked(this.paints, feature.paint, `${name}.paint`, code);
    if (used.has(id)) throw new TerraneError(code, `${name}.id is ${id}, which another feature has.`);
    if (used.size >= MOST_FEATURES || id > MOST_FEATURE_ID)
      throw new TerraneError(
        code,
        `${name} is one too many: a world holds ${MOST_FEATURES} features, with ids up to ${MOST_FEATURE_ID}.`,
      );
    this.next = Math.max(this.next, id + 1);
    return sealed({ id, ...rest });
  }

  /** For the features of a new world, or of a save. */
  assignAll(given: unknown, name: string, code: TerraneErrorCode): StoredFeature[] {
    const used = new Set<number>();
    return checked(listOf(featureSchema, 0, MOST_FEATURES), given, name, code).map((feature, k) => {
      const stored = this.assign(feature, used, `${name}.${k}`, code);
      used.add(stored.id);
      return stored;
    });
  }
}

/** The heights that `flatten` takes when it is given none. */
function withHeights(ground: Ground, area: Area): { area: Area; height?: number } {
  if ("path" in area)
    return { area: { ...area, path: area.path.map(({ x, y, z }) => ({ x, y: y ?? ground.landAt(x, z), z })) } };
  const { minX, minZ, maxX, maxZ } = boxAround("polygon" in area ? area.polygon : [area]);
  return { area, height: ground.landAt((minX + maxX) / 2, (minZ + maxZ) / 2) };
}

/** Checks an edit's keys, and fills in what they leave to the world. It changes nothing if it throws. */
export function completeEdit(
  ground: Ground,
  ids: FeatureIds,
  method: string,
  type: Edit["type"],
  fields: unknown,
): Edit {
  const edit = { type, ...checked(EDITS[type], fields, method, "invalid-argument") } as Edit;
  const { byId } = ground.built.features;
  if (edit.type === "add-feature")
    return Object.freeze({ type: edit.type, feature: ids.assign(edit.feature, byId, method, "invalid-argument") });
  if (edit.type === "remove-feature" && !byId.has(edit.id))
    throw new TerraneError("invalid-argument", `${method}.id is ${edit.id}, but no feature has that id.`);
  if ((edit.type === "dig" || edit.type === "raise" || edit.type === "flatten") && !("radius" in (edit as object))) {
    const { type: _, depth, height, ...area } = edit as Edit & { depth?: number; height?: number };
    return completeEdit(ground, ids, method, `${edit.type}-area`, {
      area,
      ...(edit.type === "dig" ? { depth } : { height }),
    });
  }
  if (edit.type === "flatten") edit.height ??= ground.landAt(edit.x, edit.z);
  return sealed(
    edit.type === "flatten-area" && edit.height === undefined ? { ...edit, ...withHeights(ground, edit.area) } : edit,
  );
}
