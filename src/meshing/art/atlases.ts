// The layouts of the plant atlas and the impostor atlas, which workers draw and shaders read.

/** The plant atlas is a grid of square sprites, each `cell` texels wide. */
export const PLANT_ATLAS = { cell: 256, columns: 8, rows: 3 };
/**
 * The index of each sprite, in reading order: round sprays of leaves, other foliage, and a row of opaque wood and skin.
 */
// biome-ignore format: a table
export const SPRITES = {
  leaves: 0, smallLeaves: 1, glossyLeaves: 2, greyLeaves: 3, leaflets: 4, tufts: 5, needles: 6, frond: 7,
  strands: 8, fern: 9, heather: 10, reeds: 11, broadLeaf: 12, blade: 13, grass: 14, flowers: 15,
  bark: 16, redBark: 17, paleBark: 18, birchBark: 19, moss: 20, rings: 21, ribs: 22, cutWood: 23,
};

export function spriteTexel(sprite: number, x: number, y: number): number {
  const { cell, columns } = PLANT_ATLAS;
  return 4 * ((Math.floor(sprite / columns) * cell + y) * cell * columns + (sprite % columns) * cell + x);
}

/** The impostor atlas is a grid too. Each tree model has two cells: its colours, and its normals. */
export const IMPOSTOR_ATLAS = { cell: 160, columns: 12 };
/** The byte offset of a texel of a model's colours. Its normals lie one cell further along x. */
export function impostorTexel(model: number, x: number, y: number): number {
  const { cell, columns } = IMPOSTOR_ATLAS;
  return 4 * ((Math.floor((2 * model) / columns) * cell + y) * cell * columns + ((2 * model) % columns) * cell + x);
}
/** An impostor's quad is this many times as high and as wide as its tree. */
export const IMPOSTOR_SPAN = 1.15;
/**
 * A square of this many texels in the first corner of a model's normals holds its outline: a trapezoid's width at the
 * bottom, its width at the top, and its height, as fractions of the quad. Drawing only that saves empty fragments.
 */
export const OUTLINE_TEXELS = 4;
