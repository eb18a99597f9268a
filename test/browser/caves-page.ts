import "@babylonjs/core/Culling/ray.js";
import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import type { RayHit, Vector } from "terrane";
import type { View } from "../../scripts/shots/places.js";
import type { StageOptions } from "../../scripts/shots/stage.js";
import { forkRandom } from "../../src/math/random.js";
import { along, honeycomb, tileCorner } from "../support/volumes.js";
import { openStage, pixels } from "./page-stage.js";

function hitAt(column: number, row: number): RayHit | null {
  const { scene, camera, terrain } = window.stage;
  return terrain.world.raycast(
    camera.position,
    scene.createPickingRay(column + 0.5, row + 0.5, null, camera).direction,
    900,
  );
}

const caves = {
  async open(options: StageOptions): Promise<void> {
    await openStage(options);
    window.stage.scene.clearColor = new Color4(1, 0, 1, 1);
    const shadows = window.stage.terrain.sky?.shadows;
    if (shadows) shadows.mapSize = 512;
  },

  /** Carves and fills about a corner of four chunks, at the surface and far under it, with a shaft and a long adit. */
  dig(): { top: Vector; deep: Vector } {
    const { world } = window.stage.terrain;
    const top = tileCorner(world);
    const deep = { ...top, y: top.y - 90 };
    for (const about of [top, deep]) honeycomb(world, forkRandom("caves", `${about.y}`), about, 18);
    world.carve({ ...top, radius: 3, to: { ...top, y: top.y - 14 } });
    for (let k = 0; k < 4; k++)
      world.carve({ ...deep, x: deep.x + 100 * k, radius: 3, to: { ...deep, x: deep.x + 100 * k + 100 } });
    return { top, deep };
  },

  /**
   * Counts the pixels that show ground, and the cracks: background pixels where rays hit ground there and all around.
   */
  async cracks(view: View): Promise<{ cracks: number; ground: number }> {
    await window.stage.show(view);
    const drawn = pixels();
    const { width } = window.stage.picture;
    const counts = { cracks: 0, ground: 0 };
    for (let at = 0; at < drawn.length; at += 4) {
      const column = (at / 4) % width;
      const row = Math.floor(at / 4 / width);
      if (Math.min(drawn[at], drawn[at + 2]) < 2 * drawn[at + 1] + 60) counts.ground++;
      else if ([0, -2, 2].every((rows) => hitAt(column, row + rows) && hitAt(column + rows, row))) counts.cracks++;
    }
    return counts;
  },

  async brightness(view: View, isFoggy = false): Promise<number> {
    const { scene } = window.stage;
    if (isFoggy) scene.onBeforeCameraRenderObservable.add(() => (scene.fogDensity = 0.1));
    await window.stage.show(view);
    return pixels().reduce((sum, byte, k) => sum + (k % 4 < 3 ? byte : 0), 0) / (0.75 * pixels().length);
  },

  /** Opens a room at the edge of a deposit, and looks at its wall. */
  roomInOre(): View {
    const { world } = window.stage.terrain;
    const [x, , z] = world.spawnPoint();
    const { position } = world
      .findDeposits({ x, z, radius: 3000 })
      .toSorted((a, b) => b.grade - a.grade)
      .find(({ shape, position: at }) => shape === "seam" && at.y < world.heightAt(at.x, at.z) - 80)!;
    world.carve({ ...position, radius: 9 });
    return {
      eye: { ...position, x: position.x - 5 },
      target: { ...position, x: position.x + 9 },
      lamp: { ...position, intensity: 150 },
    };
  },

  /** The fraction of the wall that is drawn in cyan, well within ore and well outside it. */
  cyanShares(): { inOre: number; outside: number } {
    const { picture, terrain } = window.stage;
    const drawn = pixels();
    const seen = { inOre: [] as boolean[], outside: [] as boolean[] };
    for (let at = 0; at < drawn.length; at += 4 * 13) {
      const { point, normal } = hitAt((at / 4) % picture.width, Math.floor(at / 4 / picture.width))!;
      const { x, y, z } = along(point, normal, -1.2);
      const ores = [-1.4, -0.5, 0, 0.5, 1.4].map((rise) => terrain.world.oreAt(x, y + rise, z));
      const isCyan = Math.min(drawn[at + 1], drawn[at + 2]) > 2 * drawn[at] + 10;
      if (ores.slice(1, 4).every(Boolean)) seen.inOre.push(isCyan);
      else if (!ores.some(Boolean)) seen.outside.push(isCyan);
    }
    const share = (all: boolean[]) => all.filter(Boolean).length / all.length;
    return { inOre: share(seen.inOre), outside: share(seen.outside) };
  },
};

declare global {
  interface Window {
    caves: typeof caves;
  }
}
window.caves = caves;
