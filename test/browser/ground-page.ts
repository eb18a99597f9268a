import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3, Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Scene } from "@babylonjs/core/scene.js";
import { Terrain } from "terrane/babylon";
import { fingerprints } from "../support/fingerprint.js";
import { createWorld, type World } from "terrane";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";

let world: Promise<World> | undefined;

/** Flies over the steepest land, looking down at black ground before a magenta sky, and counts magenta pixels. */
async function countCracks(rightHanded: boolean) {
  const engine = new Engine(document.querySelector("canvas"), false, { preserveDrawingBuffer: true });
  const scene = new Scene(engine);
  scene.useRightHandedSystem = rightHanded;
  scene.clearColor = new Color4(1, 0, 1, 1);
  const camera = new FreeCamera("camera", Vector3.Zero(), scene);
  const material = Object.assign(new StandardMaterial("black", scene), {
    disableLighting: true,
    emissiveColor: Color3.Black(),
  });
  const terrain = await Terrain.CreateAsync(scene, {
    world: await (world ??= createWorld({ generator: NEWEST_GENERATOR, seed: 42 })),
    quality: "low",
    ground: { material },
    water: false,
    scatter: false,
    viewDistance: 60000,
  });
  const { elevation } = terrain.world.map.layers;
  const peak = elevation.indexOf(elevation.reduce((most, height) => Math.max(most, height)));
  const peakX = ((peak % 512) - 256) * 128;
  const peakZ = ((peak >> 9) - 256) * 128;
  camera.maxZ = 60000;

  const magenta = async (step: number, pitch: number) => {
    const x = peakX - 900 + 21 * step;
    const z = peakZ - 600 + 13 * step;
    camera.position.set(x, Math.max(terrain.world.heightAt(x, z), terrain.world.estimateHeightAt(x, z)) + 70, z);
    camera.setTarget(camera.position.add(new Vector3(Math.cos(step / 9), pitch, Math.sin(step / 9))));
    engine.beginFrame();
    scene.render();
    engine.endFrame();
    // Inside a margin: where the rasteriser clips slivers to the screen's edge, it leaves pinholes even within one mesh.
    const pixels = (await engine.readPixels(2, 2, 320, 180)) as Uint8Array;
    await new Promise((resolve) => setTimeout(resolve, 10));
    return pixels.filter((red, k) => k % 4 === 0 && red > 128).length;
  };
  await magenta(0, -0.6);
  // Without drawing, which is slow in software.
  while (terrain.stats.pendingJobs > 0) await new Promise((resolve) => setTimeout(() => resolve(terrain.update()), 5));
  do await magenta(0, -0.6);
  while (terrain.stats.pendingJobs > 0 || !material.isReadyForSubMesh(...drawn(scene)));
  const counts: number[] = [];
  let loaded = 0;
  terrain.onChunkLoadedObservable.add(() => loaded++);
  for (let step = 0; step < 70; step++) counts.push(await magenta(step, -0.6));
  const sky = await magenta(70, 9);
  engine.dispose();
  return { counts, loaded, sky };
}

function drawn(scene: Scene) {
  const [mesh] = scene.getActiveMeshes().data;
  return [mesh, mesh.subMeshes[0]] as const;
}

Object.assign(window, { countCracks, fingerprints });
