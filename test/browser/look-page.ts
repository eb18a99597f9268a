// What the rendering tests do inside the page.
import { countDraws, type DrawCounts } from "../support/draw-counts.js";
import "@babylonjs/core/Culling/ray.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { RawCubeTexture } from "@babylonjs/core/Materials/Textures/rawCubeTexture.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Vector } from "terrane";
import type { LookOptions } from "terrane/babylon";
import type { View } from "../../scripts/shots/places.js";
import type { StageOptions } from "../../scripts/shots/stage.js";
import { best, land, ring } from "../../scripts/shots/view-search.js";
import { openStage, pixels } from "./page-stage.js";

function glowing(scene: Scene, r: number, g: number, b: number): StandardMaterial {
  const material = new StandardMaterial("own", scene);
  material.disableLighting = true;
  material.emissiveColor.set(r, g, b);
  return material;
}

/** Options with custom art, in colours that nothing built in has. */
const CUSTOM_ART = {
  texturesAndMeshes(scene: Scene): LookOptions {
    const magenta = RawTexture.CreateRGBATexture(new Uint8Array([255, 0, 255, 255]), 1, 1, scene);
    const box = CreateBox("tree", { width: 0.3, height: 2, depth: 0.3 }, scene).bakeTransformIntoVertices(
      Matrix.Translation(0, 1, 0),
    );
    box.material = glowing(scene, 0, 1, 1);
    box.setEnabled(false);
    const red = Uint8Array.from({ length: 4 * 16 }, (_, k) => (k % 4 === 0 || k % 4 === 3 ? 255 : 0));
    scene.environmentTexture = new RawCubeTexture(
      scene,
      Array.from({ length: 6 }, () => red),
      4,
    );
    const textures = { grass: magenta, dirt: magenta, gravel: magenta, sand: magenta, snow: magenta, rock: magenta };
    return { ground: { textures }, scatter: { grass: false, meshes: { conifer: box, broadleaf: box, bush: box } } };
  },
  material: (scene: Scene): LookOptions => ({
    ground: { material: glowing(scene, 1, 0, 1) },
    water: false,
    scatter: false,
  }),
};

