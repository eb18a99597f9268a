// What a game does without Terrane, for comparison.
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { PhysicsShapeHeightField, PhysicsShapeMesh } from "@babylonjs/core/Physics/v2/physicsShape.js";
import { enablePhysics, headlessScene } from "../support/havok.js";
import { inMs, MAP_SIDE, medianOf, noiseMap, type Suite, timed } from "./measure.js";

/** Plain droplet erosion, at its cheapest: each step changes only the cell under the drop. */
function erodeWithDroplets(heights: Float32Array, drops: number): void {
  for (let drop = 0; drop < drops; drop++) {
    let x = (drop * 0.7548776662 * MAP_SIDE) % (MAP_SIDE - 1);
    let z = (drop * 0.569840291 * MAP_SIDE) % (MAP_SIDE - 1);
    let dx = 0;
    let dz = 0;
    let speed = 1;
    let water = 1;
    let load = 0;
    for (let step = 0; step < 60; step++) {
      const cell = (z | 0) * MAP_SIDE + (x | 0);
      dx = 0.05 * dx + 0.95 * (heights[cell] - heights[cell + 1]);
      dz = 0.05 * dz + 0.95 * (heights[cell] - heights[cell + MAP_SIDE]);
      const length = Math.sqrt(dx * dx + dz * dz) || 1;
      x += dx /= length;
      z += dz /= length;
      if (x < 0 || z < 0 || x >= MAP_SIDE - 1 || z >= MAP_SIDE - 1) break;
      const fall = heights[cell] - heights[(z | 0) * MAP_SIDE + (x | 0)];
      const spare = Math.max(fall, 0.01) * speed * water * 4 - load;
      const taken = spare < 0 || fall < 0 ? -0.3 * Math.min(load, Math.abs(spare)) : 0.3 * Math.min(spare, fall);
      heights[cell] -= taken;
      load += taken;
      speed = Math.sqrt(Math.max(speed * speed + 4 * fall, 0));
      water *= 0.99;
    }
  }
}

export const today: Suite = async (mapMs) => {
  const dropletsMs = await medianOf(3, () => timed(() => erodeWithDroplets(noiseMap(), 500_000)));
  const { scene } = headlessScene();
  enablePhysics(scene);
  const heights = noiseMap().slice(0, 65 * 65);
  const meshMs = await medianOf(15, () =>
    timed(() => {
      const mesh = CreateGround("chunk", { width: 64, height: 64, subdivisions: 64, updatable: true }, scene);
      mesh.updateMeshPositions((positions) => heights.forEach((height, i) => (positions[3 * i + 1] = 10 * height)));
      return new PhysicsShapeMesh(mesh, scene);
    }),
  );
  const heightfieldMs = await medianOf(101, () =>
    timed(() => new PhysicsShapeHeightField(64, 64, 65, 65, heights, scene)),
  );
  return [
    {
      measure: "Without Terrane: noise and 500,000 droplets on 512²",
      value: dropletsMs / mapMs,
      unit: "noise samples a height",
      detail: inMs(dropletsMs),
    },
    {
      measure: "Without Terrane: a 65² mesh with a Havok mesh shape",
      value: meshMs,
      unit: "ms of main thread",
      detail: `Terrane's heightfield body takes ${inMs(heightfieldMs)}`,
    },
  ];
};
