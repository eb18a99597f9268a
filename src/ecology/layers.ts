import { lerp, smoothstep } from "../math/portable.js";
import type { Cover } from "./cover.js";

export const GROUND_LAYERS = ["grass", "dirt", "gravel", "sand", "snow", "rock"] as const;
/** What the ground is made of, to the eye and the foot. */
export type GroundLayer = (typeof GROUND_LAYERS)[number];

/** From 0 to 1: how much an edit has turned the ground over, by the metres that it moved it. */
export const turnedBy = (metres: number): number => smoothstep(0, 0.12, metres);

/** From 0 to 1: how readily rock shows. `kept` is the share of the ground that no edit has turned over. */
export function barenessOf(cover: Cover, soil: number, kept: number): number {
  const natural = 0.62 - 0.2 * smoothstep(0, 0.6, soil) - 0.1 * cover.grass - 0.12 * cover.trees - 0.1 * cover.gravel;
  return lerp(smoothstep(0.25, 0, soil), natural + 0.1 * (1 - cover.lushness), kept);
}

/** The layer that covers most of the place that `cover` last sampled. The ground's shader blends them by the same rules. */
export function layerOf(cover: Cover, soil: number, kept: number): GroundLayer {
  const steepness = cover.slope / Math.sqrt(1 + cover.slope * cover.slope);
  const grass = cover.grass * kept;
  if (cover.snow * kept * smoothstep(0.86, 0.55, steepness) > 0.5) return "snow";
  if (steepness - 0.72 + 1.5 * (barenessOf(cover, soil, kept) - 0.5) > 0) return "rock";
  if (grass * (1 - 0.55 * smoothstep(0.05, 0.95, cover.trees)) > 0.5) return "grass";
  if (cover.sand > 0.5) return "sand";
  return cover.gravel * kept + 0.35 * smoothstep(0.3, 0.65, steepness) * (1 - grass) > 0.5 ? "gravel" : "dirt";
}
