import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { PhysicsShapeType } from "@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js";
import { PhysicsAggregate } from "@babylonjs/core/Physics/v2/physicsAggregate.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Vector } from "terrane";

// All of these are in metres.
const DECK_THICKNESS = 0.4;
const PARAPET_HEIGHT = 0.9;
const PIER_HEIGHT = 6;

function timberOf(scene: Scene): PBRMaterial {
  const timber = new PBRMaterial("timber", scene);
  timber.albedoColor = new Color3(0.16, 0.1, 0.06);
  timber.metallic = 0;
  timber.roughness = 0.9;
  return timber;
}

/** A deck with parapets and piers along some points of a route. Disposing of it takes its bodies too. */
export function buildBridge(scene: Scene, points: readonly Vector[], width: number): TransformNode {
  const bridge = new TransformNode("bridge", scene);
  const material = scene.getMaterialByName("timber") ?? timberOf(scene);
  const corners = points.map(({ x, y, z }) => new Vector3(x, y, z));
  corners.slice(1).forEach((to, k) => {
    const along = to.subtract(corners[k]);
    const length = along.length();
    const addBox = (size: { width: number; height: number; depth: number }, right: number, up: number): void => {
      const box = CreateBox("bridge part", size, scene);
      box.material = material;
      box.receiveShadows = true;
      box.parent = bridge;
      box.position = Vector3.Center(corners[k], to);
      box.rotation.set(-Math.asin(along.y / length), Math.atan2(along.x, along.z), 0);
      box.locallyTranslate(new Vector3(right, up, 0));
      if (scene.isPhysicsEnabled()) new PhysicsAggregate(box, PhysicsShapeType.BOX);
    };
    // Segments overlap, or a bend would open a gap. The deck is raised a little, so that it does not z-fight with the
    // road.
    addBox({ width, height: DECK_THICKNESS, depth: length + 0.6 }, 0, 0.03 - DECK_THICKNESS / 2);
    for (const side of [-1, 1])
      addBox(
        { width: 0.2, height: PARAPET_HEIGHT, depth: length + 0.2 },
        (side * width) / 2,
        PARAPET_HEIGHT / 2 - DECK_THICKNESS / 2,
      );
    if (k % 2 === 1)
      addBox({ width: width - 1, height: PIER_HEIGHT, depth: 0.5 }, 0, -DECK_THICKNESS - PIER_HEIGHT / 2);
  });
  return bridge;
}
