// These are kept apart from the code that classifies tiles, which only workers load.
export const FLOORS = ["deep-water", "shallow-water", "sand", "grass", "dirt", "mountain"] as const;
export const TILE_OBJECTS = ["none", "bush", "small-rock", "large-rock", "boulder", "tree"] as const;
/** The ground of a tile: `"deep-water"`, `"shallow-water"`, `"sand"`, `"grass"`, `"dirt"` or `"mountain"`. */
export type TileFloor = (typeof FLOORS)[number];
/** What stands on a tile: `"none"`, `"bush"`, `"small-rock"`, `"large-rock"`, `"boulder"` or `"tree"`. */
export type TileObject = (typeof TILE_OBJECTS)[number];
