import type { World } from "terrane";
import { drawMap, MAP_LAYERS, type MapLayer, type Picture } from "terrane/maps";
import type { Pose } from "../address.js";
import { byId, element } from "../dom.js";
import { percent, swatch } from "./parts.js";

/** Metres across the minimap. */
export const MINIMAP_SPAN = 2048;
/** The minimap's image is larger, so that it can scroll for a while before it is redrawn. */
const NEAR_SIZE = 2 * MINIMAP_SPAN;

function paint(id: string, { pixels, width, height }: Picture): void {
  const canvas = Object.assign(byId<HTMLCanvasElement>(id), { width, height });
  canvas.getContext("2d")?.putImageData(new ImageData(pixels, width, height), 0, 0);
}

/** Returns a function that centres the minimap on a pose. */
export function createMinimap(world: World): (pose: Pose) => void {
  let drawn = { x: Number.POSITIVE_INFINITY, z: 0, size: NEAR_SIZE };
  let isDrawing = false;
  const redraw = async (x: number, z: number): Promise<void> => {
    isDrawing = true;
    const region = { x, z, size: NEAR_SIZE };
    paint("near-map", await drawMap(world, { region, width: 320 }));
    drawn = region;
    isDrawing = false;
  };
  return ([x, , z, yaw]) => {
    const isInWorld = Math.max(Math.abs(x), Math.abs(z)) < world.size;
    if (isInWorld && !isDrawing && Math.hypot(x - drawn.x, z - drawn.z) > NEAR_SIZE / 6) void redraw(x, z);
    byId("near-map").style.translate = `${percent((drawn.x - x) / NEAR_SIZE)} ${percent((z - drawn.z) / NEAR_SIZE)}`;
    byId("near-arrow").style.rotate = `${yaw}deg`;
  };
}

/** Returns a function that opens the world map with the player at a pose, or closes it. */
export function createWorldMap(world: World, travel: (x: number, z: number) => void): (pose: Pose) => void {
  const dialog = byId<HTMLDialogElement>("atlas");
  const canvas = byId("world-map");
  const pictures = new Map<MapLayer, Promise<Picture>>();
  let chosen: MapLayer = "satellite";

  const choose = async (layer: MapLayer): Promise<void> => {
    chosen = layer;
    for (const button of byId("layers").children) button.ariaPressed = String(button.textContent === layer);
    canvas.ariaBusy = "true";
    const drawing = pictures.get(layer) ?? drawMap(world, { layer, width: 768 });
    pictures.set(layer, drawing);
    const picture = await drawing;
    if (layer !== chosen) return;
    paint("world-map", picture);
    byId("legend").replaceChildren(
      ...picture.legend.map(({ color, label }) => element("li", {}, swatch(color), label)),
    );
    canvas.ariaBusy = "false";
  };

  for (const layer of MAP_LAYERS) {
    byId("layers").appendChild(element("button", {}, layer)).onclick = () => choose(layer);
  }
  byId("close").onclick = () => dialog.close();
  canvas.onclick = ({ offsetX, offsetY }) => {
    travel((offsetX / canvas.clientWidth - 0.5) * world.size, (0.5 - offsetY / canvas.clientHeight) * world.size);
    dialog.close();
  };

  return ([x, , z, yaw]) => {
    if (dialog.open) return dialog.close();
    const left = percent(0.5 + x / world.size);
    const top = percent(0.5 - z / world.size);
    Object.assign(byId("world-arrow").style, { left, top, rotate: `${yaw}deg` });
    document.exitPointerLock();
    dialog.showModal();
    void choose(chosen);
  };
}
