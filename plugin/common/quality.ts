import { oneOf } from "../../src/adapter.js";

/** A preset for how many triangles, how much texture detail and how much scatter the terrain draws. */
export type Quality = "low" | "medium" | "high";

export const qualitySchema = oneOf(["low", "medium", "high"]);

/** What a `Quality` stands for. Distances are in metres from the camera. */
export interface QualityLimits {
  /** How many levels finer than its mesh a visible chunk's normal map is. */
  normalMapLevels: number;
  /** How many of those normal maps are kept for each camera. */
  maxNormalMaps: number;
  /** Chunks from this level up get the shorter, far variant of the ground shader. */
  farLevel: number;
  /** Whether near chunks get a simplified shader too. */
  isSimplified: boolean;
  /** The anisotropic filtering level of the ground's textures. */
  anisotropy: number;
  /** A game's custom textures are scaled down to at most this many texels a side. */
  maxTextureSize: number;
  /** Trees are full meshes out to this distance. */
  fullMeshRange: number;
  /** They are simplified meshes out to this distance. */
  meshRange: number;
  /** They are impostors out to this distance. */
  impostorRange: number;
  /** The coarsest level whose chunks carry trees. */
  lastTreeLevel: number;
  /** Grass has its full density out to this distance. */
  denseGrassRange: number;
  /** No grass is drawn beyond this distance. */
  grassRange: number;
}

// biome-ignore format: a table
export const QUALITY_LIMITS: Record<Quality, QualityLimits> = {
  low:    { normalMapLevels: 1, maxNormalMaps: 80,  farLevel: 2, isSimplified: true,  anisotropy: 1, maxTextureSize: 512,  fullMeshRange: 22, meshRange: 70,  impostorRange: 1000, lastTreeLevel: 3, denseGrassRange: 3, grassRange: 18 },
  medium: { normalMapLevels: 2, maxNormalMaps: 100, farLevel: 3, isSimplified: false, anisotropy: 4, maxTextureSize: 1024, fullMeshRange: 42, meshRange: 140, impostorRange: 3000, lastTreeLevel: 4, denseGrassRange: 7, grassRange: 42 },
  high:   { normalMapLevels: 2, maxNormalMaps: 220, farLevel: 3, isSimplified: false, anisotropy: 8, maxTextureSize: 2048, fullMeshRange: 80, meshRange: 240, impostorRange: 7000, lastTreeLevel: 5, denseGrassRange: 13, grassRange: 70 },
};
