// What the tests of other devices do inside the page.
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { PointLight } from "@babylonjs/core/Lights/pointLight.js";
import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Scene } from "@babylonjs/core/scene.js";
import type { Feature } from "terrane";
import { Terrain } from "terrane/babylon";
import type { View } from "../../scripts/shots/places.js";
import type { StageOptions } from "../../scripts/shots/stage.js";
import { openStage, pixels } from "./page-stage.js";

/** The places below are generator 2's. */
const WORLD = { generator: 2, seed: 7, size: 4096, resolution: 64 } as const;
/** A meadow with woods, hills and the evening sun to its west. */
const MEADOW = { x: 660, z: 380 };
/** In the crown of an oak, in the same world at 65 km a side. */
const FAR_CROWN = { x: -26647.5, y: 37.2, z: -14383.5 };

export interface Condition extends Partial<StageOptions> {
  reverseDepth?: boolean;
  logarithmicDepth?: boolean;
  noVertexArrays?: boolean;
}

/** The names of the meshes of each part of the picture. */
const PARTS = {
  ground: /^terrane (\d|rim)/,
  water: /^terrane water/,
  trees: /^terrane .* (near|middle)$/,
  farTrees: /^TerraneFarTree/,
  grass: /^TerraneGrass/,
  tunnel: /^terrane walls/,
  sky: /^TerraneSky/,
};
export type Part = keyof typeof PARTS;

let view: View;

/** Draws a frame as a game would, without waiting for anything, and counts the pixels of magenta background. */
async function backgroundPixels(): Promise<number> {
  const { scene } = window.stage;
  const engine = scene.getEngine();
  engine.beginFrame();
  scene.render();
  const drawn = (await engine.readPixels(0, 0, engine.getRenderWidth(), engine.getRenderHeight())) as Uint8Array;
  engine.endFrame();
  await new Promise((resolve) => setTimeout(resolve, 20));
  return drawn.filter((_, at) => at % 4 === 0 && drawn[at] > 250 && drawn[at + 1] < 5 && drawn[at + 2] > 250).length;
}

/** The clock of the slow compiler. */
const page = window as unknown as { steps: number };

async function untilCovered(): Promise<void> {
  while ((await backgroundPixels()) > 0) page.steps++;
}

/** The most pixels of background in any frame, until the terrain has nothing left to do. */
async function mostUntilStill(): Promise<number> {
  let most = 0;
  for (let quiet = 0; quiet < 15; quiet = window.stage.terrain.stats.pendingJobs > 0 ? 0 : quiet + 1, page.steps++)
    most = Math.max(most, await backgroundPixels());
  return most;
}

