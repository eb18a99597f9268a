// AssemblyScript. The module that makes patches; ../canvas.ts is its face.
export {
  begin,
  floor,
  flow,
  gullying,
  hardness,
  height,
  resultA,
  resultB,
  scree,
  slope,
  soil,
  sourceA,
  sourceB,
  weathering,
  wet,
} from "./canvas.as";
export { measureSlope, roughen } from "./relief.as";
export { cropWeighted, spread, upsample, upsampleCubic } from "./resample.as";
export { settleCover, slump } from "./slopes.as";
export { cutStreams, findPits } from "./streams.as";
