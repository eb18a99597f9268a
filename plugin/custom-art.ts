// What draws a game's own textures and meshes. Import it only through `loadOptionalParts`, or every game downloads it.
export { CustomTextures } from "./ground/custom-textures.js";
export { CustomModels } from "./scatter/custom-models.js";