const devices = {
  /** The meadow, with a pond in it and a tunnel through a rock. */
  async open({ reverseDepth, logarithmicDepth, noVertexArrays, ...options }: Condition): Promise<void> {
    const prepare = (scene: Scene) => {
      scene.getEngine().useReverseDepthBuffer = reverseDepth === true;
      if (noVertexArrays) scene.getEngine().getCaps().vertexArrayObject = false;
      return {};
    };
    const sky = { timeOfDay: 16.7, clouds: 0.2, shadows: "medium" } as const;
    const terrain = { ...WORLD, quality: "low", sky, ...options.terrain } as const;
    await openStage({ largeWorld: false, horizon: 1500, ...options, terrain }, prepare);
    const { scene, terrain: made } = window.stage;
    if (logarithmicDepth) for (const material of scene.materials) material.useLogarithmicDepth = true;
    made.sky!.shadows!.mapSize = 256;
    const { world } = made;
    const { x, z } = MEADOW;
    const y = world.heightAt(x, z);
    if (world.features.length === 0) {
      world.addFeature({ area: { x: x - 13, z: z + 4, radius: 4 }, level: y - 2, water: y - 0.8, falloff: 2 });
      world.fill({ x: x - 13, y: y - 1, z: z - 7, radius: 4 });
      world.carve({ x: x - 8, y: y + 0.5, z: z - 4.5, radius: 1.7, to: { x: x - 18, y, z: z - 9.5 } });
    }
    view = { eye: { x, y: y + 2.2, z }, target: { x: x - 20, y: y + 1.5, z } };
  },

  async shoot(): Promise<Uint8Array> {
    await window.stage.show(view);
    return pixels();
  },

  /** The picture as it would be if one part were blank. */
  async shootWithout(part: Part): Promise<Uint8Array> {
    const { scene } = window.stage;
    const meshes = scene.meshes.filter(({ name }) => PARTS[part].test(name));
    for (const mesh of meshes) mesh.layerMask = 0;
    const picture = await devices.shoot();
    for (const mesh of meshes) mesh.layerMask = 0x0fffffff;
    return picture;
  },

  async shootWithoutLights(): Promise<Uint8Array> {
    for (const light of window.stage.scene.lights) light.setEnabled(false);
    return await devices.shoot();
  },

  /** The colour in the middle of the sun's disc. */
  async sun(): Promise<number[]> {
    const eye = { ...view.eye, y: view.eye.y + 40 };
    const { camera, terrain } = window.stage;
    const { x, y, z } = terrain.sky!.sun.direction;
    const { fov } = camera;
    camera.fov = 0.1;
    await window.stage.show({ eye, target: { x: eye.x - x, y: eye.y - y, z: eye.z - z } });
    camera.fov = fov;
    const { width, height } = window.stage.picture;
    const at = 4 * ((height / 2) * width + width / 2);
    return [...pixels().subarray(at, at + 3)];
  },

  /** Leaves from close by, through a long lens. */
  async farCrown(largeWorld: boolean): Promise<Uint8Array> {
    const terrain = { ...WORLD, size: 65536, quality: "low", water: false } as const;
    await openStage({ largeWorld, bare: true, horizon: 100, terrain });
    const { x, y, z } = FAR_CROWN;
    window.stage.camera.fov = 0.3;
    await window.stage.show({ eye: { x: x - 5, y, z }, target: { x, y, z } });
    return pixels();
  },

  /** A lake behind a ridge, 1 km off. With so near a near plane, one step of the depth buffer is 30 m there. */
  async lakeBehindRidge(): Promise<{ withLake: Uint8Array; without: Uint8Array; fromAbove: Uint8Array }> {
    const features: Feature[] = [
      { area: { x: 0, z: 0, radius: 1300 }, level: 600, paint: "snow", falloff: 1 },
      { area: { x: 130, z: 0, radius: 60 }, level: 590, water: 598, falloff: 1 },
      { area: { path: [-300, 300].map((z) => ({ x: 22, z })), width: 84 }, level: 680, paint: "snow", falloff: 1 },
    ];
    const terrain = { ...WORLD, features, quality: "low", scatter: false } as const;
    await openStage({ bare: true, horizon: 2000, terrain });
    const { camera, scene } = window.stage;
    Object.assign(camera, { minZ: 0.002, fov: 0.2 });
    const lookFrom = async (x: number, y: number) => {
      await window.stage.show({ eye: { x, y, z: 0 }, target: { x: 130, y: 598, z: 0 } });
      return pixels();
    };
    const fromAbove = await lookFrom(460, 1500);
    const withLake = await lookFrom(-1000, 900);
    for (const mesh of scene.meshes) if (PARTS.water.test(mesh.name)) mesh.layerMask = 0;
    return { fromAbove, withLake, without: await lookFrom(-1000, 900) };
  },

  /**
   * Looks down on the meadow over a magenta background, through each change that needs a new shader. Gives the most
   * pixels of background in any frame of each, from the first frame that has none.
   */
  async holesWhileCompiling(): Promise<Record<string, number>> {
    const terrain = { ...WORLD, quality: "low", scatter: false } as const;
    await openStage({ largeWorld: false, bare: true, horizon: 4000, terrain });
    const { stage } = window;
    const { world } = stage.terrain;
    stage.scene.clearColor = new Color4(1, 0, 1, 1);
    const hover = (x: number, z: number, above: number) =>
      stage.aim({ eye: { x, y: world.heightAt(x, z) + above, z }, target: { x, y: 0, z: z + 0.01 } });
    const { x, z } = MEADOW;
    hover(x, z, 2500);
    await untilCovered();
    const fromAfar = await mostUntilStill();
    hover(x, z, 30);
    const descending = await mostUntilStill();
    hover(x + 300, z, 30);
    new PointLight("torch", new Vector3(x, 40, z), stage.scene);
    const newLight = await mostUntilStill();
    world.carve({ x: x + 300, y: world.heightAt(x + 300, z), z, radius: 6 });
    const carving = await mostUntilStill();
    const walls = stage.scene.getActiveMeshes().data.filter((mesh) => mesh && PARTS.tunnel.test(mesh.name)).length;
    stage.terrain.quality = "medium";
    const raising = await mostUntilStill();
    stage.terrain.quality = "lowest";
    const lowering = await mostUntilStill();
    return { fromAfar, descending, newLight, carving, raising, lowering, hasWalls: Number(walls > 0) };
  },

  /** The same through changes of quality that turn the sky's shadows on and off. Also tells whether they then fall. */
  async holesWhileShadowsChange(): Promise<Record<string, [holes: number, hasShadows: boolean]>> {
    await openStage({ largeWorld: false, horizon: 400, terrain: { ...WORLD, quality: "lowest", scatter: false } });
    const { scene, terrain } = window.stage;
    scene.clearColor = new Color4(1, 0, 1, 1);
    scene.getMeshByName("TerraneSky").setEnabled(false);
    const { x, z } = MEADOW;
    window.stage.aim({ eye: { x, y: terrain.world.heightAt(x, z) + 10, z }, target: { x, y: 0, z: z + 0.01 } });
    await untilCovered();
    await mostUntilStill();
    const found = {};
    for (const [k, quality] of (["medium", "low", "medium"] as const).entries()) {
      terrain.quality = quality;
      if (quality === "medium") terrain.sky.shadows.mapSize = 128;
      const holes = await mostUntilStill();
      const ground = scene.getActiveMeshes().data.find(({ name }) => PARTS.ground.test(name));
      found[`${k} ${quality}`] = [
        holes,
        /#define SHADOWCSM0/.test(ground.subMeshes[0]._getDrawWrapper(scene.activeCamera.renderPassId).effect.defines),
      ];
    }
    return found;
  },

  /** The result of creating a terrain on WebGL 1. */
  async onWebGl1(): Promise<unknown> {
    const engine = new Engine(document.createElement("canvas"), false, { disableWebGL2Support: true });
    return await Terrain.CreateAsync(new Scene(engine), WORLD).then(
      () => "made",
      ({ code, message }) => ({ code, message }),
    );
  },
};

declare global {
  interface Window {
    devices: typeof devices;
  }
}
window.devices = devices;
