import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Clamp } from "@babylonjs/core/Maths/math.scalar.functions.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Color, World } from "terrane";
import type { ScanMarker } from "../game-state.js";
import type { Prospector } from "../prospector.js";
import { byId, element } from "../dom.js";
import { metres, percent, spaced, swatch } from "./parts.js";
import { MINIMAP_SPAN } from "./maps.js";

/**
 * How far from the middle a goal's marker may be, where 1 is the screen's edge. A goal that is out of view stays there,
 * to show where to turn.
 */
const EDGE = { x: 0.55, y: 0.75 };
/** The pixels at each side of the window where the panels would cover a marker. */
const PANEL_WIDTH = 300;
const CAVE_COLOR: Color = [20, 18, 24];

export function showMarkers(world: World, markers: ScanMarker[]): void {
  const colorOf = ({ ore }: ScanMarker): Color => (ore ? world.ores[ore].color : CAVE_COLOR);
  const marker = (contact: ScanMarker): HTMLElement =>
    element(
      "div",
      { className: "marker" },
      element("b", {}, spaced(contact.ore ?? "cave")),
      element("span", {}),
      swatch(colorOf(contact)),
    );
  byId("markers").replaceChildren(...markers.map(marker));
  byId("blips").replaceChildren(...markers.map((each) => swatch(colorOf(each))));
}

/** Keeps each marker over its ground, in the view and on the minimap. */
export function moveMarkers(camera: Camera, markers: Prospector["markers"]): void {
  const halfHeight = Math.tan(camera.fov / 2);
  const halfWidth = halfHeight * camera.getEngine().getAspectRatio(camera);
  const edgeX = Clamp(1 - (2 * PANEL_WIDTH) / innerWidth, 0.2, EDGE.x);
  markers.forEach(({ position, depth, isGoal }, index) => {
    const offset = new Vector3(position.x, position.y, position.z).subtract(camera.position);
    const seen = Vector3.TransformNormal(offset, camera.getViewMatrix());
    const ahead = Math.max(seen.z, 0.001);
    const x = seen.x / (ahead * halfWidth);
    const y = seen.y / (ahead * halfHeight);
    const shrink = 2 * (isGoal ? Math.max(Math.abs(x) / edgeX, Math.abs(y) / EDGE.y, 1) : 1);
    const marker = byId("markers").children[index] as HTMLElement;
    marker.style.left = percent(0.5 + x / shrink);
    marker.style.top = percent(0.5 - y / shrink);
    marker.hidden = !isGoal && seen.z <= 0;
    marker.classList.toggle("goal", isGoal);
    marker.children[1].textContent = `${metres(Math.hypot(offset.x, offset.z))}${depth > 0 ? ` · ${metres(depth)} deep` : ""}`;
    const blip = byId("blips").children[index] as HTMLElement;
    blip.style.left = percent(0.5 + offset.x / MINIMAP_SPAN);
    blip.style.top = percent(0.5 - offset.z / MINIMAP_SPAN);
  });
}
