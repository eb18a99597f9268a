import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Vector } from "terrane";
import { Builder } from "./builder.js";
import { byId, messageOf } from "./dom.js";
import { notify, touchButton } from "./hud/parts.js";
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

/** Connects the builder's tools to their keys and their panel. */
export function createBuildMode({ world, state }: SavedGame, camera: Camera, saveGame: () => void): BuildMode {
  const builder = new Builder(camera.getScene(), world, state);
  const panel = byId("build");
  let tool: (typeof TOOLS)[number] = "road";
  const showTools = (): void => {
    TOOLS.forEach((name, k) => {
      byId(`tool-${name}`).classList.toggle("chosen", name === tool);
      touchButton(`Digit${k + 1}`).ariaPressed = String(name === tool);
    });
    touchButton("KeyT").ariaPressed = String(!panel.hidden);
    touchButton("Mouse0").textContent = panel.hidden ? "Dig" : "Place";
    byId("tool-road").textContent = builder.isRoadStarted ? "Road: click its end" : "Road: click both ends";
  };
  const leaveTool = (): void => {
    if (builder.isRoadStarted) notify("The road is given up.");
    builder.forgetRoadStart();
  };
  const choose = (next: typeof tool) => (): void => {
    if (panel.hidden || next === tool) return;
    leaveTool();
    tool = next;
    showTools();
  };
  const toggle = (): void => {
    leaveTool();
    panel.toggleAttribute("hidden");
    showTools();
  };
  const attempt = (action: () => string | Promise<string>) => async (): Promise<void> => {
    if (panel.hidden) return;
    const before = String(state.built);
    try {
      notify(await action());
      // Saving with no change would still make the game in another tab out of date.
      if (String(state.built) !== before) saveGame();
    } catch (error) {
      notify(messageOf(error));
    }
    showTools();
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
      KeyT: toggle,
      ...Object.fromEntries(TOOLS.map((name, k) => [`Digit${k + 1}`, choose(name)])),
      KeyZ: attempt(() => builder.undo()),
      KeyJ: attempt(() => builder.copy()),
    },
  };
}
