// What draws a game's own textures and meshes. Import it only through `loadOptionalParts`, or every game downloads it.
export { OwnTextures } from "./ground/own-textures.js";
export { OwnLooks } from "./scatter/own-looks.js";