const look = {
  async open(options: StageOptions, custom?: keyof typeof CUSTOM_ART): Promise<void> {
    await openStage(options, custom && CUSTOM_ART[custom]);
    // The pictures are small, and a software renderer takes seconds over a large shadow map.
    const shadows = window.stage.terrain.sky?.shadows;
    if (shadows) shadows.mapSize = 512;
  },

  async shoot(view: View): Promise<Uint8Array> {
    await window.stage.show(view);
    return pixels();
  },

  /** From just over the largest river to its bank: water, grass, trees and hills in one picture. */
  riverside(): View {
    const { world } = window.stage.terrain;
    const points = world.rivers.flatMap((river) => river.points.filter(({ y }, k) => k % 8 === 0 && y > 3));
    const rain = ({ x, z }: Vector): number => {
      const { origin, cellSize, resolution, layers } = world.map;
      return layers.rainfall[Math.round((z - origin) / cellSize) * resolution + Math.round((x - origin) / cellSize)];
    };
    const { x, y, z, width } = best(points, (point) => point.width * Math.min(rain(point), 1200)) ?? points[0];
    return { eye: { x: x - width, y: y + 5, z: z - width }, target: { x: x + 20, y: y + 1, z: z + 20 } };
  },

  /** At eye height on the land that lies farthest from the origin. */
  farthestLand(): View {
    const { world } = window.stage.terrain;
    const inland = land(world).filter(({ y, relief }) => y > 15 && relief < 150);
    const { x, z } = best(inland, (cell) => Math.hypot(cell.x, cell.z)) ?? inland[0];
    return { eye: { x, y: world.heightAt(x, z) + 1.8, z }, target: { x: x + 8, y: world.heightAt(x + 8, z), z } };
  },

  /** Facing the steepest ground that there is. */
  cliff(): View {
    const { world } = window.stage.terrain;
    const cells = land(world).toSorted((a, b) => b.relief - a.relief);
    const spots = cells.slice(0, 12).flatMap((cell) => ring(cell, 60, 6));
    const { x, z } =
      best(spots, (spot) => -ring(spot, 25, 6).reduce((sum, at) => sum + world.surfaceAt(at.x, at.z).normal.y, 0)) ??
      spots[0];
    const target = { x, y: world.heightAt(x, z), z };
    const eye = best(ring(target, 70), (at) => -world.heightAt(at.x, at.z)) ?? target;
    return { eye: { ...eye, y: target.y + 10 }, target };
  },

  /** Digs a shaft at the spawn point, and looks at its wall. */
  pit(): View {
    const { world } = window.stage.terrain;
    const [x, y, z] = world.spawnPoint();
    world.dig({ x, z, radius: 50, depth: 90 });
    return { eye: { x: x - 20, y: y - 45, z }, target: { x: x + 40, y: y - 48, z } };
  },

  /** For pixels of bare, unstained rock more than 0.8 m from another bed: the colour drawn, and the rock that `rockAt` names. */
  rockSamples(): { rock: string; color: number[] }[] {
    const { scene, camera, terrain, picture } = window.stage;
    const { world } = terrain;
    const drawn = pixels();
    const samples: { rock: string; color: number[] }[] = [];
    for (let row = 2; row < picture.height; row += 5) {
      for (let column = 2; column < picture.width; column += 9) {
        const ray = scene.createPickingRay(column + 0.5, row + 0.5, null, camera);
        const hit = world.raycast(camera.position, ray.direction, 130);
        if (!hit || hit.normal.y > 0.6) continue;
        const { x, y, z } = hit.point;
        const rock = world.rockAt(x, y - 0.01, z);
        const near = [-0.8, 0.8].map((rise) =>
          world.surfaceAt(x - rise * hit.normal.x * 0.8, z - rise * hit.normal.z * 0.8),
        );
        if (
          !rock ||
          world.rockAt(x, y - 0.8, z) !== rock ||
          near.some((at) => at.rock !== rock || at.soilDepth > 0.01 || at.sign)
        )
          continue;
        const at = 4 * (row * picture.width + column);
        samples.push({ rock, color: [...drawn.subarray(at, at + 3)] });
      }
    }
    return samples;
  },

  /** A view's picture and its meshes: as drawn, and with those that the hills hide. */
  async withAndWithoutHidden(view: View): Promise<{ pictures: Uint8Array[]; meshes: number[] }> {
    const { scene } = window.stage;
    const found = { pictures: [], meshes: [] };
    // A clip plane that cuts nothing away turns the culling off.
    for (const plane of [null, new Plane(0, 1, 0, -1e6)]) {
      scene.clipPlane = plane;
      found.pictures.push(await look.shoot(view));
      found.meshes.push(scene.getActiveMeshes().length);
    }
    scene.clipPlane = null;
    return found;
  },

  /** What WebGL is asked to draw for a view. */
  cost(view: View): Promise<DrawCounts> {
    return countDraws(document.querySelector("canvas"), () => window.stage.show(view));
  },

  /** Loses the context while the ground of `elsewhere` is streaming in, and restores it. */
  async loseContext(elsewhere: View): Promise<void> {
    const { stage } = window;
    const engine = stage.scene.getEngine();
    const switcher = document.querySelector("canvas")?.getContext("webgl2")?.getExtension("WEBGL_lose_context");
    stage.aim(elsewhere);
    for (let frame = 0; frame < 3; frame++) await stage.stream();
    await new Promise((resolve) => {
      engine.onContextLostObservable.addOnce(resolve);
      switcher?.loseContext();
    });
    await new Promise((resolve) => setTimeout(resolve, 50));
    await new Promise((resolve) => {
      engine.onContextRestoredObservable.addOnce(resolve);
      switcher?.restoreContext();
    });
  },
};

declare global {
  interface Window {
    look: typeof look;
  }
}
window.look = look;
