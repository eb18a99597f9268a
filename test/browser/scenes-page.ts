// What the tests of scene settings do inside the page.
import { Atmosphere } from "@babylonjs/addons/atmosphere/index.js";
import { Camera } from "@babylonjs/core/Cameras/camera.js";
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import "@babylonjs/core/Engines/Extensions/engine.multiRender.js";
import "@babylonjs/core/Engines/WebGPU/Extensions/index.js";
import { FrameGraph } from "@babylonjs/core/FrameGraph/frameGraph.js";
import {
  backbufferColorTextureHandle,
  backbufferDepthStencilTextureHandle,
} from "@babylonjs/core/FrameGraph/frameGraphTypes.js";
import { FrameGraphObjectRendererTask } from "@babylonjs/core/FrameGraph/Tasks/Rendering/objectRendererTask.js";
import { FrameGraphClearTextureTask } from "@babylonjs/core/FrameGraph/Tasks/Texture/clearTextureTask.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { PointLight } from "@babylonjs/core/Lights/pointLight.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Viewport } from "@babylonjs/core/Maths/math.viewport.js";
import { TAARenderingPipeline } from "@babylonjs/core/PostProcesses/RenderPipeline/Pipelines/taaRenderingPipeline.js";
import "@babylonjs/core/Rendering/depthRendererSceneComponent.js";
import "@babylonjs/core/Rendering/geometryBufferRendererSceneComponent.js";
import "@babylonjs/core/Rendering/prePassRendererSceneComponent.js";
import type { View } from "../../scripts/shots/places.js";
import type { StageOptions } from "../../scripts/shots/stage.js";
import { land } from "../../scripts/shots/view-search.js";
import "./look-page.js";
import { openStage } from "./page-stage.js";
import type { World } from "terrane";

const vector = ({ x, y, z }) => new Vector3(x, y, z);

/** Some passes and pipelines need a few frames to compile and to settle. */
async function shootAfter(view: View, frames: number): Promise<Uint8Array> {
  for (let frame = 1; frame < frames; frame++) await window.stage.show(view);
  return await window.look.shoot(view);
}

/** Runs `work` with the grass and the far trees left out. */
async function withoutQuads<Result>(work: () => Promise<Result>): Promise<Result> {
  const quads = window.stage.scene.meshes.filter(({ name }) => /Grass|FarTree/.test(name));
  for (const mesh of quads) mesh.isVisible = false;
  const result = await work();
  for (const mesh of quads) mesh.isVisible = true;
  return result;
}

const toSun = (turn: number, rise: number) => new Vector3(Math.cos(turn), rise, Math.sin(turn)).normalize();

/** A point over level ground, with a bearing in which a hill hides a low sun and one in which none does. */
function findShadedPlace(world: World) {
  const turns = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => (k * Math.PI) / 4);
  // Valley floors first, since each try makes ground.
  const cells = land(world).filter(({ y, relief }) => y > 5 && relief > 60);
  for (const { x, z } of cells.toSorted((a, b) => a.y / a.relief - b.y / b.relief)) {
    const { height, normal, water } = world.surfaceAt(x, z);
    if (normal.y < 0.995 || water) continue;
    const target = { x, y: height + 2, z };
    const hidden = turns.find((turn) => world.raycast(target, toSun(turn, 0.36), 600));
    const open = turns.find((turn) => !world.raycast(target, toSun(turn, 0.1), 1500));
    if (hidden !== undefined && open !== undefined) return { target, hidden, open };
  }
  throw new Error("This world has no level ground beside a hill.");
}
let shadedPlace: ReturnType<typeof findShadedPlace> | undefined;

