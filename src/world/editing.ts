// Makes edits: checks each, applies it, and tells the listeners.
import type { Box } from "../ground/area.js";
import { boundsOf } from "../ground/edit-bounds.js";
import { type EditResult, EditTotals } from "../ground/edit-result.js";
import { applyEdit, type Change, type Edit } from "../ground/edits.js";
import type { StoredFeature } from "../ground/feature.js";
import type { Ground } from "../ground/ground.js";
import { journaled, type Replacement } from "../ground/parts.js";
import { fromBase64 } from "../math/base64.js";
import { applyPlan, type Plan, planPatch } from "../snapshots/apply.js";
import { namesIn } from "../snapshots/names.js";
import { boxOfPatch, type FeaturePatch, type Patch, patchOfFeatures, undoOf } from "../snapshots/patch.js";
import { checkEdit, withDefaultHeights } from "./complete-edit.js";
import { type EditChange, SquareSet } from "./edit-change.js";
import { EditListeners } from "./edit-listeners.js";
import type { FeatureIds } from "./feature-ids.js";
import { refusePastLimits, refusePlanPastLimits } from "./limits.js";
import { decodeSnapshot, encodeSnapshot, readingSnapshot } from "./snapshots.js";

/** An edit that has passed all checks. A snapshot comes with what it holds, and what that would change. */
export interface ReadyEdit {
  edit: Edit;
  snapshot?: { patch: Patch; plan: Plan };
}

export class Editing {
  readonly listeners = new EditListeners();
  readonly featureIds: FeatureIds;
  private readonly ground: () => Ground;
  private featureList: readonly StoredFeature[] | undefined;

  /** `ground` throws once the world is disposed. */
  constructor(ground: () => Ground, featureIds: FeatureIds) {
    this.ground = ground;
    this.featureIds = featureIds;
  }

  get features(): readonly StoredFeature[] {
    const { byId } = this.ground().built.features;
    this.featureList ??= Object.freeze(Array.from(byId.values(), ({ feature }) => feature));
    return this.featureList;
  }

  /** It generates no ground. */
  check(method: string, type: Edit["type"], fields: unknown): { edit: Edit; bounds: Box } {
    const ground = this.ground();
    const edit = checkEdit(ground, this.featureIds, method, type, fields);
    const bounds =
      edit.type === "apply-snapshot" ? boxOfPatch(this.read(method, edit.snapshot)) : boundsOf(ground, edit);
    return { edit, bounds };
  }

  prepare(method: string, type: Edit["type"], fields: unknown): ReadyEdit {
    const ground = this.ground();
    this.listeners.refuseEndlessChain(method);
    const edit = withDefaultHeights(ground, checkEdit(ground, this.featureIds, method, type, fields));
    if (edit.type !== "apply-snapshot") {
      refusePastLimits(ground, edit, method);
      return { edit };
    }
    const patch = this.read(method, edit.snapshot);
    const plan = readingSnapshot(method, () => planPatch(ground, patch));
    refusePlanPastLimits(ground, plan, method);
    return { edit, snapshot: { patch, plan } };
  }

  /** `answer` gives what the method returns. It runs before the listeners, which may make further edits. */
  execute<Answer>(ready: ReadyEdit, isReplayed: boolean, answer: (result: EditResult) => Answer): Answer {
    const ground = this.ground();
    const totals = new EditTotals(ground.generator);
    const describe = this.listeners.hasAny ? this.describer(ready, isReplayed) : null;
    const [changes, replacements] = journaled(ground.parts, () => this.apply(ready, totals));
    const answered = answer(totals.result);
    this.listeners.notify(describe?.(replacements) ?? null, changes);
    return answered;
  }

  private read(method: string, base64: string): Patch {
    const { settings } = this.ground().generator.coarse;
    return readingSnapshot(method, () => decodeSnapshot(fromBase64(base64), settings));
  }

  private apply({ edit, snapshot }: ReadyEdit, totals: EditTotals): Change[] {
    const ground = this.ground();
    if (edit.type.endsWith("feature") || snapshot?.patch.features) this.featureList = undefined;
    if (edit.type === "add-feature") this.featureIds.take(edit.feature.id, ground.built.features.byId);
    if (edit.type !== "apply-snapshot") return [applyEdit(ground, edit, totals)];
    const { patch, plan } = snapshot as NonNullable<typeof snapshot>;
    this.featureIds.next = patch.features?.nextId ?? this.featureIds.next;
    return applyPlan(ground, plan);
  }

  /** What would bring the features back after an edit that is about to be made. */
  private featuresBefore({ edit, snapshot }: ReadyEdit): FeaturePatch | undefined {
    const nextId = this.featureIds.next;
    if (snapshot?.patch.features) return patchOfFeatures(this.features, nextId);
    if (edit.type === "add-feature") return { isWhole: false, dropped: [edit.feature.id], placed: [], nextId };
    if (edit.type !== "remove-feature") return undefined;
    const index = this.features.findIndex(({ id }) => id === edit.id);
    return { isWhole: false, dropped: [], placed: [{ index, feature: this.features[index] }], nextId };
  }

  /** Call before an edit is made. Returns a function for afterwards. */
  private describer(ready: ReadyEdit, replayed: boolean): (replacements: Replacement[]) => EditChange {
    const { edit, snapshot } = ready;
    const { settings } = this.ground().generator.coarse;
    const bounds =
      edit.type === "apply-snapshot" ? boxOfPatch(snapshot?.patch as Patch) : boundsOf(this.ground(), edit);
    const features = this.featuresBefore(ready);
    return (replacements) => {
      const squares = new SquareSet();
      for (const { kind, after } of replacements) squares.add(kind, after);
      return {
        edit,
        replayed,
        bounds,
        squares: squares.toArray(),
        before: () => encodeSnapshot({ parts: undoOf(replacements, namesIn(settings)), features }, settings),
      };
    };
  }
}
