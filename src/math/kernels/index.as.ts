// AssemblyScript. The kernels that work on whole rasters; workspace.ts is their face.
export { route, sortCells } from "./routing.as";
export { resampleColumns, resampleRows } from "./resample.as";
