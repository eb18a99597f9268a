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

const endOf = ({ first, span, slots }: Layout): number => first + span * span * slots;

export const isScatterId = (id: unknown): boolean =>
  Number.isInteger(id) && [LATTICE_IDS, SPECIES_IDS].some((ids) => Number(id) >= ids.first && Number(id) < endOf(ids));

export function scatterId({ first, span, slots }: Layout, x: number, z: number, slot: number): number {
  return first + ((Math.floor(x) + span / 2) * span + Math.floor(z) + span / 2) * slots + slot;
}

/** The south-west corner of an object's square metre. */
export function scatterCell(id: number): { x: number; z: number } {
  const { first, span, slots } = id < SPECIES_IDS.first ? LATTICE_IDS : SPECIES_IDS;
  const cell = Math.floor((id - first) / slots);
  return { x: Math.floor(cell / span) - span / 2, z: (cell % span) - span / 2 };
}
