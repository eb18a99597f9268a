import type { World } from "terrane";
import type { Picture } from "terrane/maps";
import { byId, element } from "../dom.js";

export function showStatus(state: "working" | "draft" | "ready" | "error", text: string): void {
  byId("status").dataset.state = state;
  byId("status").textContent = text;
}

function summarize({ map, size, rivers, lakes }: World): string {
  const summit = map.layers.elevation.reduce((most, height) => Math.max(most, height));
  return `${(size / 1000).toFixed(1)} km a side · summit ${summit.toFixed(0)} m · rivers: ${rivers.length} · lakes: ${lakes.length}`;
}

export function showPicture({ width, height, pixels, legend }: Picture, world: World, isDraft: boolean): void {
  const canvas = Object.assign(byId<HTMLCanvasElement>("map"), { width, height, hidden: false });
  canvas.getContext("2d")?.putImageData(new ImageData(pixels, width, height), 0, 0);
  const entries = legend.map(({ label, color }) => {
    const swatch = element("i", {});
    swatch.style.background = `rgb(${color.join(" ")})`;
    return element("li", {}, swatch, label);
  });
  byId("legend").replaceChildren(...entries);
  if (isDraft) showStatus("draft", "A quick draft. Refining…");
  else showStatus("ready", summarize(world));
}

export function showNoPicture(reason: string): void {
  byId("map").hidden = true;
  byId("legend").replaceChildren();
  showStatus("error", reason);
}
