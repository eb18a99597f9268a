import { Constants } from "@babylonjs/core/Engines/constants.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import { RawCubeTexture } from "@babylonjs/core/Materials/Textures/rawCubeTexture.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { SphericalPolynomial } from "@babylonjs/core/Maths/sphericalPolynomial.js";
import { Scene } from "@babylonjs/core/scene.js";
import { checked, finite } from "../../src/adapter.js";
import { type Dome, createDome } from "../common/dome.js";
import { hasGpu } from "../common/gpu.js";
import type { Quality } from "../common/quality.js";
import type { SceneContext } from "../common/scene-context.js";
import type { SharedTextures } from "../common/shared-textures.js";
import { type Daylight, daylightAt } from "./daylight.js";
import type { Sky, SkyOptions } from "./options.js";
import { HORIZON_FALL, SKY_SHADER } from "./shader.js";
import { hasShadows, SunShadows } from "./sun-shadows.js";
import "@babylonjs/core/Materials/Textures/baseTexture.polynomial.js";

/** The haze's density per metre at sea level. */
const HAZE_DENSITY = 1.7e-5;
/** The density falls by a factor of e with every this many metres of altitude. */
const HAZE_HEIGHT = 6000;
/**
 * The fraction of the sky's light that comes from the environment texture. The rest comes from a hemispheric light,
 * which standard materials see too.
 */
const ENVIRONMENT_SHARE = 0.35;
/** The light that the ground reflects upwards, as a factor on the sky's light. */
const BOUNCE = new Color3(0.42, 0.36, 0.22);
const ENVIRONMENT_SIDE = 16;
/** The environment texture is redrawn when the time of day has changed by this many hours. */
const ENVIRONMENT_STEP = 0.02;
const TONE = { toneMappingEnabled: true, contrast: 1.45, exposure: 1.12 };

/** Sets some of an object's values, and returns a function that puts the old ones back. */
function override<Target extends object>(target: Target, values: Partial<Target>): () => void {
  const before = Object.fromEntries(Object.keys(values).map((key) => [key, target[key as keyof Target]]));
  Object.assign(target, values);
  return () => void Object.assign(target, before);
}

/** The six faces of the environment cube. The colour depends only on the elevation. */
function environmentFaces({ horizon, zenith }: Daylight): Uint8Array[] {
  const side = ENVIRONMENT_SIDE;
  return [0, 0, 1, -1, 0, 0].map((up) => {
    const face = new Uint8ClampedArray(4 * side * side).fill(255);
    for (let i = 0; i < side * side; i++) {
      const [u, v] = [i % side, Math.floor(i / side)].map((texel) => (2 * texel + 1) / side - 1);
      const y = (up || -v) / Math.hypot(u, v, 1);
      const color = Color3.Lerp(
        y > 0 ? zenith : horizon.multiply(BOUNCE),
        horizon,
        Math.exp(-HORIZON_FALL * Math.abs(y)),
      );
      face.set(color.scale(255).asArray(), 4 * i);
    }
    return new Uint8Array(face.buffer);
  });
}

export class SceneSky implements Sky {
  readonly sun: DirectionalLight;
  shadows: SunShadows | null = null;
  /** The quality of the shadows, if it does not follow the terrain's. */
  private readonly fixedQuality: Quality | undefined;
  private readonly skylight: HemisphericLight;
  private environment: RawCubeTexture | null = null;
  private readonly dome: Dome;
  private readonly scene: Scene;
  private hour = 0;
  private paintedAt = Number.NEGATIVE_INFINITY;
  private daylight = daylightAt(0);

