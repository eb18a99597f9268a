import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { RayHit, Vector } from "terrane";
import type { Terrain } from "terrane/babylon";
import { Axe } from "./axe.js";
import { Builder } from "./builder.js";
import { byId, messageOf } from "./dom.js";
import type { Game } from "./game-state.js";
import { HandTools } from "./hand-tools.js";
import { notify, touchButton } from "./hud/parts.js";
import { REACH } from "./prospector.js";

/** Metres. */
const BUILDING_REACH = 3000;

/** It returns a message for the player. `hit` is null if nothing is within the tool's reach. */
type Action = (hit: RayHit | null, ahead: Vector) => string | Promise<string>;

interface Tool {
  name: string;
  reach: number;
  /** Whether its ray stops at trunks and boulders. */
  scatter?: boolean;
  /** For the left button and the right one, each with its label on a touch screen. */
  actions: [label: string, action: Action][];
}

export interface BuildMode {
  isOn(): boolean;
  /** Uses the chosen tool where the camera looks: 0 for its first action, and 1 for its second. */
  use(action: number): unknown;
  keys: Record<string, () => unknown>;
}

function toolsOf(builder: Builder, terrain: Terrain, isShared: boolean): Tool[] {
  const hand = new HandTools(terrain.world);
  const axe = new Axe(terrain);
  const aimed =
    (action: (hit: RayHit, ahead: Vector) => ReturnType<Action>): Action =>
    (hit, ahead) =>
      hit ? action(hit, ahead) : "Aim at the ground within reach.";
  const feature: typeof aimed = isShared ? () => () => "In a shared world, use tools 4 to 7." : aimed;
  const road = feature(({ point }) => {
    notify("Surveying…");
    return builder.road(point);
  });
  // biome-ignore format: a table
  return [
    { name: "road",       reach: BUILDING_REACH, actions: [["Place", road]] },
    { name: "plot",       reach: BUILDING_REACH, actions: [["Place", feature(({ point }, { x, z }) => builder.plot(point, Math.atan2(x, z)))]] },
    { name: "paint",      reach: BUILDING_REACH, actions: [["Place", feature(({ point }) => builder.paint(point))]] },
    { name: "hoe",        reach: REACH, actions: [["Level", aimed((hit) => hand.level(hit))], ["Path", aimed((hit) => hand.layPath(hit))]] },
    { name: "cultivator", reach: REACH, actions: [["Sow", aimed((hit) => hand.sow(hit))], ["Plant", aimed((hit) => hand.plant(hit))]] },
    { name: "drill",      reach: REACH, actions: [["Cut", aimed((hit) => hand.drill(hit))], ["Slab", aimed((hit) => hand.laySlab(hit))]] },
    { name: "axe",        reach: REACH, actions: [["Fell", aimed((hit, ahead) => axe.fell(hit, ahead))], ["Grow", () => axe.regrow()]], scatter: true },
  ];
}

/** Connects the tools to their keys and their panel. */
export function createBuildMode(
  { world, state, host }: Game,
  terrain: Terrain,
  camera: Camera,
  saveGame: () => void,
): BuildMode {
  const builder = new Builder(camera.getScene(), world, state);
  const tools = toolsOf(builder, terrain, host !== undefined);
  const panel = byId("build");
  let [tool] = tools;
  let edits = 0;
  world.onEdit(() => edits++);
  const showTools = (): void => {
    tools.forEach((each, k) => {
      byId(`tool-${each.name}`).classList.toggle("chosen", each === tool);
      touchButton(`Digit${k + 1}`).ariaPressed = String(each === tool);
    });
    touchButton("KeyT").ariaPressed = String(!panel.hidden);
    const [first, second] = panel.hidden ? ["Dig", "Fill"] : tool.actions.map(([label]) => label);
    touchButton("Mouse0").textContent = first;
    touchButton("Mouse2").textContent = second ?? "";
    byId("tool-road").textContent = builder.isRoadStarted ? "Road: click its end" : "Road: click both ends";
  };
  const leaveTool = (): void => {
    if (builder.isRoadStarted) notify("The road is given up.");
    builder.forgetRoadStart();
  };
  const choose = (next: Tool) => (): void => {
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
    const before = edits;
    try {
      notify(await action());
      // Saving with no change would still make the game in another tab out of date.
      if (edits !== before) saveGame();
    } catch (error) {
      notify(messageOf(error));
    }
    showTools();
  };
  const use = (index: number): unknown => {
    const { actions, reach, scatter } = tool;
    const ahead = camera.getDirection(Vector3.Forward());
    return (
      actions[index] &&
      attempt(() => actions[index][1](world.raycast(camera.position, ahead, reach, { scatter }), ahead))()
    );
  };
  return {
    isOn: () => !panel.hidden,
    use,
    keys: {
      KeyT: toggle,
      ...Object.fromEntries(tools.map((each, k) => [`Digit${k + 1}`, choose(each)])),
      KeyZ: attempt(() => builder.undo()),
      KeyJ: attempt(() => builder.copy()),
    },
  };
}
