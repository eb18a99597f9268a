// The formats that workers write and shaders read. Besides its baked ground, a chunk has one RGBA8 data texture.
import { COLUMN_DEPTH } from "../geology/constants.js";
import { TECTONIC_CONTEXTS } from "../geology/contexts.js";
import { TILE_CELLS, TILE_SIDE } from "../ground/tiles.js";
import type { MapRect } from "./bitmap.js";
import { MIN_PACKED_HEIGHT } from "./constants.js";

export * from "./constants.js";

// biome-ignore format: a table
export const MAPS = {
  /** The height of the top of the rock column, in 24 bits. */
  strata:       { x: 0,  y: 0,   side: 65 },
  /** The slope of that top along x and z, the column's tectonic context, and the id of an intruded rock plus 1. */
  dip:          { x: 66, y: 0,   side: 65 },
  /** The colour of grass, and the fraction of conifers. */
  tint:         { x: 0,  y: 65,  side: 33 },
  /** The colour of ore stains premultiplied by their strength, and that strength. */
  stain:        { x: 33, y: 65,  side: 33 },
  /** A horizon map: the sine of the skyline's elevation towards east, north-east, north and north-west. */
  skylineNorth: { x: 66, y: 65,  side: 33 },
  /** The same towards west, south-west, south and south-east. */
  skylineSouth: { x: 99, y: 65,  side: 33 },
  /** Rock exposure, gravel, sand and snow. */
  mineral:      { x: 0,  y: 98,  side: 65 },
  /** Trees, grass, wetness and lushness. */
  vegetation:   { x: 66, y: 98,  side: 65 },
  /** The height in 24 bits, which grass stands on (level 0 only), and the shade of tree crowns. */
  height:       { x: 0,  y: 163, side: 65 },
  /** The colour of loose ground, which is a mixture of the beds above it, and how much of the sky's light arrives. */
  debris:       { x: 0,  y: 228, side: 33 },
} satisfies Record<string, MapRect>;

const OVERLAY_SIDE = 33;

/** The overlay maps come next. Each holds the weights of four of the world's overlay layers. */
export const overlayMap = (map: number): MapRect => ({
  x: ((map + 1) % 4) * OVERLAY_SIDE,
  y: MAPS.debris.y + Math.floor((map + 1) / 4) * OVERLAY_SIDE,
  side: OVERLAY_SIDE,
});
export const rowsOfMaps = (overlays: number): number => MAPS.debris.y + Math.ceil((overlays + 4) / 16) * OVERLAY_SIDE;
/**
 * The row at which the trees start in a chunk's texture. Only the bake reads the maps from there on. The finest chunks
 * keep more of them, for their grass and their caves.
 */
export const treeRowAt = (level: number): number => (level === 0 ? MAPS.debris.y : MAPS.mineral.y);

/** Texture coordinates wrap after this many metres, so that they keep their precision far from the origin. */
export const UV_WRAP = 1024;
/** How often the noise texture repeats in that distance at each scale, along x and along z. Shaders need whole numbers. */
export const NOISE_REPEATS = { fine: [131, -58], middle: [19, 8], broad: [2, -1], huge: [0.277, 0] } as const;

/** The distances, in metres, between which the ground's near look blends into its far look. */
export const FAR_DISTANCES = [150, 1500];
/** How much the ground takes the colour of the woods on it, which grows as their trees thin out. */
export const canopyShareAt = (level: number, lastTreeLevel: number): number =>
  level > lastTreeLevel ? 1 : ([0.9, 0.35][lastTreeLevel - level] ?? 0);

/**
 * Tree impostors follow the maps, with three texels each:
 * - x and z in 12 bits each, and the model's index
 * - y in 24 bits, and the aspect
 * - the tint, and the height
 */