  /** With `isAuto` there is always a shadow generator, so that the game can add its casters before they are needed. */
  constructor(context: SceneContext, shared: SharedTextures, options: SkyOptions, quality: Quality, isAuto: boolean) {
    const { scene, owned } = context;
    const { timeOfDay = 15.5, clouds = 0.35, haze = 1 } = options;
    this.fixedQuality = options.shadows;
    this.scene = scene;
    this.sun = owned.add(new DirectionalLight("terrane sun", Vector3.Down(), scene));
    // An overcast sky hides most of the sun.
    this.sun.intensity = 1 - 0.85 * clouds ** 4;
    this.skylight = owned.add(new HemisphericLight("terrane skylight", Vector3.Up(), scene));
    this.skylight.specular.set(0, 0, 0);
    if (isAuto && !options.shadows && hasGpu(scene)) this.shadows = new SunShadows(this.sun, quality);
    this.setQuality(quality);
    owned.defer(() => this.shadows?.dispose());
    // A game that has an environment of its own keeps it.
    if (hasGpu(scene) && !scene.environmentTexture) this.environment = this.blankEnvironment();
    owned.defer(() => this.environment?.dispose());
    this.dome = createDome(context, SKY_SHADER, (effect) => {
      const { toSun, horizon, zenith, cloud } = this.daylight;
      effect.setFloat4("tSun", toSun.x, toSun.y, toSun.z, clouds);
      effect.setFloat4("tHorizon", horizon.r, horizon.g, horizon.b, 0);
      effect.setFloat4("tZenith", zenith.r, zenith.g, zenith.b, 0);
      effect.setFloat4("tCloud", cloud.r, cloud.g, cloud.b, Math.min(Math.max(-8 * toSun.y - 0.4, 0), 1));
      effect.setTexture("tNoise", shared.get("noise"));
    });
    this.dome.material.disableDepthWrite = true;
    owned.observe(scene.onBeforeRenderObservable, () => {
      const camera = scene.activeCameras?.[0] ?? scene.activeCamera;
      this.dome.mesh.scaling.setAll(camera ? Math.sqrt(camera.minZ * camera.maxZ) || 100 : 100);
      scene.fogDensity = haze * HAZE_DENSITY * Math.exp(-Math.max(camera?.globalPosition.y ?? 0, 0) / HAZE_HEIGHT);
      // Babylon keeps the cascades as shares of the camera's range, which a game may change at any time.
      this.shadows?.splitFrustum();
    });
    // Babylon does not restore a raw cube with the rest.
    owned.observe(scene.getEngine().onContextLostObservable, () => this.environment?.dispose());
    owned.observe(scene.getEngine().onContextRestoredObservable, () => {
      const lost = this.environment;
      if (!lost) return;
      this.environment = this.blankEnvironment();
      this.paintEnvironment();
      if (scene.environmentTexture === lost) scene.environmentTexture = this.environment;
    });
    owned.defer(override(scene.imageProcessingConfiguration, TONE));
    owned.defer(override(scene, { fogMode: Scene.FOGMODE_EXP, fogColor: new Color3(), fogDensity: 0 }));
    owned.defer(override(scene, this.environment ? { environmentTexture: this.environment } : {}));
    this.timeOfDay = timeOfDay;
  }

  /** Follows the terrain's quality. A shadow generator is kept once it exists, since it holds the game's casters. */
  setQuality(terrainQuality: Quality): void {
    const quality = this.fixedQuality ?? terrainQuality;
    if (this.shadows) this.shadows.setQuality(quality);
    else if (hasShadows(quality) && hasGpu(this.scene)) this.shadows = new SunShadows(this.sun, quality);
  }

  get timeOfDay(): number {
    return this.hour;
  }

  set timeOfDay(hours: number) {
    checked(finite, hours, "sky.timeOfDay", "invalid-argument");
    this.hour = hours - 24 * Math.floor(hours / 24);
    this.daylight = daylightAt(this.hour);
    const { sun, skylight, scene } = this;
    const { toLight, light, ambient, horizon } = this.daylight;
    sun.direction = toLight.negate();
    sun.diffuse.copyFrom(light);
    sun.specular.copyFrom(light);
    skylight.diffuse.copyFrom(ambient.scale(this.environment ? 1 - ENVIRONMENT_SHARE : 1));
    skylight.groundColor.copyFrom(skylight.diffuse.multiply(BOUNCE));
    scene.fogColor.copyFrom(horizon);
    if (Math.abs(this.hour - this.paintedAt) > ENVIRONMENT_STEP) this.paintEnvironment();
  }

  private blankEnvironment(): RawCubeTexture {
    const { TEXTUREFORMAT_RGBA: format, TEXTURETYPE_UNSIGNED_BYTE: type } = Constants;
    return new RawCubeTexture(this.scene, environmentFaces(this.daylight), ENVIRONMENT_SIDE, format, type, true);
  }

  private paintEnvironment(): void {
    const { environment, daylight } = this;
    if (!environment) return;
    this.paintedAt = this.hour;
    environment.update(
      environmentFaces(daylight),
      Constants.TEXTUREFORMAT_RGBA,
      Constants.TEXTURETYPE_UNSIGNED_BYTE,
      false,
    );
    const above = daylight.ambient.scale(ENVIRONMENT_SHARE);
    const below = above.multiply(BOUNCE);
    const polynomial = new SphericalPolynomial();
    polynomial.addAmbient(above.add(below).scale(0.5));
    polynomial.y.copyFromFloats(...above.subtract(below).scale(0.5).asArray());
    environment.sphericalPolynomial = polynomial;
  }
}
