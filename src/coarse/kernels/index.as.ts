// AssemblyScript. The kernels that work on whole rasters, which math/run-kernel.ts calls by name.
// Some functions are exported only so that the compiler does not inline them. An engine optimises a function between
// two calls, so a hot loop must not be part of one that runs just once.
export { allocate, freeFrom, isOutOfMemory } from "../../math/kernels/arrays.as";
export { accumulate, sortDownstream, steepestReceivers } from "../../math/kernels/drainage.as";
export { flood } from "../../math/kernels/flood.as";
export { pop, push } from "../../math/kernels/heap.as";
export * from "../../math/kernels/raster.as";
export * from "../../math/kernels/resample.as";
export * from "../../math/kernels/routing.as";
export * from "../../math/kernels/simplex.as";
export * from "./beds.as";
export * from "./climate.as";
export * from "./crust.as";
export * from "./floors.as";
export * from "./ice.as";
export * from "./lookups.as";
export * from "./profiles.as";
export * from "./sea.as";
export * from "./shores.as";
export * from "./stream-power.as";
export * from "./valleys.as";
export * from "./water.as";
