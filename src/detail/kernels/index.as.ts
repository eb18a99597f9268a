// AssemblyScript. The module that makes patches; ../patch-buffers.ts binds it.
export {
  begin,
  cliff,
  dunes,
  floor,
  flow,
  gullying,
  hardness,
  head,
  height,
  heightRange,
  iceOrSand,
  prominence,
  resultA,
  resultB,
  scree,
  slope,
  soil,
  sourceA,
  sourceB,
  weathering,
  wet,
} from "./buffers.as";
export { stepBeds } from "./beds.as";
export { drawChannels, spreadFans } from "./channels.as";
export { measureSlope, roughen } from "./relief.as";
export { cropWeighted, spread, upsample, upsampleCubic } from "./resample.as";
export { keepFlow, settleSoil, slump } from "./slopes.as";
export { cutStreams, findPits } from "./streams.as";
export { creep, addBumps, roughenSurface, smoothAlong } from "./surface.as";
export { drain, findHeads, regrade, saveUncutHeights } from "./valleys.as";
export { addDunes, removeParentDunes, steepenCliffs } from "./dunes-and-cliffs.as";
export { warp } from "./warp.as";
