import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Color, World } from "terrane";
import type { Contact } from "../prospector.js";
import { byId, element, metres, percent, spaced, swatch } from "./dom.js";
import { MINIMAP_SPAN } from "./maps.js";

/** How far from the middle the best marker may be, where 1 is the screen's edge. Out of view, it shows where to turn. */
const EDGE = { x: 0.55, y: 0.75 };
const CAVE: Color = [20, 18, 24];

export function showMarkers(world: World, contacts: Contact[]): void {
  const colorOf = ({ ore }: Contact): Color => (ore ? world.ores[ore].color : CAVE);
  const marker = (contact: Contact): HTMLElement =>
    element(
      "div",
      "marker",
      element("b", "", spaced(contact.ore ?? "cave")),
      element("span", ""),
      swatch(colorOf(contact)),
    );
  byId("markers").replaceChildren(...contacts.map(marker));
  byId("blips").replaceChildren(...contacts.map((contact) => swatch(colorOf(contact))));
}

/** Keeps each marker over its ground, in the view and on the minimap. */
export function moveMarkers(camera: Camera, contacts: Contact[]): void {
  const halfHeight = Math.tan(camera.fov / 2);
  const halfWidth = halfHeight * camera.getEngine().getAspectRatio(camera);
  contacts.forEach(({ position, depth }, index) => {
    const offset = new Vector3(position.x, position.y, position.z).subtract(camera.position);
    const seen = Vector3.TransformNormal(offset, camera.getViewMatrix());
    const ahead = Math.max(seen.z, 0.001);
    const [x, y] = [seen.x / (ahead * halfWidth), seen.y / (ahead * halfHeight)];
    const shrink = 2 * (index === 0 ? Math.max(Math.abs(x) / EDGE.x, Math.abs(y) / EDGE.y, 1) : 1);
    const marker = byId("markers").children[index] as HTMLElement;
    marker.style.left = percent(0.5 + x / shrink);
    marker.style.top = percent(0.5 - y / shrink);
    marker.hidden = index > 0 && seen.z <= 0;
    marker.children[1].textContent = `${metres(Math.hypot(offset.x, offset.z))}${depth > 0 ? ` · ${metres(depth)} deep` : ""}`;
    const blip = byId("blips").children[index] as HTMLElement;
    blip.style.left = percent(0.5 + offset.x / MINIMAP_SPAN);
    blip.style.top = percent(0.5 - offset.z / MINIMAP_SPAN);
  });
}
