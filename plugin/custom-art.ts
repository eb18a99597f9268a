// The code that draws a game's custom textures and models. Import it only through `loadOptionalParts`, or every game
// will download it.
export { CustomTextures } from "./ground/custom-textures.js";
export { CustomModels } from "./scatter/custom-models.js";
