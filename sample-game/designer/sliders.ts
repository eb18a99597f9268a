export const LANDFORMS = {
  tectonic: "Continents, ranges and volcanoes from moving plates.",
  crust: "Long ranges and island arcs along the seams of the crust.",
  layered: "Warped noise under a mask of continents, worn by droplets.",
  island: "One playable island, with rivers, fords and beaches.",
  heightmap: "Your own land, given rivers, rock and ore.",
};
type LandformType = keyof typeof LANDFORMS;

export interface Slider {
  key: string;
  label: string;
  min: number;
  max: number;
  step: number;
  /** Terrane's default. Without one the seed or the size decides, until the slider is moved. */
  defaultValue?: number;
}

const slider = (key: string, label: string, min: number, max: number, step: number, defaultValue?: number): Slider => ({
  key,
  label,
  min,
  max,
  step,
  defaultValue,
});
const hotSpots = slider("hotSpots", "Hot-spot chains", 0, 4, 1, 0);
const height = slider("height", "Height, m", 100, 6000, 50);

export const LANDFORM_SLIDERS: Record<LandformType, Slider[]> = {
  tectonic: [slider("plates", "Plates", 4, 30, 1), slider("seaRatio", "Sea ratio", 0.25, 0.95, 0.01), hotSpots],
  crust: [
    slider("seaRatio", "Sea ratio", 0.25, 0.95, 0.01, 0.55),
    slider("pangaea", "Pangaea", -1, 1, 0.05, 0),
    slider("flatness", "Flatness", 0, 1, 0.05, 0.3),
    slider("noiseWeight", "Noise weight", 0, 4, 0.1, 1),
    slider("crustWeight", "Crust weight", 0, 4, 0.1, 0.6),
    slider("tectonicWeight", "Tectonic weight", 0, 4, 0.1, 0.4),
    slider("noiseSmoothness", "Noise smoothness", 0, 1, 0.05, 0.4),
    slider("crustSmoothness", "Crust smoothness", 0, 1, 0.05, 0.6),
    height,
    hotSpots,
  ],
  layered: [
    slider("seaLevel", "Sea level", -0.5, 0.5, 0.01, 0),
    slider("exponent", "Exponent", 0.5, 5, 0.1, 1.8),
    slider("octaves", "Octaves", 1, 10, 1, 6),
    slider("persistence", "Persistence", 0.1, 0.9, 0.01, 0.5),
    slider("lacunarity", "Lacunarity", 1.2, 4, 0.1, 2),
    slider("frequency", "Frequency", 0.5, 16, 0.02, 5.12),
    slider("continentFrequency", "Continent frequency", 0.25, 8, 0.002, 1.536),
    slider("warpStrength", "Warp strength", 0, 4, 0.1, 1.2),
    slider("warpFrequency", "Warp frequency", 0.5, 16, 0.004, 4.096),
    height,
    hotSpots,
  ],
  island: [
    slider("landRatio", "Land ratio", 0.71, 0.77, 0.01, 0.72),
    slider("mountainRatio", "Mountain ratio", 0.02, 0.09, 0.01, 0.08),
    slider("rivers", "Rivers", 2, 4, 1),
    slider("height", "Height, m", 30, 800, 10),
  ],
  heightmap: [slider("seaLevel", "Sea level, m", -500, 3000, 5, 0)],
};

export const EROSION_SLIDERS = {
  "stream-power": [
    slider("strength", "Strength", 0.05, 4, 0.05, 1),
    slider("sedimentation", "Sedimentation", 0, 1, 0.05, 1),
  ],
  droplets: [
    slider("droplets", "Droplets", 0, 500_000, 10_000, 100_000),
    slider("erosionRate", "Erosion rate", 0, 1, 0.05, 0.3),
    slider("depositionRate", "Deposition rate", 0, 1, 0.05, 0.3),
    slider("evaporationRate", "Evaporation rate", 0, 0.1, 0.005, 0.01),
    slider("talusSlope", "Talus slope", 0.1, 2, 0.05, 0.7),
  ],
  none: [],
};

export const CLIMATE_SLIDERS = [
  slider("averageTemperature", "Average temperature, °C", -15, 35, 1),
  slider("wetness", "Wetness", 0.05, 3, 0.05, 1),
  slider("softening", "Softening by humidity", 0, 1, 0.05),
];

/** For a heightmap whose samples are grey levels and not metres. */
export const RANGE_SLIDERS = [slider("low", "Black, m", -1000, 3000, 10), slider("high", "White, m", 10, 8000, 10)];
