import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Clamp } from "@babylonjs/core/Maths/math.scalar.functions.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { World } from "terrane";
import type { Contact } from "../prospector.js";
import { byId, element, metres, percent, spaced, swatch } from "./dom.js";

/** How far from the middle a marker may be, where 1 is the screen's edge. Those out of view wait there. */
const EDGE = { x: 0.92, y: 0.8 };

export function showMarkers(world: World, contacts: Contact[]): void {
  const marker = ({ ore }: Contact): HTMLElement =>
    element("div", "marker", element("b", "", spaced(ore)), element("span", ""), swatch(world.ores[ore].color));
  byId("markers").replaceChildren(...contacts.map(marker));
}

/** Keeps each marker over its ground. */
export function moveMarkers(camera: Camera, contacts: Contact[]): void {
  const halfHeight = Math.tan(camera.fov / 2);
  const halfWidth = halfHeight * camera.getEngine().getAspectRatio(camera);
  contacts.forEach(({ position, depth }, index) => {
    const offset = new Vector3(position.x, position.y, position.z).subtract(camera.position);
    const seen = Vector3.TransformNormal(offset, camera.getViewMatrix());
    const ahead = Math.max(seen.z, 0.001);
    const [x, y] = [seen.x / (ahead * halfWidth), seen.y / (ahead * halfHeight)];
    const beyond = Math.max(Math.abs(x) / EDGE.x, Math.abs(y) / EDGE.y);
    const shrink = 2 * Math.max(beyond, 1);
    const marker = byId("markers").children[index] as HTMLElement;
    marker.style.left = percent(0.5 + x / shrink);
    marker.style.top = percent(0.5 - y / shrink);
    marker.style.opacity = String(Clamp(2 - beyond, 0.55, 1));
    marker.children[1].textContent = `${metres(Math.hypot(offset.x, offset.z))} · ${metres(depth)} deep`;
  });
}
