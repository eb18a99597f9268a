// The most that a world may hold. An edit past one of these limits is refused, so that every world fits in a save.

export const MAX_EDIT_BLOCKS = 250_000;
export const MAX_PAINT_SQUARES = 100_000;
export const MAX_PLANTED_OBJECTS = 1_000_000;
export const MAX_CARVED_BLOCKS = 250_000;
export const MAX_REMOVED_OBJECTS = 5_000_000;
export const MAX_FEATURE_BYTES = 200_000_000;
