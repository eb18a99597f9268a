// The page of the suites that time frames. Each of its stages has a canvas of its own.
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { TerrainMaterial } from "@babylonjs/materials/terrain/terrainMaterial.js";
import type { View } from "../../scripts/shots/places.js";
import { Stage, type StageOptions } from "../../scripts/shots/stage.js";
import { paintNoise } from "../../src/meshing/art/ground-textures.js";
import { countDraws } from "../support/draw-counts.js";
import { type Overdraw, showOverdraw } from "../support/overdraw.js";

/** How often the textures of Babylon's material repeat across a chunk. On the finest, that is every 2 m, as ours do. */
const REPEATS = 32;

/** Babylon's own terrain material, with a mix map, three colour maps and three bump maps. */
function terrainMaterial(scene: Scene): TerrainMaterial {
  const { texels, width } = paintNoise();
  const texture = (repeats: number): RawTexture =>
    Object.assign(RawTexture.CreateRGBATexture(new Uint8Array(texels), width, width, scene), {
      uScale: repeats,
      vScale: repeats,
      wrapU: RawTexture.WRAP_ADDRESSMODE,
      wrapV: RawTexture.WRAP_ADDRESSMODE,
    });
  const material = new TerrainMaterial("Babylon's", scene);
  material.mixTexture = texture(1);
  for (const k of [1, 2, 3] as const) {
    material[`diffuseTexture${k}`] = texture(REPEATS);
    material[`bumpTexture${k}`] = texture(REPEATS);
  }
  return material;
}

const stages: Stage[] = [];

const frames = {
  stages,

  /** Every stage after the first shows the first one's world. */
  async open(options: StageOptions, withBabylonsMaterial = false): Promise<void> {
    if (stages.length > 0) document.body.prepend(document.querySelector("canvas").cloneNode());
    const { generator, seed, ...look } = options.terrain;
    const terrain = stages.length > 0 ? { ...look, world: stages[0].terrain.world } : { ...look, generator, seed };
    const prepare = (scene: Scene) => (withBabylonsMaterial ? { ground: { material: terrainMaterial(scene) } } : {});
    stages.push(await Stage.open({ ...options, terrain }, prepare));
  },

  async show(view: View): Promise<void> {
    for (const { scene, camera } of stages) for (const mesh of scene.meshes) mesh.layerMask = camera.layerMask;
    for (const stage of stages) await stage.show(view);
    // Hills hide no chunks from a game's own material, so it is given the same ones by hand.
    const active = stages[0].scene.getActiveMeshes();
    const drawn = new Set(active.data.slice(0, active.length).map(({ name }) => name));
    for (const { scene } of stages.slice(1))
      for (const mesh of scene.meshes) mesh.layerMask = drawn.has(mesh.name) ? stages[0].camera.layerMask : 0;
  },

  /** The milliseconds until a frame of a stage is on its canvas. */
  async time(stage: number): Promise<number> {
    const { scene } = stages[stage];
    const start = performance.now();
    scene.render();
    await scene.getEngine().readPixels(0, 0, 1, 1);
    return performance.now() - start;
  },

  async overdrawAt(options: StageOptions, stop: "forest"): Promise<Overdraw> {
    const read = showOverdraw(document.querySelector("canvas"));
    const stage = await Stage.open(options);
    await stage.show(stage.find(stop));
    return read(() => stage.scene.render());
  },

  count(stage: number) {
    const { scene } = stages[stage];
    return countDraws(scene.getEngine().getRenderingCanvas(), () => scene.render());
  },
};

declare global {
  interface Window {
    frameBench: typeof frames;
  }
}
window.frameBench = frames;
