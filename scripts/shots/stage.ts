// A page that renders a terrain only on request, for the screenshot tour and for the rendering tests.
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import { PointLight } from "@babylonjs/core/Lights/pointLight.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Scene } from "@babylonjs/core/scene.js";
import { type Quality, Terrain, type TerrainOptions } from "terrane/babylon";
import { randomView, TOUR, type View } from "./places.js";
import { buildVillage } from "./village.js";

export interface StageOptions {
  terrain: TerrainOptions;
  webgpu?: boolean;
  rightHanded?: boolean;
  largeWorld?: boolean;
  antialias?: boolean;
  /** One hemispheric light in place of the sky. */
  bare?: boolean;
  /** The quality of the sky's shadows. The default is the terrain's. */
  shadows?: Quality;
  /** The camera's `maxZ`, in metres. */
  horizon?: number;
}

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

export class Stage {
  readonly scene: Scene;
  readonly camera: FreeCamera;
  readonly terrain: Terrain;
  /** The last frame. */
  readonly picture = document.createElement("canvas");

  private constructor(scene: Scene, camera: FreeCamera, terrain: Terrain) {
    this.scene = scene;
    this.camera = camera;
    this.terrain = terrain;
  }

  static async open(
    options: StageOptions,
    prepare?: (scene: Scene) => TerrainOptions | Promise<TerrainOptions>,
  ): Promise<Stage> {
    const { webgpu, rightHanded = false, largeWorld = true, antialias = false, bare, horizon = 80_000 } = options;
    const canvas = document.querySelector("canvas") as HTMLCanvasElement;
    const settings = { antialias, useLargeWorldRendering: largeWorld };
    const engine = webgpu ? new WebGPUEngine(canvas, settings) : new Engine(canvas, antialias, settings);
    if (engine instanceof WebGPUEngine) await engine.initAsync();
    const scene = new Scene(engine);
    scene.useRightHandedSystem = rightHanded;
    // Water and wind stand still, so that a picture can be taken twice.
    scene.animationsEnabled = false;
    const camera = new FreeCamera("camera", Vector3.Zero(), scene);
    camera.minZ = 0.3;
    camera.maxZ = horizon;
    const sky = !bare && { shadows: options.shadows };
    const terrain = await Terrain.CreateAsync(scene, { sky, ...options.terrain, ...(await prepare?.(scene)) });
    if (bare) new HemisphericLight("light", Vector3.Up(), scene);
    return new Stage(scene, camera, terrain);
  }

  /**
   * The view for a stop of the tour, if this world has such a place. Cave stops have several, which `nth` picks from.
   */
  find(stop: keyof typeof TOUR, nth = 0): View | null {
    return TOUR[stop](this.terrain.world, nth);
  }

  /** A random view and its biome. The same seed and number give the same view. */
  findRandom(number: number): View & { biome: string } {
    return randomView(this.terrain.world, number);
  }

  /** Builds a village, and resolves to a view of it. */
  buildVillage(): Promise<View | null> {
    return buildVillage(this.scene, this.terrain);
  }

  aim({ eye, target, lamp }: View): void {
    this.scene.getLightByName("lamp")?.dispose();
    if (lamp) {
      const light = new PointLight("lamp", new Vector3(lamp.x, lamp.y, lamp.z), this.scene);
      light.intensity = lamp.intensity;
      light.diffuse.set(1, 0.9, 0.76);
    }
    this.camera.position.set(eye.x, eye.y, eye.z);
    this.camera.setTarget(new Vector3(target.x, target.y, target.z));
  }

  /** One frame's streaming, without the drawing, which is slow in software. */
  async stream(): Promise<void> {
    this.scene.updateTransformMatrix();
    this.scene.onBeforeAnimationsObservable.notifyObservers(this.scene);
    await pause(15);
  }

  /** Waits for all the detail of a view, and draws it into `picture`. */
  async show(view: View): Promise<void> {
    const { scene, picture } = this;
    const engine = scene.getEngine();
    this.aim(view);
    for (let quiet = 0; quiet < 3; quiet = this.terrain.stats.pendingJobs > 0 ? 0 : quiet + 1) await this.stream();
    scene.onBeforeRenderObservable.notifyObservers(scene);
    await scene.whenReadyAsync(true);
    engine.beginFrame();
    scene.render();
    engine.endFrame();
    picture.width = engine.getRenderWidth();
    picture.height = engine.getRenderHeight();
    picture
      .getContext("2d", { willReadFrequently: true })
      ?.drawImage(engine.getRenderingCanvas() as HTMLCanvasElement, 0, 0);
  }
}

declare global {
  interface Window {
    Stage: typeof Stage;
    stage: Stage;
  }
}
window.Stage = Stage;
