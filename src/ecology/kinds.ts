export const TREE_KINDS = ["conifer", "broadleaf", "palm", "dryland-tree"] as const;
export const SCATTER_KINDS = [...TREE_KINDS, "bush", "rock"] as const;
/** What a scattered object is: one of four kinds of tree, a bush or a rock. */
export type ScatterKind = (typeof SCATTER_KINDS)[number];
/**
 * The size class of a scattered rock. From `"pebble"` to `"boulder"`, they are about 0.2, 0.45, 0.9, 1.8 and 3.6 m
 * across.
 */
export type RockSize = "pebble" | "small" | "medium" | "large" | "boulder";

export const isTreeKind = (kind: ScatterKind): boolean => kind !== "bush" && kind !== "rock";
