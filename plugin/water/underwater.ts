import type { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { Light } from "@babylonjs/core/Lights/light.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Scene } from "@babylonjs/core/scene.js";
import type { WorldAccess } from "../../src/adapter.js";
import type { Vector } from "../../src/index.js";
import { Disposables } from "../common/disposables.js";
import { type Dome, createDome } from "../common/dome.js";
import type { UnderwaterState, SceneContext } from "../common/scene-context.js";
import { ABSORPTION } from "../common/shader.js";
import type { View } from "../common/views.js";

/** The linear colour that lit water scatters, and the fraction of the view that a metre of it hides. */
const WATERS = {
  sea: { color: new Color3(0.018, 0.125, 0.16), density: 0.06 },
  fresh: { color: new Color3(0.03, 0.105, 0.085), density: 0.11 },
};
/** Metres beyond which nothing shows, whatever its material. */
const MAX_VISIBILITY = 85;
/** The water is looked up again after the camera has moved this many metres. */
const LOOKUP_DISTANCE = 0.25;
/** Babylon raises the fog of a PBR material to this power. */
const FOG_GAMMA = 2.2;

type Fog = Pick<Scene, "fogColor" | "fogDensity" | "fogStart" | "fogEnd">;

/** The light that falls on level water, where 1 is a bright day. */
function daylightOf({ lights, environmentTexture, environmentIntensity }: Scene): number {
  let sum = environmentTexture ? 0.15 * environmentIntensity : 0;
  for (const light of lights) {
    const brightness = light.isEnabled() ? light.intensity * light.diffuse.g : 0;
    if (light.getTypeID() === Light.LIGHTTYPEID_HEMISPHERICLIGHT) sum += brightness;
    if (light.getTypeID() !== Light.LIGHTTYPEID_DIRECTIONALLIGHT) continue;
    const { direction } = light as DirectionalLight;
    sum += (brightness * Math.max(-direction.y / direction.length(), 0)) / Math.PI;
  }
  return sum;
}

/**
 * The underwater effect. Our shaders add their own fog, unless the scene has fog. That fog is then overridden while an
 * underwater camera renders, so that it hides the game's meshes too.
 */
export class Underwater {
  private readonly waterByView: { x: number; z: number; level: number; isSea: boolean }[] = [];
  private readonly states: (UnderwaterState | null)[] = [];
  private dome: Dome | null = null;
  private savedFog: Fog | null = null;
  private readonly context: SceneContext;
  private readonly core: WorldAccess;
  private readonly listeners = new Disposables();

  constructor(context: SceneContext, core: WorldAccess) {
    const { scene } = context;
    this.context = context;
    this.core = core;
    this.listeners.observe(scene.onBeforeCameraRenderObservable, () => this.beginCamera());
    this.listeners.observe(scene.onAfterCameraRenderObservable, () => this.endCamera());
    this.listeners.defer(core.watch(() => (this.waterByView.length = 0)));
  }

  update(views: readonly View[]): void {
    for (let k = 0; k < views.length; k++) this.states[k] = this.stateOf(k, views[k].position);
    this.states.length = views.length;
    const isAnyUnder = this.states.some(Boolean);
    if (isAnyUnder) this.dome ??= this.makeDome();
    this.dome?.mesh.setEnabled(isAnyUnder);
  }

  dispose(): void {
    this.endCamera();
    this.listeners.dispose();
  }

  private stateOf(view: number, { x, y, z }: Vector3): UnderwaterState | null {
    let water = this.waterByView[view];
    if (!water || Math.abs(water.x - x) + Math.abs(water.z - z) > LOOKUP_DISTANCE) {
      water = { x, z, ...this.core.waterAt(x, z) };
      this.waterByView[view] = water;
    }
    if (y >= water.level || this.isInDryVolume({ x, y, z })) return null;
    const { scene } = this.context;
    const { color, density } = water.isSea ? WATERS.sea : WATERS.fresh;
    const daylight = daylightOf(scene);
    const [r, g, b] = color
      .asArray()
      .map((share, k) => share * daylight * Math.exp(-0.4 * ABSORPTION[k] * (water.level - y)));
    return {
      level: water.level,
      daylight,
      fogColor: new Color3(r, g, b),
      density,
      usesSceneFog: scene.fogEnabled && scene.fogMode !== Scene.FOGMODE_NONE,
    };
  }

  /** Water does not run into what has been carved. */
  private isInDryVolume(cameraPosition: Vector): boolean {
    if (!this.core.isNearVolumes(cameraPosition)) return false;
    const { water, height } = this.core.world.surfaceAt(cameraPosition.x, cameraPosition.z);
    return !water || cameraPosition.y < height;
  }

  private makeDome(): Dome {
    const fragment = { CUSTOM_FRAGMENT_BEFORE_FOG: "finalColor = vec4(U.tWaterFog.rgb, 1.);" };
    const dome = createDome(this.context, {
      name: "TerraneMurk",
      uniforms: [],
      varyings: [],
      fragmentSamplers: [],
      vertex: {},
      fragment,
    });
    dome.mesh.scaling.setAll(MAX_VISIBILITY);
    dome.mesh.cameraFilter = () => this.context.underwater !== null;
    return dome;
  }

  private beginCamera(): void {
    const { context } = this;
    const { scene } = context;
    this.endCamera();
    const state = this.states[context.views.current] ?? null;
    context.underwater = state;
    if (!state?.usesSceneFog) return;
    const { fogColor, fogDensity, fogStart, fogEnd } = scene;
    this.savedFog = { fogColor, fogDensity, fogStart, fogEnd };
    const fog: Fog = {
      fogColor: state.fogColor.toGammaSpace(),
      fogDensity: state.density / FOG_GAMMA,
      fogStart: 0,
      fogEnd: 3 / state.density,
    };
    Object.assign(scene, fog);
  }

  private endCamera(): void {
    Object.assign(this.context.scene, this.savedFog);
    this.savedFog = null;
    this.context.underwater = null;
  }
}
