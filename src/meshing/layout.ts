// All that the shaders know of a chunk is in one RGBA texture of bytes, so that a chunk costs one upload.

/** A square of samples that spans the chunk, edges included, with its corner at texel (`x`, `y`). */
export interface MapPlace {
  x: number;
  y: number;
  side: number;
}

// biome-ignore format: a table
export const MAPS = {
  /** How readily rock shows, gravel, sand, snow. */
  mineral:     { x: 0,  y: 0,   side: 65 },
  /** Trees, grass, wetness, lushness. */
  living:      { x: 66, y: 0,   side: 65 },
  /** The top of the rock column in 21 bits, its context in 3, and one more than the id of an intruded rock. */
  strata:      { x: 0,  y: 65,  side: 65 },
  /** The colour of grass, and the share of conifers. */
  tint:        { x: 66, y: 65,  side: 33 },
  /** The colour of ore times its strength, and that strength. */
  stain:       { x: 99, y: 65,  side: 33 },
  /** The sine of the skyline's height towards east, north-east, north and north-west. */
  skylineNorth: { x: 66, y: 98, side: 33 },
  /** The same towards west, south-west, south and south-east. */
  skylineSouth: { x: 99, y: 98, side: 33 },
  /** The normal's x and z, convexity and gullies. */
  relief:      { x: 0,  y: 131, side: 65 },
  /** At level 0, 24 bits of height for grass to stand on. At every level, the shade of crowns overhead. */
  height:      { x: 66, y: 131, side: 65 },
} satisfies Record<string, MapPlace>;

export const CHUNK_TEXTURE_WIDTH = 132;
/** The first row after the maps. */
export const TREE_ROW = 196;

/** Packed heights count steps of 1/256 m from this depth. */
export const HEIGHT_FLOOR = -16384;
/** The packed top of a rock column counts steps of 1/64 m from this depth. */
export const COLUMN_FLOOR = -12288;

/** Far trees follow the maps: x and z in 16 bits each; y in 24 and the kind; the tint and the height. */
export const TEXELS_A_TREE = 3;
/** Metres that a far tree's height byte spans. */
export const TALLEST_TREE = 32;
/** Where each value lies among the floats of an object that is drawn as a mesh. */
export const OBJECT = {
  /** Metres; x and z are from the chunk's corner. */
  x: 0,
  y: 1,
  z: 2,
  height: 3,
  width: 4,
  cosYaw: 5,
  sinYaw: 6,
  /** An index into `SCATTER_KINDS`. */
  kind: 7,
  /** Three floats: red, green and blue. */
  tint: 8,
  /** Rise over run of the slope that it leans with. */
  riseEast: 11,
  riseNorth: 12,
  /** Four floats, each with two of the eight bytes of skyline, so that they fit one vertex attribute. */
  skyline: 13,
} as const;
export const OBJECT_FLOATS = OBJECT.skyline + 4;

/** RGBA bytes, row by row. */
export interface Bitmap {
  width: number;
  rows: number;
  texels: Uint8ClampedArray;
}

export function blankBitmap(width: number, rows: number): Bitmap {
  return { width, rows, texels: new Uint8ClampedArray(4 * width * rows) };
}

export function texelOf({ width }: Bitmap, { x, y }: MapPlace, column: number, row: number): number {
  return 4 * ((y + row) * width + x + column);
}

/** Each value runs from 0 to 1. */
export function put({ texels }: Bitmap, at: number, r: number, g: number, b: number, a: number): void {
  texels[at] = 255 * r;
  texels[at + 1] = 255 * g;
  texels[at + 2] = 255 * b;
  texels[at + 3] = 255 * a;
}

/** A 24-bit whole number, high byte first, and one byte more. */
export function putWhole({ texels }: Bitmap, at: number, whole: number, last: number): void {
  texels[at] = whole >> 16;
  texels[at + 1] = (whole >> 8) & 255;
  texels[at + 2] = whole & 255;
  texels[at + 3] = last;
}

export const packHeight = (height: number): number => Math.round((height - HEIGHT_FLOOR) * 256);

/** The plant atlas is a grid of square pictures. */
export const ATLAS = { cell: 256, columns: 4, rows: 4 };
/** In reading order. The last two rows hold the far trees, in the order of `TREE_KINDS`, and their normals. */
export const PICTURES = { needles: 0, leaves: 1, frond: 2, leaflets: 3, grass: 4, flowers: 5, bark: 6, farTrees: 8 };

/**
 * A chunk with paint or clearings has a finer map of them after its trees, laid out row after row. A texel holds the cover
 * and the layer of the top paint, and then of the paint under it. `NO_BLADES` is added to the first layer where no grass stands.
 */
export const PAINT_SIDE = 257;
export const NO_BLADES = 128;

/** Chunks up to this level carry objects that are drawn as meshes. */
export const LAST_MESH_LEVEL = 1;
/** Chunks up to this level carry every tree; each level above has a quarter as many, drawn wider. */
export const LAST_FULL_LEVEL = 3;
/** In one chunk: their lattice has at most 75 squares a side. */
export const MOST_TREES = 75 * 75;

/** A far tree's picture spans this many times its tree's height, and its width. */
export const PORTRAIT_SPAN = 1.15;

/** A vertex of water is x, y and z from the chunk's corner, the depth, the current's x and z, and the metres of lift it needs. */
export const WATER_FLOATS = 7;
