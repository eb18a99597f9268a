/** Continents and ranges from moving plates. */
export interface TectonicLandform {
  type: "tectonic";
  /** How many plates, from 4 to 200. Default 7, or 9 under generator 1, and more in worlds over 65,536 m. */
  plates?: number;
  /** The share of the world under the sea, from 0.25 to 0.95. Default: by seed, from 0.47 to 0.69, or from 0.48 to 0.55 under generator 1. */
  seaRatio?: number;
  /** Chains of volcanic islands, from 0 to 8. Default 0. */
  hotSpots?: number;
}

/** Land from two noises. Ranges and island arcs rise along the seams between thick crust and thin. */
export interface CrustLandform {
  type: "crust";
  /** How much plain noise counts, from 0 to 4: more scatters land without regard to the crust. Default 1. */
  noiseWeight?: number;
  /** How much the crust's thickness counts, from 0 to 4: more puts the ranges at the edges of continents. Default 0.6. */
  crustWeight?: number;
  /** How much the seams count, from 0 to 4: more gives long ranges and island arcs. Default 0.4. */
  tectonicWeight?: number;
  /** From 0 (ragged coasts) to 1 (smooth ones). Default 0.4. */
  noiseSmoothness?: number;
  /** From 0 (ragged seams) to 1 (sweeping ones). Default 0.6. */
  crustSmoothness?: number;
  /** From -1 (a ring of land around a sea) to 1 (one continent in the middle). Default 0. */
  pangaea?: number;
  /** The share of the world under the sea, from 0.25 to 0.95. Default 0.55. */
  seaRatio?: number;
  /** From 0 to 1: how low and level the land lies away from the seams. Default 0.3. */
  flatness?: number;
  /** Metres of the highest ground before erosion, from 10 to 9,000. Default 3,000, and less in a smaller world. */
  height?: number;
  /** Chains of volcanic islands, from 0 to 8. Default 0. */
  hotSpots?: number;
}

/** Octaves of warped noise under a mask of continents. Frequencies are in cycles across the world. */
export interface LayeredLandform {
  type: "layered";
  /** From 1 to 10. Default 6. */
  octaves?: number;
  /** Each octave's height as a share of the one before, from 0.1 to 0.9. Default 0.5. */
  persistence?: number;
  /** Each octave's frequency as a multiple of the one before, from 1.2 to 4. Default 2. */
  lacunarity?: number;
  /** Of the first octave, from 0.5 to 32. Default 5.12. */
  frequency?: number;
  /** Of the mask, from 0.25 to 16: more gives more and smaller continents. Default 1.536. */
  continentFrequency?: number;
  /** Where the mask is cut, from -0.5 to 0.5: higher drowns more. At the default, 0, half the world is sea. */
  seaLevel?: number;
  /** How far ridges and coasts are bent, from 0 to 4. Default 1.2. */
  warpStrength?: number;
  /** Of the bends, from 0.5 to 32. Default 4.096. */
  warpFrequency?: number;
  /** From 0.5 to 5: higher gives sharper peaks over wider lowlands. Default 1.8. */
  exponent?: number;
  /** Metres of the highest ground before erosion, from 10 to 9,000. Default 3,000, and less in a smaller world. */
  height?: number;
  /** Chains of volcanic islands, from 0 to 8. Default 0. */
  hotSpots?: number;
}

/** One playable island, with the guarantees that `world.island` reports. */
export interface IslandLandform {
  type: "island";
  /** The share of the world that is land, from 0.71 to 0.77. Default 0.72. */
  landRatio?: number;
  /** The share of the land that is mountain, from 0.02 to 0.09. Default 0.08. */
  mountainRatio?: number;
  /** From 2 to 4. Default: by seed. */
  rivers?: number;
  /** Metres of the summit, from 30 to 9,000. Default 280 at a size of 4,096 m, and more on a larger island. */
  height?: number;
}

/** The game's own land. The end samples of its longer side lie on the world's edges. */
export interface HeightmapLandform {
  type: "heightmap";
  /** Metres, from -12,000 to 12,000: row-major with x fastest and row 0 at the least z. */
  heights: Float32Array;
  /** Samples along x, from 2 to 8,193. */
  columns: number;
  /** Samples along z, from 2 to 8,193. */
  rows: number;
  /** The height in the heightmap that becomes y = 0. Whatever lies at or below it is sea. Default 0. */
  seaLevel?: number;
}

/** With all defaults filled in but those that depend on the seed or the size. */
type Resolved<Landform, Open extends keyof Landform = never> = Required<Omit<Landform, Open>> & Pick<Landform, Open>;

export type TectonicSettings = Resolved<TectonicLandform, "plates" | "seaRatio">;
export type CrustSettings = Resolved<CrustLandform, "height">;
export type LayeredSettings = Resolved<LayeredLandform, "height">;
export type IslandSettings = Resolved<IslandLandform, "rivers" | "height">;
export type HeightmapSettings = Resolved<HeightmapLandform>;
export type LandformSettings = TectonicSettings | CrustSettings | LayeredSettings | IslandSettings | HeightmapSettings;
