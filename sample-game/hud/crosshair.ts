import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { World } from "terrane";
import { REACH } from "../prospector.js";
import { byId } from "../dom.js";
import { metres, spaced } from "./parts.js";

/**
 * The point that the camera looks at, on cached ground. `world.raycast` is exact, but would generate missing ground.
 */
function crosshairPoint(world: World, camera: Camera): Vector3 | null {
  const ahead = camera.getDirection(Vector3.Forward());
  const at = (distance: number): Vector3 => camera.position.add(ahead.scale(distance));
  // Under the land, in a cave or a tunnel, the ground is near and only the exact answer will do.
  if (camera.position.y < world.estimateHeightAt(camera.position.x, camera.position.z)) {
    const hit = world.raycast(camera.position, ahead, REACH);
    return hit && at(hit.distance);
  }
  const isBuried = ({ x, y, z }: Vector3): boolean => y < world.estimateHeightAt(x, z);
  let near = 0;
  let far = 0.5;
  while (far < camera.maxZ && !isBuried(at(far))) [near, far] = [far, far * 1.02 + 0.5];
  if (far >= camera.maxZ) return null;
  while (far - near > 0.02) {
    const middle = (near + far) / 2;
    if (isBuried(at(middle))) far = middle;
    else near = middle;
  }
  return at(far);
}

function describe(world: World, point: Vector3, cameraPosition: Vector3): string[] {
  const distance = Vector3.Distance(point, cameraPosition);
  const { x, y, z } = Vector3.Lerp(cameraPosition, point, 1 + 0.2 / Math.max(distance, 0.2));
  const { biome, rock, height, water, sign } = world.surfaceAt(x, z);
  const isBelow = y < height - 1;
  const ore = world.oreAt(x, isBelow ? y : height - 0.2, z);
  const trace = sign && !isBelow ? `${sign.kind === "stain" ? "a stain" : "loose stones"} of ${sign.ore}` : "";
  return [
    isBelow ? "under ground" : water?.kind === "river" ? "river" : biome,
    `${(isBelow && world.rockAt(x, y, z)) || rock} · ${metres(distance)}`,
    ore ? `${ore.gem ?? ore.ore}, grade ${Math.round(100 * ore.grade)}%` : trace,
  ];
}

/** Names the biome, rock and ore under the crosshair, several times a second. */
export async function runCrosshair(world: World, camera: Camera): Promise<never> {
  const show = (lines: string[]): void =>
    ["biome", "rock", "ore"].forEach((id, index) => byId(id).replaceChildren(spaced(lines[index] ?? "")));
  let before = Vector3.Zero();
  for (;;) {
    const point = crosshairPoint(world, camera);
    const distance = point ? Vector3.Distance(point, camera.position) : 0;
    // Exact queries of far ground cost worker time, so they wait until the camera is still.
    if (point && (distance < 3 * REACH || before.equalsWithEpsilon(point, 2))) {
      await world.prefetch({ x: point.x, z: point.z, radius: 2 });
      show(describe(world, point, camera.position));
    } else {
      show(point ? ["", metres(distance)] : []);
    }
    before = point ?? before;
    await new Promise((resolve) => setTimeout(resolve, 120));
  }
}