const scenes = {
  shootAfter,

  /** At eye height over grass, with woods behind; and the like over 700 m away. */
  meadows(): View[] {
    const { world } = window.stage.terrain;
    const [x, , z] = world.spawnPoint();
    const there = land(world).find(
      (cell) => cell.y > 10 && cell.biome.trees > 0.5 && cell.relief < 60 && Math.hypot(cell.x - x, cell.z - z) > 1200,
    )!;
    return [there, { x, z }].map((at) => {
      const y = world.heightAt(at.x, at.z) + 2.5;
      return { eye: { x: at.x, y, z: at.z }, target: { x: at.x + 10, y: y - 1, z: at.z + 10 } };
    });
  },

  shootWithoutQuads: (view: View) => withoutQuads(() => window.look.shoot(view)),

  async openWithPriority(options: StageOptions, priority: number): Promise<void> {
    await openStage(options, (scene) => {
      scene.performancePriority = priority;
      scene.autoClear = true;
      return {};
    });
  },

  freeze: () => new Promise((resolve) => window.stage.scene.freezeActiveMeshes(false, () => resolve(null))),

  /** `view` in the right half, with `other` in the left if it is given. */
  async splitScreen(view: View, other?: View): Promise<Uint8Array> {
    const { scene, camera } = window.stage;
    camera.viewport = new Viewport(0.5, 0, 0.5, 1);
    const left = other && new FreeCamera("left", vector(other.eye), scene);
    if (left) {
      left.maxZ = camera.maxZ;
      left.viewport = new Viewport(0, 0, 0.5, 1);
      scene.activeCameras = [left, camera];
    }
    const picture = await window.look.shoot(view);
    left?.dispose();
    scene.activeCameras = [];
    scene.activeCamera = camera;
    camera.viewport = new Viewport(0, 0, 1, 1);
    return picture;
  },

  /** Straight down on 24 m of ground: orthographic from some height, or else in perspective. */
  async fromAbove({ eye }: View, orthographicHeight?: number): Promise<Uint8Array> {
    const { camera } = window.stage;
    Object.assign(camera, { orthoLeft: -21.33, orthoRight: 21.33, orthoTop: 12, orthoBottom: -12 });
    camera.mode = orthographicHeight ? Camera.ORTHOGRAPHIC_CAMERA : Camera.PERSPECTIVE_CAMERA;
    const height = orthographicHeight ?? 26;
    const picture = await window.look.shoot({
      eye: { ...eye, y: eye.y + height, z: eye.z - height / 1000 },
      target: eye,
    });
    camera.mode = Camera.PERSPECTIVE_CAMERA;
    return picture;
  },

  switchOnTaa(): void {
    const { scene, camera } = window.stage;
    const taa = new TAARenderingPipeline("taa", scene, [camera]);
    taa.reprojectHistory = true;
    taa.disableOnCameraMove = false;
  },

  /** For each pixel, whether the grass and the far trees change a pass there. Rows are in the pass's own order. */
  async quadsIn(pass: "depth" | "geometry", view: View): Promise<boolean[]> {
    const { scene, camera } = window.stage;
    const geometry = pass === "geometry" ? scene.enableGeometryBufferRenderer()! : null;
    if (geometry) geometry.renderTransparentMeshes = false;
    const texture = geometry?.getGBuffer().textures[0] ?? scene.enableDepthRenderer(camera, false, true).getDepthMap();
    const read = async () => {
      await shootAfter(view, 3);
      return (await texture.readPixels()) as Float32Array;
    };
    const all = await read();
    const bare = await withoutQuads(read);
    if (pass === "depth") scene.disableDepthRenderer(camera);
    else scene.disableGeometryBufferRenderer();
    const { width, height } = texture.getSize();
    const channels = all.length / (width * height);
    return Array.from({ length: width * height }, (_, pixel) => all[channels * pixel] !== bare[channels * pixel]);
  },

  /** Adds lamps one by one, and gives the picture's brightness after each. */
  async lamps(view: View, count: number): Promise<number[]> {
    const { scene } = window.stage;
    const lamps = Array.from(
      { length: count },
      (_, k) => new PointLight(`lamp ${k}`, vector(view.target).addInPlaceFromFloats(0, 3, 0), scene),
    );
    const sums: number[] = [];
    for (let lit = 0; lit <= count; lit++) {
      lamps.forEach((lamp, k) => (lamp.intensity = k < lit ? 30 : 0));
      sums.push((await window.look.shoot(view)).reduce((sum, byte) => sum + byte));
    }
    for (const lamp of lamps) lamp.dispose();
    return sums;
  },

  async useFrameGraph(): Promise<void> {
    const { scene, camera } = window.stage;
    const graph = new FrameGraph(scene);
    const clear = new FrameGraphClearTextureTask("clear", graph);
    Object.assign(clear, {
      color: scene.clearColor,
      clearDepth: true,
      targetTexture: backbufferColorTextureHandle,
      depthTexture: backbufferDepthStencilTextureHandle,
    });
    const draw = new FrameGraphObjectRendererTask("draw", graph, scene);
    Object.assign(draw, {
      camera,
      objectList: { meshes: scene.meshes, particleSystems: [] },
      targetTexture: clear.outputTexture,
      depthTexture: clear.outputDepthTexture,
    });
    for (const task of [clear, draw]) graph.addTask(task);
    await graph.buildAsync();
    scene.frameGraph = graph;
  },

  useSnapshots(mode: number): void {
    Object.assign(window.stage.scene.getEngine(), { snapshotRenderingMode: mode, snapshotRendering: true });
  },

  /** The mean colour of level ground under a low sun: where a hill hides that, and where none does. */
  async underAtmosphere(options: StageOptions): Promise<number[][]> {
    let sun!: DirectionalLight;
    await openStage(options, (scene) => {
      sun = new DirectionalLight("sun", Vector3.Down(), scene);
      sun.intensity = Math.PI;
      new Atmosphere("atmosphere", scene, [sun]);
      return {};
    });
    const { scene, terrain } = window.stage;
    scene.getLightByName("light")?.dispose();
    const { target, hidden, open } = (shadedPlace ??= findShadedPlace(terrain.world));
    const colors: number[][] = [];
    for (const turn of [hidden, open]) {
      sun.direction = toSun(turn, 0.25).negate();
      const picture = await shootAfter({ eye: { ...target, y: target.y + 4, z: target.z - 0.1 }, target }, 3);
      colors.push(
        [0, 1, 2].map(
          (k) => picture.reduce((sum, byte, at) => sum + (at % 4 === k ? byte : 0), 0) / (picture.length / 4),
        ),
      );
    }
    return colors;
  },
};

declare global {
  interface Window {
    scenes: typeof scenes;
  }
}
window.scenes = scenes;
