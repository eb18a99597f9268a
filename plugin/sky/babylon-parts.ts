// What only the sky needs of Babylon. It is loaded on demand, so that a game without one does not download it.
import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";
import "@babylonjs/core/Materials/Textures/baseTexture.polynomial.js";

export { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
export { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
export { CascadedShadowGenerator } from "@babylonjs/core/Lights/Shadows/cascadedShadowGenerator.js";
export { RawCubeTexture } from "@babylonjs/core/Materials/Textures/rawCubeTexture.js";
export { SphericalPolynomial } from "@babylonjs/core/Maths/sphericalPolynomial.js";
