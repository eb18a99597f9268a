/** The default landform, in which tectonic plates make the continents and the mountain ranges. */
export interface TectonicLandform {
  /** Selects this landform. */
  type: "tectonic";
  /**
   * The number of plates, from 4 to 200. The default is 7, or 9 with generator 1, and more in a world over 65,536 m.
   */
  plates?: number;
  /**
   * The share of the world that is sea, from 0.25 to 0.95. By default the seed picks it, from 0.47 to 0.69, or from
   * 0.48 to 0.55 with generator 1.
   */
  seaRatio?: number;
  /** The number of hot spots, from 0 to 8. Each makes a chain of volcanic islands. The default is 0. */
  hotSpots?: number;
}

/**
 * A landform with intricate coasts, inland seas and island arcs. One noise field gives the thickness of the crust, and
 * mountain ranges rise along the seams between thick crust and thin. A second field adds plain noise.
 *
 * Only the ratios between the three weights matter, and at least one must be above 0.
 */
export interface CrustLandform {
  /** Selects this landform. */
  type: "crust";
  /**
   * The weight of the plain noise, from 0 to 4. A higher value scatters land without regard to the crust. The default
   * is 1.
   */
  noiseWeight?: number;
  /**
   * The weight of the crust's thickness, from 0 to 4. A higher value gives solid continents with ranges at their edges.
   * The default is 0.6.
   */
  crustWeight?: number;
  /** The weight of the seams, from 0 to 4. A higher value gives long ranges and island arcs. The default is 0.4. */
  tectonicWeight?: number;
  /** How smooth the coasts are, from 0 (ragged) to 1 (smooth). The default is 0.4. */
  noiseSmoothness?: number;
  /** How smooth the seams are, from 0 (ragged) to 1 (sweeping). The default is 0.6. */
  crustSmoothness?: number;
  /** Where the land gathers, from -1 for a ring around a sea to 1 for one continent in the middle. The default is 0. */
  pangaea?: number;
  /** The share of the world that is sea, from 0.25 to 0.95. The default is 0.55. */
  seaRatio?: number;
  /** How low and level the land is away from the seams, from 0 to 1. The default is 0.3. */
  flatness?: number;
  /**
   * The height of the highest ground before erosion, from 10 to 9,000 m. The default is 3,000, and less in a world that
   * is smaller than the default size.
   */
  height?: number;
  /** The number of hot spots, from 0 to 8. Each makes a chain of volcanic islands. The default is 0. */
  hotSpots?: number;
}

/**
 * A landform of fractal noise with domain warping, multiplied by a mask of continents. Its frequencies are in cycles
 * across the whole world.
 */
export interface LayeredLandform {
  /** Selects this landform. */
  type: "layered";
  /** The number of octaves of noise, from 1 to 10. The default is 6. */
  octaves?: number;
  /** Each octave's amplitude as a share of the one before, from 0.1 to 0.9. The default is 0.5. */
  persistence?: number;
  /** Each octave's frequency as a multiple of the one before, from 1.2 to 4. The default is 2. */
  lacunarity?: number;
  /** The frequency of the first octave, from 0.5 to 32. The default is 5.12. */
  frequency?: number;
  /**
   * The frequency of the mask, from 0.25 to 16. A higher value gives more and smaller continents. The default is 1.536.
   */
  continentFrequency?: number;
  /**
   * The threshold of the mask, from -0.5 to 0.5. A higher value gives more sea. The default is 0, at which half the
   * world is sea.
   */
  seaLevel?: number;
  /** How far the warp bends ridges and coasts, from 0 to 4. The default is 1.2. */
  warpStrength?: number;
  /** The frequency of the warp, from 0.5 to 32. The default is 4.096. */
  warpFrequency?: number;
  /**
   * The power that the noise is raised to, from 0.5 to 5. A higher value gives sharper peaks over wider lowlands. The
   * default is 1.8.
   */
  exponent?: number;
  /**
   * The height of the highest ground before erosion, from 10 to 9,000 m. The default is 3,000, and less in a world that
   * is smaller than the default size.
   */
  height?: number;
  /** The number of hot spots, from 0 to 8. Each makes a chain of volcanic islands. The default is 0. */
  hotSpots?: number;
}

/** A landform of one island that is playable with every seed. {@link IslandReport} lists what is guaranteed. */
export interface IslandLandform {
  /** Selects this landform. */
  type: "island";
  /** The share of the world that is land, from 0.71 to 0.77. The default is 0.72. */
  landRatio?: number;
  /** The share of the land that is higher than a third of the summit, from 0.02 to 0.09. The default is 0.08. */
  mountainRatio?: number;
  /** The number of rivers, from 2 to 4. By default the seed picks it. */
  rivers?: number;
  /**
   * The height of the summit, from 30 to 9,000 m. The default is 280 at a `size` of 4,096 m, and more on a larger
   * island.
   */
  height?: number;
}

/**
 * A landform from the game's own heights. The first and last samples along its longer side lie on the world's edges. To
 * make one from a file, use `readHeightmap` from `terrane/maps`.
 */
export interface HeightmapLandform {
  /** Selects this landform. */
  type: "heightmap";
  /**
   * `columns` × `rows` heights in metres, row by row, with x fastest and row 0 at the least z. Each must be within
   * 12,000 m of `seaLevel`, and at least one must be above it.
   */
  heights: Float32Array;
  /** The number of samples along x, from 2 to 8,193. */
  columns: number;
  /** The number of samples along z, from 2 to 8,193. */
  rows: number;
  /**
   * The height in the heightmap that becomes y = 0, from -12,000 to 12,000 m. Ground at or below it is sea. The default
   * is 0.
   */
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
