// Kernels import this file too, so it holds only numbers.

/** The most samples a side of a raster in the patch kernels. */
export const MAX_SIDE = 96;
