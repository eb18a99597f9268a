// Saves hold these ids, so their layouts are part of the format. Each is a square metre, and a slot within it.

interface Layout {
  first: number;
  /** Metres a side of the ground that it covers. */
  span: number;
  slots: number;
}

/** Generator 1's, with a slot for each lattice. */
export const LATTICE_IDS: Layout = { first: 0, span: 0x200000, slots: 16 };
/** With so many slots that a species can take its own from its name. */
export const SPECIES_IDS: Layout = { first: 0x10000000000000, span: 0x80000, slots: 0x4000 };

/** For the objects that a game adds, whose slots are taken in turn. */
export const PLANTED_IDS: Layout = { first: 0x4000000000000, span: 0x800000, slots: 16 };

const endOf = ({ first, span, slots }: Layout): number => first + span * span * slots;

const layoutOf = (id: number): Layout | undefined =>
  [SPECIES_IDS, LATTICE_IDS, PLANTED_IDS].find((layout) => id >= layout.first && id < endOf(layout));

export const isScatterId = (id: unknown): boolean => Number.isInteger(id) && layoutOf(Number(id)) !== undefined;
export const isPlantedId = (id: number): boolean => layoutOf(id) === PLANTED_IDS;

export function scatterId({ first, span, slots }: Layout, x: number, z: number, slot: number): number {
  return first + ((Math.floor(x) + span / 2) * span + Math.floor(z) + span / 2) * slots + slot;
}

/** The south-west corner of an object's square metre. */
export function scatterCell(id: number): { x: number; z: number } {
  const { first, span, slots } = layoutOf(id) as Layout;
  const cell = Math.floor((id - first) / slots);
  return { x: Math.floor(cell / span) - span / 2, z: (cell % span) - span / 2 };
}
