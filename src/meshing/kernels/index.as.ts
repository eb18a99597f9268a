// AssemblyScript. The kernels that work on a site. They share one memory, which math/site-memory.ts hands out.
export { biomeTable } from "../../ecology/kernels/biomes.as";
export { candidates, findCandidates, lattice } from "../../ecology/kernels/candidates.as";
export { barenessOf, coverInput, coverNoises, coverSample, sampleCover, setCoverRules } from "../../ecology/kernels/cover.as";
export { bake, setInputs, setLayers, setLook, setStrata } from "../bake/kernels/index.as";
export { paintCoverRow, paintMinerals } from "./cover-maps.as";
export { paintDebris, paintStrata } from "./geology-maps.as";
export { shapeMesh } from "./mesh.as";
export { paintRelief } from "./relief.as";
export { paintSkyline } from "./skyline.as";

/** Where the kernels' own data end. */
export function freeSpace(): usize { return (__heap_base + 15) & ~15; }