export const TEXELS_PER_TREE = 3;
/** An impostor's height in metres is the square of its channel, from 0 to 1, times this. */
export const MAX_TREE_HEIGHT = 100;
/** An impostor's width divided by its height is the square of its channel times this. */
export const MAX_TREE_ASPECT = 4;
/** The offset of each value among the floats of an object that is drawn as a mesh. */
export const OBJECT = {
  /** In metres. x and z are relative to the chunk's corner. */
  x: 0,
  y: 1,
  z: 2,
  height: 3,
  width: 4,
  cosYaw: 5,
  sinYaw: 6,
  /** The index of its model. */
  model: 7,
  /** Three floats: red, green and blue. */
  tint: 8,
  /** The slope that it leans with, as rise over run. */
  riseEast: 11,
  riseNorth: 12,
  /** Four floats, each packing two of the eight skyline bytes, so that they fit one vertex attribute. */
  skyline: 13,
  /**
   * Its draw distance, as a fraction of the mesh range. It is 0 for a tree, whose impostor takes over from its mesh.
   */
  range: 17,
} as const;
export const OBJECT_FLOATS = OBJECT.range + 1;

export const packHeight = (height: number): number => Math.round((height - MIN_PACKED_HEIGHT) * 256);

/** The width of the rock beds' lookup texture. WebGL2 guarantees no more. */
export const BEDS_WIDTH = 2048;
/**
 * In reading order, that texture holds for each tectonic context the rock's colour and hardness at each metre of depth,
 * and then one texel for each rock by id. From this texel on, it holds the same with the rock weathered.
 */
export const WEATHERED_BEDS = COLUMN_DEPTH * (TECTONIC_CONTEXTS.length + 1);

/** An impostor stores its model's index in one byte, so tree models are numbered first. */
export const MAX_TREE_MODELS = 256;

/** Whether a form is drawn as stone, in the colour of the rock under it. */
export const isStone = (form: string): boolean => form === "stone" || form === "block";

/** Chunks up to this level carry objects that are drawn as meshes. */
export const LAST_MESH_LEVEL = 1;
/** Chunks up to this level show where caves open. Coarser chunks do not generate caves at all. */
export const LAST_CAVE_LEVEL = 2;
/** Chunks above this level are too far away for ore stains to be seen. */
export const LAST_STAINED_LEVEL = 3;
/** Chunks up to this level carry every tree. Each coarser level keeps a quarter as many, and draws them wider. */
export const LAST_FULL_LEVEL = 3;
/** The most impostors in one chunk. If it has more trees, an evenly spread subset is drawn. */
export const MAX_TREES = 8192;

/**
 * The floats of a water vertex: x, y and z relative to the chunk's corner, the depth, the current's x and z, and a
 * depth bias in metres. In a cave, the last float is the daylight minus 1 instead.
 */
export const WATER_FLOATS = 7;

/** The offset of each value among the floats of a vertex of a cave's or a carving's wall. */
export const WALL = {
  /** The position and the normal have three floats each. x and z are relative to the chunk's corner. */
  position: 0,
  normal: 3,
  /** Four floats: the uv across the chunk, the daylight (2 on the land's surface), and the metres below the soil. */
  uv: 6,
  /** Metres down the rock column. */
  depth: 10,
  /**
   * Three floats: the context plus `INTRUSION_STEP` × (an intruded rock's id + 1), the calcite, and the gems' strength.
   */
  unit: 11,
  /** The colour of ore premultiplied by its strength, and that strength. Barren rock that was cut has `FRESH_CUT`. */
  ore: 14,
} as const;
/** No turf grows on such a wall. It is small, so that it hardly changes the ore that it is blended with. */
export const FRESH_CUT = -0.01;
export const WALL_FLOATS = WALL.ore + 4;
export { INTRUSION_STEP } from "../geology/constants.js";

/** The samples along a chunk's border, anticlockwise from the south-west corner. A skirt vertex hangs under each. */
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
/** A skirt hangs this many metres, plus a fraction of the chunk's size, so that it reaches a much coarser neighbour. */
export const SKIRT_DEPTH = 60;
