// What a world holds. An edit past one of these is refused, so that every world fits a save.

export const MAX_EDIT_BLOCKS = 250_000;
export const MAX_CARVED_BLOCKS = 250_000;
export const MAX_REMOVED_OBJECTS = 5_000_000;
export const MAX_FEATURE_BYTES = 200_000_000;
