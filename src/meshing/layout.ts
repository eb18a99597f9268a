// All that the shaders know of a chunk is in one RGBA texture of bytes, so that a chunk costs one upload.
import { TILE_CELLS, TILE_SIDE } from "../ground/tiles.js";

/** A square of samples that spans the chunk, edges included, with its corner at texel (`x`, `y`). */
export interface MapRect {
  x: number;
  y: number;
  side: number;
}

// biome-ignore format: a table
export const MAPS = {
  /** How readily rock shows, gravel, sand, snow. */
  mineral:     { x: 0,  y: 0,   side: 65 },
  /** Trees, grass, wetness, lushness. */
  vegetation:      { x: 66, y: 0,   side: 65 },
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
  normal:      { x: 0,  y: 131, side: 65 },
  /** At level 0, 24 bits of height for grass to stand on. At every level, the shade of crowns overhead. */
  height:      { x: 66, y: 131, side: 65 },
  /** The colour of loose ground, which is a mixture of the beds above it. */
  debris:      { x: 0,  y: 196, side: 33 },
} satisfies Record<string, MapRect>;

export const CHUNK_TEXTURE_WIDTH = 132;
const OVERLAY_ROW = 196;
const OVERLAY_SIDE = 33;

/** After those come as many maps as the world's overlays need, each with the shares of four. */
export const overlayMap = (map: number): MapRect => ({
  x: ((map + 1) % 4) * OVERLAY_SIDE,
  y: OVERLAY_ROW + Math.floor((map + 1) / 4) * OVERLAY_SIDE,
  side: OVERLAY_SIDE,
});
/** The first row after all the maps. */
export const treeRowOf = (overlays: number): number => OVERLAY_ROW + Math.ceil((overlays + 4) / 16) * OVERLAY_SIDE;

/** Packed heights count steps of 1/256 m from this depth. */
export const MIN_PACKED_HEIGHT = -16384;
/** The packed top of a rock column counts steps of 1/64 m from this depth. */
export const MIN_COLUMN_TOP = -12288;

/** Far trees follow the maps: x and z in 12 bits each, and the look; y in 24, and the girth; the tint and the height. */
export const TEXELS_PER_TREE = 3;
/** A far tree's height, in metres, and its width over that, are the squares of their bytes times these. */
export const MAX_TREE_HEIGHT = 100;
export const MAX_TREE_ASPECT = 4;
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
  /** The number of its look. */
  model: 7,
  /** Three floats: red, green and blue. */
  tint: 8,
  /** Rise over run of the slope that it leans with. */
  riseEast: 11,
  riseNorth: 12,
  /** Four floats, each with two of the eight bytes of skyline, so that they fit one vertex attribute. */
  skyline: 13,
  /** The share of the trees' range out to which it is drawn. For a tree it is 0: a picture takes over from its mesh. */
  range: 17,
} as const;
export const OBJECT_FLOATS = OBJECT.range + 1;

/** RGBA bytes, row by row. */
export interface Bitmap {
  width: number;
  rows: number;
  texels: Uint8ClampedArray;
}

export function blankBitmap(width: number, rows: number): Bitmap {
  return { width, rows, texels: new Uint8ClampedArray(4 * width * rows) };
}

export function texelOf({ width }: Bitmap, { x, y }: MapRect, column: number, row: number): number {
  return 4 * ((y + row) * width + x + column);
}

/** Each value runs from 0 to 1. */
export function putRgba({ texels }: Bitmap, at: number, r: number, g: number, b: number, a: number): void {
  texels[at] = 255 * r;
  texels[at + 1] = 255 * g;
  texels[at + 2] = 255 * b;
  texels[at + 3] = 255 * a;
}

/** A 24-bit whole number, high byte first, and one byte more. */
export function putUint24({ texels }: Bitmap, at: number, value: number, last: number): void {
  texels[at] = value >> 16;
  texels[at + 1] = (value >> 8) & 255;
  texels[at + 2] = value & 255;
  texels[at + 3] = last;
}

