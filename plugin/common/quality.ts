import { oneOf } from "../../src/adapter.js";

/** A preset for how many triangles, how much texture detail and how much scatter the terrain draws. */
export type Quality = "lowest" | "low" | "medium" | "high";

/** From the cheapest up. */
export const QUALITIES = ["lowest", "low", "medium", "high"] as const;

export const qualitySchema = oneOf(QUALITIES);
export const qualitySettingSchema = oneOf([...QUALITIES, "auto"]);

/** What a `Quality` stands for. Distances are in metres from the camera, unless they say otherwise. */
export interface QualityLimits {
  /** The screen-space error allowed against the next finer level, in pixels (root mean square). */
  tolerance: number;
  /** A chunk always splits within this distance, in multiples of its size, however smooth it is. */
  nearestSplit: number;
  /** It never splits for its error beyond this distance, however rough it is. */
  farthestSplit: number;
  /** A chunk that no camera sees splits only within this distance, in multiples of its size. */
  unseenSplit: number;
  /** Within this distance, the openings of caves, carvings and fills get the finest level, which alone can draw them. */
  openingRange: number;
  /** Chunks from this level up draw only every other sample, which takes a quarter of the triangles. */
  thinnedLevel: number;

  /** How many levels finer than its mesh the baked maps of a chunk in view are. */
  detailLevels: number;
  /** How many chunks keep such maps, for each camera. */
  maxDetailedChunks: number;
  /** How many chunks' worth of unused meshes and textures are kept for the next to load. */
  spareChunks: number;
  /** Whether the shaders leave out what a small screen would hardly show. */
  isSimplified: boolean;
  /** The anisotropic filtering level of the ground's textures. */
  anisotropy: number;
  /** Whether the built-in ones blend between two mipmaps. Without that, faint rings follow a moving camera. */
  blendsMipmaps: boolean;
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

const NEVER = Number.POSITIVE_INFINITY;

// biome-ignore format: a table
const TABLE: { [Name in keyof QualityLimits]: QualityLimits[Name][] } = {
  //                  lowest low    medium high
  tolerance:         [2.4,   1.2,   0.5,   0.3],
  nearestSplit:      [0.4,   0.6,   0.85,  1.3],
  farthestSplit:     [0.5,   0.85,  1.35,  2.2],
  unseenSplit:       [0.2,   0.45,  0.6,   1.1],
  openingRange:      [80,    160,   300,   450],
  thinnedLevel:      [1,     NEVER, NEVER, NEVER],
  detailLevels:      [1,     2,     2,     2],
  maxDetailedChunks: [40,    80,    100,   220],
  spareChunks:       [12,    40,    64,    64],
  isSimplified:      [true,  true,  false, false],
  anisotropy:        [1,     1,     4,     8],
  blendsMipmaps:     [false, false, true,  true],
  maxTextureSize:    [512,   512,   1024,  2048],
  fullMeshRange:     [12,    22,    42,    80],
  meshRange:         [40,    70,    140,   240],
  impostorRange:     [900,   1000,  3000,  7000],
  lastTreeLevel:     [3,     3,     4,     5],
  denseGrassRange:   [2,     3,     7,     13],
  grassRange:        [14,    18,    42,    70],
};

export function limitsOf(quality: Quality): QualityLimits {
  const column = QUALITIES.indexOf(quality);
  return Object.fromEntries(
    Object.entries(TABLE).map(([name, row]) => [name, row[column]]),
  ) as unknown as QualityLimits;
}
