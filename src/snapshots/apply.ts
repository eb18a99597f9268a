// Puts a patch into a world. All of it is worked out first, so that one that is refused changes nothing.
import { type Box, boxAround, grown } from "../ground/area.js";
import { type Change, changeFeature, changeOf, isAt } from "../ground/edits.js";
import { PlacedFeature, type StoredFeature } from "../ground/feature.js";
import type { Ground } from "../ground/ground.js";
import { type Part, type PartKind, partsBy, type Place } from "../ground/parts.js";
import type { Extent } from "../ground/volumes/carve.js";
import { BLOCK } from "../math/blocks.js";
import { LAYOUTS } from "./layouts.js";
import { namesIn } from "./names.js";
import { type FeaturePatch, forEachPartIn, keyOf, type Patch, recordsOf } from "./patch.js";
import { difference, filtered, merged, type Records } from "./records.js";

/** A part that is to take the place of `before`. */
interface NewPart {
  kind: PartKind;
  before: Part | undefined;
  after: Part;
  /** Around the records that differ. */
  box: Box;
}

export interface Plan {
  parts: NewPart[];
  /** The whole new list, if the patch has features. */
  features?: StoredFeature[];
}

function featuresAfter(ground: Ground, { isWhole, dropped, placed }: FeaturePatch): StoredFeature[] {
  const gone = new Set([...dropped, ...placed.map(({ feature }) => feature.id)]);
  const present = isWhole ? [] : Array.from(ground.built.features.byId.values(), ({ feature }) => feature);
  const features = present.filter(({ id }) => !gone.has(id));
  for (const { index, feature } of placed) features.splice(index, 0, feature);
  return features;
}

/** It changes nothing, and throws if a record is impossible. */
export function planPatch(ground: Ground, { area, parts, features }: Patch): Plan {
  const names = namesIn(ground.generator.coarse.settings);
  const targets = new Map<string, { kind: PartKind; place: Place; before?: Part; old: Records; records: Records }>();
  const targetAt = (kind: PartKind, place: Place) => {
    const known = targets.get(keyOf(kind, place));
    if (known) return known;
    const before = ground.parts[kind].find(place);
    const old = recordsOf(kind, before, names);
    const target = { kind, place, before, old, records: old };
    targets.set(keyOf(kind, place), target);
    return target;
  };
  if (area)
    forEachPartIn(ground, area, (kind, part, isInside) => {
      const target = targetAt(kind, part);
      target.records = filtered(target.old, (key) => !isInside(key));
    });
  for (const { kind, place, records } of parts) {
    const target = targetAt(kind, place);
    target.records = merged(target.records, records);
  }
  const changed = [...targets.values()].flatMap(({ kind, place, before, old, records }): NewPart[] => {
    const layout = LAYOUTS[kind];
    const points = difference(old, records).keys.map((key) => layout.pointOf(place, key));
    if (points.length === 0) return [];
    return [{ kind, before, after: layout.partOf(place, records, names), box: boxAround(points) }];
  });
  return { parts: changed, features: features && featuresAfter(ground, features) };
}

/** Features apply in order, so all from the first that differs are taken away and added again. */
function replaceFeatures(ground: Ground, features: readonly StoredFeature[]): Change[] {
  const present = [...ground.built.features.byId.values()];
  const isSame = (a: StoredFeature, b?: StoredFeature): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);
  let kept = 0;
  while (kept < present.length && isSame(present[kept].feature, features[kept])) kept++;
  const gone = present.slice(kept).reverse();
  return [
    ...gone.map((placed) => changeFeature(ground, placed, false)),
    ...features.slice(kept).map((feature) => changeFeature(ground, new PlacedFeature(feature, 0), true)),
  ];
}

export function applyPlan(ground: Ground, { parts, features }: Plan): Change[] {
  const changes = features ? replaceFeatures(ground, features) : [];
  ground.putParts(partsBy((kind) => parts.filter((part) => part.kind === kind).map(({ after }) => after)));
  const extents = parts.flatMap(({ after, box }): Extent[] =>
    "y" in after ? [{ ...box, minY: after.y * BLOCK, maxY: (after.y + 1) * BLOCK - 1 }] : [],
  );
  const boxesOf = (...kinds: PartKind[]): Box[] =>
    parts.filter(({ kind }) => kinds.includes(kind)).map(({ box }) => grown(box, 2));
  const moved: Change = {
    ...changeOf(boxesOf("blocks", "carved"), "moved"),
    fills: (point) => extents.some((extent) => isAt(extent, point)),
  };
  const unmoved = changeOf(boxesOf("paint", "planted", "removed"), "same");
  return [...changes, moved, unmoved].filter(({ boxes }) => boxes.length > 0);
}