export const packHeight = (height: number): number => Math.round((height - MIN_PACKED_HEIGHT) * 256);

/** Of the texture of beds. WebGL2 promises no wider one. */
export const BEDS_WIDTH = 2048;

/** The plant atlas is a grid of square pictures. */
export const PLANT_ATLAS = { cell: 256, columns: 8, rows: 3 };
/** In reading order: round sprays of leaves, then other foliage, then a row of solid wood and skin. */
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

/** The sheet of far trees is a grid too. Each look has two cells: its colours, and its normals. */
export const IMPOSTOR_ATLAS = { cell: 160, columns: 12 };
/** Of a look's colours; its normals lie one cell further along x. */
export function impostorTexel(model: number, x: number, y: number): number {
  const { cell, columns } = IMPOSTOR_ATLAS;
  return 4 * ((Math.floor((2 * model) / columns) * cell + y) * cell * columns + ((2 * model) % columns) * cell + x);
}
/** A far tree's look is a byte, so the looks of trees are numbered first. */
export const MAX_TREE_MODELS = 256;

/** Whether a form is drawn as stone, in the colour of the rock under it. */
export const isStone = (form: string): boolean => form === "stone" || form === "block";

/**
 * A chunk with paint or clearings has a finer map of them after its trees, laid out row after row. A texel holds the cover
 * and the layer of the top paint, and then of the paint under it. `NO_BLADES` is added to the first layer where no grass stands.
 */
export const PAINT_SIDE = 257;
export const NO_GRASS = 128;

/** Chunks up to this level carry objects that are drawn as meshes. */
export const LAST_MESH_LEVEL = 1;
/** Chunks up to this level show where caves open. Above it they do not plan them. */
export const LAST_CAVE_LEVEL = 2;
/** Coarser levels than this are too far off for a stain to be seen. */
export const LAST_STAINED_LEVEL = 3;
/** Chunks up to this level carry every tree; each level above has a quarter as many, drawn wider. */
export const LAST_FULL_LEVEL = 3;
/** In one chunk: where there are more, an even share of them is drawn. */
export const MAX_TREES = 8192;

/** A far tree's picture spans this many times its tree's height, and its width. */
export const IMPOSTOR_SPAN = 1.15;

/** A vertex of water is x, y and z from the chunk's corner, the depth, the current's x and z, and the metres of lift it needs; or in a cave, its share of the sky less 1. */
export const WATER_FLOATS = 7;

/** Where each value lies among the floats of a vertex of a cave's or a carving's wall. */
export const WALL = {
  /** Three floats each; x and z are from the chunk's corner. */
  position: 0,
  normal: 3,
  /** Two floats across the chunk; then the share of the sky, or 2 on the land; and the metres under the foot of the soil. */
  uv: 6,
  /** Metres down the rock column. */
  depth: 10,
  /** The context, plus `INTRUSION_STEP` times one more than the id of an intruded rock; then the calcite, and the strength of gems. */
  unit: 11,
  /** The colour of ore times its strength, and that strength. */
  ore: 14,
} as const;
export const WALL_FLOATS = WALL.ore + 4;
export { INTRUSION_STEP } from "../geology/strata-raster.js";

/** The sample above each vertex of a chunk's skirt, anticlockwise from the south-west corner. */
export const BORDER_SAMPLES = Uint16Array.from({ length: 4 * TILE_CELLS }, (_, k) => {
  const along = k % TILE_CELLS;
  const edges = [
    along,
    along * TILE_SIDE + TILE_CELLS,
    TILE_SIDE * TILE_SIDE - 1 - along,
    (TILE_CELLS - along) * TILE_SIDE,
  ];
  return edges[Math.floor(k / TILE_CELLS)];
});
/** Metres that a skirt hangs, besides a share of the chunk's size. It must reach a neighbour several levels coarser. */
export const SKIRT_DEPTH = 60;
