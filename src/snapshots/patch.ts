// A patch is what a snapshot holds: records to put in place, and the area or the features that they stand for.
import { type Area, type Box, boxOfAll, grown, Outline, overlap, type Point } from "../ground/area.js";
import type { StoredFeature } from "../ground/feature.js";
import type { Ground } from "../ground/ground.js";
import { boxOfPart, PART_KINDS, type Part, type PartKind, type Place, type Replacement } from "../ground/parts.js";
import { LAYOUTS } from "./layouts.js";
import { type Names, namesIn } from "./names.js";
import { difference, filtered, noRecords, type Records } from "./records.js";

export interface PartPatch {
  kind: PartKind;
  place: Required<Place>;
  records: Records;
}

export interface FeaturePatch {
  /** Whether all other features go. */
  isWhole: boolean;
  dropped: number[];
  /** In ascending order of `index`, which is each one's place in the list of features. */
  placed: { index: number; feature: StoredFeature }[];
  nextId: number;
}

export interface Patch {
  /** All records in it, and in its border, are blank unless `parts` has them. */
  area?: Area;
  parts: PartPatch[];
  features?: FeaturePatch;
}

/**
 * Metres beyond its area that a snapshot covers. Ground between samples depends on those around it, and an edit changes
 * samples, paint and planted objects up to this far beyond its own area.
 */
const BORDER = 2.2;

export const placeOf = ({ x, y = 0, z }: Place): Required<Place> => ({ x, y, z });
/** A template would give a chain of pieces, which takes more memory than one text. */
export const keyOf = (kind: PartKind, { x, y = 0, z }: Place): string => [kind, x, y, z].join(" ");

export const recordsOf = (kind: PartKind, part: Part | undefined, names: Names): Records =>
  part ? LAYOUTS[kind].recordsOf(part, names) : noRecords(LAYOUTS[kind].width);

/** Calls `visit` for each part that may reach into an area or its border, with a test of whether a record does. */
export function forEachPartIn(
  ground: Ground,
  area: Area,
  visit: (kind: PartKind, part: Part, isInside: (key: number) => boolean) => void,
): void {
  const outline = new Outline(area);
  for (const kind of PART_KINDS) {
    for (const part of ground.parts[kind].within(grown(outline.box, BORDER))) {
      const box = boxOfPart(kind, part);
      const pieces = outline.pieces.filter((piece) => overlap(piece, box, BORDER));
      const beyond = ({ x, z }: Point): number => outline.distanceTo(x, z, pieces) - BORDER;
      const side = box.maxX - box.minX;
      let measured = { x: box.minX + side / 2, z: box.minZ + side / 2 };
      let distance = beyond(measured);
      if (distance >= 0.71 * side) continue;
      visit(kind, part, (key) => {
        const point = LAYOUTS[kind].pointOf(part, key);
        // A point that is nearer to the last one than that is to the edge lies on the same side.
        if (Math.abs(point.x - measured.x) + Math.abs(point.z - measured.z) > Math.abs(distance) - 1e-6) {
          measured = point;
          distance = beyond(point);
        }
        return distance <= 0;
      });
    }
  }
}

export function patchOfArea(ground: Ground, area: Area): Patch {
  const names = namesIn(ground.generator.coarse.settings);
  const parts: PartPatch[] = [];
  forEachPartIn(ground, area, (kind, part, isInside) => {
    const records = filtered(recordsOf(kind, part, names), isInside);
    if (records.keys.length > 0) parts.push({ kind, place: placeOf(part), records });
  });
  // In a fixed order, so that the same edits give the same bytes however the world came by them.
  const order = ({ kind }: PartPatch): number => PART_KINDS.indexOf(kind);
  parts.sort((a, b) => order(a) - order(b) || a.place.z - b.place.z || a.place.x - b.place.x || a.place.y - b.place.y);
  return { area, parts };
}

export const patchOfFeatures = (features: readonly StoredFeature[], nextId: number): FeaturePatch => ({
  isWhole: true,
  dropped: [],
  placed: features.map((feature, index) => ({ index, feature })),
  nextId,
});

/** The records that an edit changed, as they were before it. */
export function undoOf(replacements: readonly Replacement[], names: Names): PartPatch[] {
  const net = new Map<string, Replacement>();
  for (const replacement of replacements) {
    const key = keyOf(replacement.kind, replacement.after);
    net.set(key, { ...(net.get(key) ?? replacement), after: replacement.after });
  }
  return Array.from(net.values(), ({ kind, before, after }) => ({
    kind,
    place: placeOf(after),
    records: difference(recordsOf(kind, after, names), recordsOf(kind, before, names)),
  })).filter(({ records }) => records.keys.length > 0);
}

/** A box around all that a patch may change. One with features has no bounds. */
export function boxOfPatch({ area, parts, features }: Patch): Box {
  const far = Number.POSITIVE_INFINITY;
  if (features) return { minX: -far, minZ: -far, maxX: far, maxZ: far };
  const boxes = parts.map(({ kind, place }) => boxOfPart(kind, place));
  if (area) boxes.push(grown(new Outline(area).box, BORDER));
  return boxOfAll(boxes);
}
