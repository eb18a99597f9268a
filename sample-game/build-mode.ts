import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Vector } from "terrane";
import { Builder } from "./builder.js";
import { byId, notify } from "./hud/dom.js";
import type { SavedGame } from "./saved-game.js";

/** Metres. */
const BUILDING_REACH = 3000;
const TOOLS = ["road", "plot", "paint"] as const;

export interface BuildMode {
  isOn(): boolean;
  /** Uses the chosen tool where the camera looks. */
  use(): void;
  keys: Record<string, () => unknown>;
}

/** Joins the builder's tools to their keys and their panel. `record` stores the game. */
export function createBuildMode({ world, state }: SavedGame, camera: Camera, record: () => void): BuildMode {
  const builder = new Builder(camera.getScene(), world, state);
  const panel = byId("build");
  let tool: (typeof TOOLS)[number] = "road";
  const choose = (next: typeof tool) => (): void => {
    tool = next;
    for (const name of TOOLS) byId(`tool-${name}`).classList.toggle("chosen", name === tool);
  };
  const attempt = (action: () => string | Promise<string>) => async (): Promise<void> => {
    if (panel.hidden) return;
    try {
      notify(await action());
      record();
    } catch (error) {
      notify(error instanceof Error ? error.message : String(error));
    }
  };
  const useAt = (point: Vector, ahead: Vector): string | Promise<string> => {
    if (tool === "road") notify("Surveying…");
    return builder[tool](point, Math.atan2(ahead.x, ahead.z));
  };
  return {
    isOn: () => !panel.hidden,
    use: attempt(() => {
      const ahead = camera.getDirection(Vector3.Forward());
      const hit = world.raycast(camera.position, ahead, BUILDING_REACH);
      return hit ? useAt(hit.point, ahead) : "Aim at the ground.";
    }),
    keys: {
      KeyT: () => panel.toggleAttribute("hidden"),
      ...Object.fromEntries(TOOLS.map((name, k) => [`Digit${k + 1}`, choose(name)])),
      KeyZ: attempt(() => builder.undo()),
      KeyJ: attempt(() => builder.copy()),
    },
  };
}
