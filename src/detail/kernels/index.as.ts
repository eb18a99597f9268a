// AssemblyScript. The module that makes patches; ../patch-buffers.ts binds it.
export {
  aside,
  begin,
  cliff,
  dunes,
  edge,
  floor,
  flow,
  gullying,
  hardness,
  head,
  height,
  heightRange,
  iceOrSand,
  levelSum,
  parent,
  place,
  prominence,
  resultA,
  resultB,
  scree,
  slope,
  soil,
  sourceA,
  sourceB,
  stillLevel,
  terrace,
  weathering,
  weightSum,
  wet,
} from "./buffers.as";
export { stepBeds } from "./beds.as";
export { drawChannels } from "./channels.as";
export { spreadFans } from "./fans.as";
export { breachPits } from "./pits.as";
export { beginRivers, drawStretch } from "./rivers.as";
export { measureSlope, roughen } from "./relief.as";
export { addRows, cropWeighted, spread, upsample, upsampleCubic } from "./resample.as";
export { keepFlow, settleSoil, slump } from "./slopes.as";
export { cutStreams } from "./streams.as";
export { creep, addBumps, roughenSurface, smoothAlong } from "./surface.as";
export { drain, findHeads, regrade, saveUncutHeights } from "./valleys.as";
export { addDunes, removeParentDunes, steepenCliffs } from "./dunes-and-cliffs.as";
export { warp } from "./warp.as";
