// Kernels import this file too, so it holds only numbers.

/** Metres from a river within which it waters the ground. */
export const WATERED_REACH = 14;

// The table of blended biomes has two tiers of height, each a square of temperature by rain.
export const CLIMATE_STEPS = 44;
/** In °C. */
export const COLDEST = -20;
export const DEGREES_A_STEP = 1.25;
/** Rain is tabled by its square root, as the dry biomes lie closer together than the wet ones. */
export const ROOT_RAIN_A_STEP = 1.4;
/** Metres at which the tiers are taken. */
export const LOWLAND = 300;
export const HIGHLAND = 1500;
/** Trees, grass, red, green, blue, and one to make pairs. */
export const BIOME_CHANNELS = 6;
