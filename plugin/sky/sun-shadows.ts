import type { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { CascadedShadowGenerator } from "@babylonjs/core/Lights/Shadows/cascadedShadowGenerator.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { Quality } from "../common/quality.js";
import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";

/** Texels a side of each cascade, and the metres out to which shadows fall. */
const CASCADES: Partial<Record<Quality, { size: number; distance: number }>> = {
  medium: { size: 2048, distance: 170 },
  high: { size: 4096, distance: 280 },
};
/** The size of the cascades while there are no shadows. */
const UNUSED_SIZE = 4;
/** A little sunlight gets through, so that a trunk in the shade still looks round. */
const DARKNESS = 0.1;

export const hasShadows = (quality: Quality): boolean => quality in CASCADES;

const sizeFor = (sun: DirectionalLight, quality: Quality): number =>
  Math.min(CASCADES[quality]?.size ?? UNUSED_SIZE, sun.getEngine().getCaps().maxTextureSize);

/** The sun's shadows, which can be turned on and off while the scene is drawn. */
export class SunShadows extends CascadedShadowGenerator {
  private readonly sun: DirectionalLight;
  private quality: Quality | undefined;

  constructor(sun: DirectionalLight, quality: Quality) {
    super(sizeFor(sun, quality), sun);
    this.sun = sun;
    this.numCascades = 2;
    this.lambda = 0.6;
    this.stabilizeCascades = true;
    this.bias = 0.002;
    this.normalBias = 0.06;
    this.filteringQuality = CascadedShadowGenerator.QUALITY_MEDIUM;
    this.setQuality(quality);
  }

  setQuality(quality: Quality): void {
    if (quality === this.quality) return;
    const { sun } = this;
    const cascades = CASCADES[quality];
    this.quality = quality;
    if (this.mapSize !== sizeFor(sun, quality)) this.mapSize = sizeFor(sun, quality);
    if (cascades) this.shadowMaxZ = cascades.distance;
    this.darkness = cascades ? DARKNESS : 1;
    const map = this.getShadowMap();
    const { REFRESHRATE_RENDER_ONEVERYFRAME: always, REFRESHRATE_RENDER_ONCE: once } = RenderTargetTexture;
    if (map) map.refreshRate = cascades ? always : once;
    // Has every material ask for its defines again.
    sun.shadowEnabled = !sun.shadowEnabled;
    sun.shadowEnabled = !sun.shadowEnabled;
  }

  /**
   * Turns shadows off in the shaders that are compiled next. The light's own switch would also stop binding the map,
   * and a mesh that still has its old shader would then not be drawn.
   */
  override prepareDefines(defines: unknown, lightIndex: number): void {
    if (this.quality && hasShadows(this.quality)) super.prepareDefines(defines, lightIndex);
  }
}
