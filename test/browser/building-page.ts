import type { Point } from "terrane";
import type { View } from "../../scripts/shots/places.js";
import type { StageOptions } from "../../scripts/shots/stage.js";
import { countDraws } from "../support/draw-counts.js";
import { openStage, pixels } from "./page-stage.js";

async function shot(view: View): Promise<number[]> {
  await window.stage.show(view);
  return [...pixels()];
}

/** From the south, `away` metres off, and `up` metres higher. */
function viewOf({ x, z }: Point, away: number, up: number): View {
  const y = window.stage.terrain.world.heightAt(x, z);
  return { eye: { x, y: y + up, z: z - away }, target: { x, y, z } };
}

function plantAround({ x, z }: Point, side: number, spacing: number, species: string, height: number): void {
  for (let k = 0; k < side * side; k++) {
    const [east, north] = [k % side, Math.floor(k / side)].map((step) => (step - side / 2) * spacing);
    window.stage.terrain.world.addScatter({ species, x: x + east, z: z + north, height });
  }
}

const building = {
  async open(options: StageOptions): Promise<Point> {
    const { terrain } = await openStage(options);
    terrain.world.restore({ x: 0, z: 0, radius: 100_000 });
    const [x, , z] = terrain.world.spawnPoint();
    return { x, z };
  },

  /** Pictures from above, before and after an edit that is made while the view is shown. */
  async fromAbove(place: Point, metres: number, edit: "paint" | "plant"): Promise<number[][]> {
    const { world } = window.stage.terrain;
    const view = viewOf(place, metres / 3, metres);
    const before = await shot(view);
    const radius = Math.min(metres / 4, 256);
    if (edit === "paint") world.paint({ ...place, radius, layer: "snow" });
    else plantAround(place, Math.ceil(radius / 5), 10, "spruce", 20);
    const after = await shot(view);
    world.restore({ ...place, radius: 2 * radius + 20 });
    return [before, after, await shot(view)];
  },

  async costOfPlanting() {
    const { stage } = window;
    const view = stage.find("forest")!;
    const cost = () => countDraws(document.querySelector("canvas"), () => stage.show(view));
    const before = await cost();
    const trees = stage.terrain.world.findScatter({ x: view.eye.x, z: view.eye.z, radius: 30 });
    const { species, height } = trees.reduce((tallest, next) => (next.height > tallest.height ? next : tallest));
    plantAround(view.eye, 100, 2, species, height);
    return { before, after: await cost() };
  },

  /** Pictures of an object, of the place without it, and of its mesh. */
  async meshOf(place: Point, species: string, height: number): Promise<number[][]> {
    const { terrain } = window.stage;
    const object = terrain.world.addScatter({ species, ...place, height });
    const view = viewOf(place, 2.2 * height, height);
    view.target.y += height / 2;
    const standing = await shot(view);
    terrain.world.removeScatter(object.id);
    const gone = await shot(view);
    const mesh = terrain.createMesh(object);
    const drawn = await shot(view);
    mesh.dispose();
    return [standing, gone, drawn];
  },
};

Object.assign(window, { building });
