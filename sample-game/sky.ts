import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";
import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import { CascadedShadowGenerator } from "@babylonjs/core/Lights/Shadows/cascadedShadowGenerator.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateSphere } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Scene } from "@babylonjs/core/scene.js";

const TO_SUN = new Vector3(-0.72, 0.38, -0.54).normalize();
const HAZE = new Color3(0.7, 0.84, 1.02);
const ZENITH = new Color3(0.3, 0.49, 0.82);
/** Per metre at sea level. The air thins by e every `HAZE_HEIGHT` metres up. */
const HAZE_DENSITY = 1.7e-5;
const HAZE_HEIGHT = 6000;
/** Texels a side of each cascade, and the metres out to which shadows fall. */
const SHADOWS = { low: null, medium: { size: 2048, distance: 170 }, high: { size: 4096, distance: 280 } };

/** A sun, the light of the sky, haze, clouds and shadows. Pass `shadows` to `terrain.castShadows`. */
export function createSky(
  scene: Scene,
  camera: Camera,
  quality: keyof typeof SHADOWS,
): { sun: DirectionalLight; shadows: ShadowGenerator | null } {
  const sun = new DirectionalLight("sun", TO_SUN.negate(), scene);
  sun.diffuse.set(1, 0.91, 0.76);
  sun.intensity = 5.2;
  const skylight = new HemisphericLight("skylight", Vector3.Up(), scene);
  skylight.diffuse.set(0.7, 0.84, 1.02);
  skylight.groundColor.set(0.2, 0.19, 0.15);
  skylight.intensity = 0.72;
  scene.imageProcessingConfiguration.toneMappingEnabled = true;
  scene.imageProcessingConfiguration.contrast = 1.45;
  scene.imageProcessingConfiguration.exposure = 1.15;
  scene.fogMode = Scene.FOGMODE_EXP;
  scene.fogColor = HAZE;

  const sky = createDome("sky", scene, ({ y }, towardsSun) => {
    const blue = Color3.Lerp(ZENITH, HAZE, Math.exp(-4.5 * Math.max(y, 0)));
    const glow = Math.min(Math.max(y * 8, 0), 1) * (0.25 * towardsSun ** 8 + 0.8 * towardsSun ** 200);
    return [blue.r + glow, blue.g + 0.8 * glow, blue.b + 0.5 * glow, 1];
  });
  const clouds = createDome("clouds", scene, ({ y }) => [1.5, 1.48, 1.45, Math.min(Math.max(7 * y - 0.15, 0), 1)]);
  (clouds.material as StandardMaterial).diffuseTexture = paintClouds(scene);
  clouds.hasVertexAlpha = true;
  clouds.alphaIndex = -2;
  scene.onBeforeRenderObservable.add(() => {
    sky.scaling.setAll(0.9 * camera.maxZ);
    clouds.scaling.setAll(0.6 * camera.maxZ);
    scene.fogDensity = HAZE_DENSITY * Math.exp(-Math.max(camera.globalPosition.y, 0) / HAZE_HEIGHT);
  });

  const budget = SHADOWS[quality];
  if (!budget) return { sun, shadows: null };
  const shadows = new CascadedShadowGenerator(budget.size, sun);
  shadows.numCascades = 2;
  shadows.shadowMaxZ = budget.distance;
  shadows.lambda = 0.6;
  shadows.stabilizeCascades = true;
  shadows.bias = 0.002;
  shadows.normalBias = 0.06;
  shadows.filteringQuality = ShadowGenerator.QUALITY_MEDIUM;
  return { sun, shadows };
}

/** An unlit sphere round the camera. Its texture lies on a level sheet overhead. */
function createDome(name: string, scene: Scene, colorAt: (way: Vector3, towardsSun: number) => number[]): Mesh {
  const dome = CreateSphere(name, { diameter: 2, segments: 48 }, scene);
  const points = dome.getVerticesData("position") ?? [];
  const ways = Array.from({ length: points.length / 3 }, (_, k) => Vector3.FromArray(points, 3 * k));
  dome.setVerticesData(
    "color",
    ways.flatMap((way) => colorAt(way, Math.max(way.dot(TO_SUN), 0))),
  );
  dome.setVerticesData(
    "uv",
    ways.flatMap(({ x, y, z }) => [x, z].map((along) => (0.42 * along) / (Math.abs(y) + 0.14))),
  );
  const material = new StandardMaterial(name, scene);
  material.disableLighting = true;
  material.emissiveColor = Color3.White();
  material.useAlphaFromDiffuseTexture = true;
  material.backFaceCulling = false;
  material.disableDepthWrite = true;
  return Object.assign(dome, { material, infiniteDistance: true, applyFog: false, isPickable: false });
}

/** Bent waves at many scales, which tile because each fits the texture a whole number of times. */
function paintClouds(scene: Scene, side = 512): RawTexture {
  const wave = Float32Array.from({ length: side }, (_, k) => Math.sin((2 * Math.PI * k) / side));
  const density = new Float32Array(side * side);
  for (let n = 0; n < 33; n++) {
    const count = 1.6 * 1.15 ** n;
    const [east, north] = [Math.cos(2.4 * n), Math.sin(2.4 * n)].map((share) => Math.round(share * count));
    for (let i = 0; i < density.length; i++)
      density[i] +=
        wave[(east * i + north * Math.floor(i / side) + 97 * n * n + 70 * density[i]) & (side - 1)] / count ** 0.8;
  }
  const texels = new Uint8ClampedArray(4 * density.length);
  density.forEach((value, i) => {
    const shade = 22 * Math.max(value - 0.7, 0);
    texels.set([255 - shade, 255 - shade, 255 - 0.6 * shade, 190 * (value - 0.4)], 4 * i);
  });
  const texture = RawTexture.CreateRGBATexture(new Uint8Array(texels.buffer), side, side, scene);
  return Object.assign(texture, {
    hasAlpha: true,
    wrapU: RawTexture.WRAP_ADDRESSMODE,
    wrapV: RawTexture.WRAP_ADDRESSMODE,
  });
}
