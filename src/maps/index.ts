export { drawMap, MAP_LAYERS, type MapLayer, type MapOptions } from "./draw-map.js";
export { drawSection, type Section, type SectionOptions } from "./draw-section.js";
export { encodePicture } from "./encode-picture.js";
export type { HeightmapFormat, HeightmapOptions } from "./heightmaps/options.js";
export { type Heightmap, readHeightmap, readHeightmapAsync } from "./heightmaps/read-heightmap.js";
export type { LegendEntry, Picture } from "./picture.js";
export type { MapRegion } from "./drawing.js";
