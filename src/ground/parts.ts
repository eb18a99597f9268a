// All that edits have left in a world is a set of parts, each of one kind and in one place. A part never changes: an
// edit puts a new one in its place. So a list of parts is a copy of the edits, and an edit is undone by the old parts.
import { BLOCK } from "../math/blocks.js";
import { type Box, type Point, squareOf } from "./area.js";
import type { ChangeFeed } from "./change-feed.js";
import type { EditBlock, EditLayer } from "./edit-layer.js";
import type { PaintSquare } from "./paint.js";
import type { PlantedSquare } from "./planted.js";
import type { RemovedSquare } from "./removed.js";
import { BLOCK_SIDE } from "./square-map.js";
import type { CarvedBlock, Carvings } from "./volumes/carvings.js";

export interface PartTypes {
  blocks: EditBlock;
  paint: PaintSquare;
  planted: PlantedSquare;
  removed: RemovedSquare;
  carved: CarvedBlock;
}

export type PartKind = keyof PartTypes;
export type Part = PartTypes[PartKind];
export type Parts = { [Kind in PartKind]: PartTypes[Kind][] };

/** Saved data names a kind by its index here. */
export const PART_KINDS = ["blocks", "paint", "planted", "removed", "carved"] as const satisfies PartKind[];

/** Where a part lies, counted in its own sides. Only a carved block has a y. */
export type Place = Point & { y?: number };

export const sideOf = (kind: PartKind): number => (kind === "carved" ? BLOCK : BLOCK_SIDE);

/** In metres. */
export const boxOfPart = (kind: PartKind, { x, z }: Place): Box =>
  squareOf({ x: x * sideOf(kind), z: z * sideOf(kind) }, sideOf(kind));

export interface PartTable {
  readonly size: number;
  readonly changes: Pick<ChangeFeed<unknown, Part>, "journal" | "subscribe">;
  isBlank(part: Part): boolean;
  find(place: Place): Part | undefined;
  within(box: Box): Part[];
  values(): Iterable<Part>;
}

export type PartTables = Record<PartKind, PartTable>;

export const tablesOf = ({ blocks, paint, planted, removed }: EditLayer, carved: Carvings): PartTables => ({
  blocks,
  paint,
  planted,
  removed,
  carved,
});

/** `list` must give parts of the kind that it is asked for. */
export const partsBy = (list: (kind: PartKind) => Part[]): Parts =>
  Object.fromEntries(PART_KINDS.map((kind) => [kind, list(kind)])) as Parts;

export const noParts = (): Parts => partsBy(() => []);
export const allParts = (tables: PartTables): Parts => partsBy((kind) => [...tables[kind].values()]);
export const countOf = (parts: Parts): number => PART_KINDS.reduce((sum, kind) => sum + parts[kind].length, 0);

/**
 * Returns a function that gives the parts that bring a copy up to date, at most `most` of each kind at a time. A part
 * that is gone comes as a blank one. The copy starts with all the present parts if `isCopied`, and else with none.
 */
export function subscribeToParts(tables: PartTables, isCopied: boolean): (most?: number) => Parts {
  const backlog = isCopied ? noParts() : allParts(tables);
  const feeds = PART_KINDS.map((kind) => tables[kind].changes.subscribe());
  return (most = Number.POSITIVE_INFINITY) =>
    partsBy((kind) => {
      const old: Part[] = backlog[kind].splice(-most);
      return old.concat(feeds[PART_KINDS.indexOf(kind)](most - old.length));
    });
}

/** A part that an edit has replaced. `before` is undefined if there was none. */
export interface Replacement {
  kind: PartKind;
  before: Part | undefined;
  after: Part;
}

/** Runs an edit, and lists the parts that it replaces in the order in which it does. */
export function journaled<Result>(tables: PartTables, edit: () => Result): [Result, Replacement[]] {
  for (const kind of PART_KINDS) tables[kind].changes.journal = [];
  try {
    const result = edit();
    const replacements: Replacement[] = [];
    for (const kind of PART_KINDS)
      for (const [before, after] of tables[kind].changes.journal ?? []) replacements.push({ kind, before, after });
    return [result, replacements];
  } finally {
    for (const kind of PART_KINDS) tables[kind].changes.journal = null;
  }
}
