// AssemblyScript. The module that makes patches; ../patch.ts is its face.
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
  mantle,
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
export { keepFlow, settleCover, slump } from "./slopes.as";
export { cutStreams, findPits } from "./streams.as";
export { creep, mottle, roughenSurface, smoothAlong } from "./surface.as";
export { drain, findHeads, regrade, rememberUncut } from "./valleys.as";
export { layDunes, liftDunes, steepenCliffs } from "./waves.as";
export { warp } from "./warp.as";
