// The part of layout.ts that kernels import too, so it holds only numbers.

export const CHUNK_TEXTURE_WIDTH = 132;
/** Packed heights count steps of 1/256 m up from this height. */
export const MIN_PACKED_HEIGHT = -16384;
/** The steepest slope that the dip map holds, as rise over run. It is stored as 127 steps to either side of 128. */
export const MAX_DIP = 4;
/** The greatest factor on the albedo that the alpha of a baked map of layers holds. */
export const MAX_SHADE = 1.25;
/**
 * The samples a side of the paint map. A finest chunk with paint or clearings has one after its trees, laid out row after row.
 * A texel holds the coverage and layer of the top paint, and then those of the paint under it.
 */
export const PAINT_SIDE = 257;
/** Added to a paint texel's first layer where no grass may stand. */
export const NO_GRASS = 128;
/** The index of grass among the layers of every world. */
export const GRASS = 0;
