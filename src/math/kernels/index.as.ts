// AssemblyScript. The kernels that work on whole rasters; workspace.ts binds them.
export { route, sortCells } from "./routing.as";
export { resampleColumns, resampleRows } from "./resample.as";
