import { createWorld, type World } from "terrane";
import { MAP_LAYERS, type MapLayer, type Picture, readHeightmap } from "terrane/maps";
import { putBytes } from "../storage.js";
import { controlsFor, element, showChoices } from "./controls.js";
import { blankDesign, codeFor, type Design, plainOptions, worldOptions } from "./design.js";
import { LANDFORMS, type LandformType } from "./knobs.js";
import { Preview } from "./preview.js";

/** Above the largest heightmap that can be read. */
const MOST_FILE_BYTES = 600e6;

const byId = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;
const seedInput = byId<HTMLInputElement>("seed");
const fileInput = byId<HTMLInputElement>("file");
const flyButton = byId<HTMLButtonElement>("fly");

let design = blankDesign("tectonic", seedInput.value);

function say(state: "working" | "draft" | "ready" | "error", text: string): void {
  byId("status").dataset.state = state;
  byId("status").textContent = text;
}

function onError(error: unknown): void {
  say("error", error instanceof Error ? error.message : String(error));
}

function summarize({ map, size, rivers, lakes }: World): string {
  const summit = map.layers.elevation.reduce((most, height) => Math.max(most, height));
  return `${(size / 1000).toFixed(1)} km a side · summit ${summit.toFixed(0)} m · rivers: ${rivers.length} · lakes: ${lakes.length}`;
}

function onPicture({ width, height, pixels, legend }: Picture, world: World, isDraft: boolean): void {
  const canvas = Object.assign(byId<HTMLCanvasElement>("map"), { width, height });
  canvas.getContext("2d")?.putImageData(new ImageData(pixels, width, height), 0, 0);
  const entries = legend.map(({ label, color }) => {
    const swatch = element("i", {});
    swatch.style.background = `rgb(${color.join(" ")})`;
    return element("li", {}, swatch, label);
  });
  byId("legend").replaceChildren(...entries);
  if (isDraft) say("draft", "A quick draft. Refining…");
  else say("ready", summarize(world));
}

const preview = new Preview({ onStart: () => say("working", "Making the world…"), onPicture, onError });

function changed(): void {
  byId("code").textContent = codeFor(design);
  byId("copy").textContent = "Copy";
  void preview.show(() => worldOptions(design));
}

function startFrom(next: Design): void {
  design = next;
  showChoices(byId("landforms"), Object.keys(LANDFORMS) as LandformType[], design.type, (type) => {
    if (type === "heightmap" && !design.file) fileInput.click();
    else startFrom(blankDesign(type, design.seed, design.file));
  });
  byId("about").textContent = LANDFORMS[design.type];
  byId("controls").replaceChildren(...controlsFor(design, changed));
  changed();
}

function chooseLayer(layer: MapLayer): void {
  preview.layer = layer;
  showChoices(byId("layers"), MAP_LAYERS, layer, chooseLayer);
  void preview.redraw();
}

function setSeed(seed: string): void {
  design.seed = seed;
  changed();
}

async function openFile(file: File | undefined): Promise<void> {
  if (!file) return;
  try {
    if (file.size > MOST_FILE_BYTES)
      throw new Error(`The file has ${file.size} bytes, and the limit is ${MOST_FILE_BYTES}.`);
    const bytes = new Uint8Array(await file.arrayBuffer());
    const heightmap = readHeightmap(bytes);
    const { columns, rows } = heightmap.landform;
    byId("file-name").textContent = `${file.name}: ${columns} by ${rows}, ${heightmap.format}`;
    startFrom(blankDesign("heightmap", design.seed, { name: file.name, bytes, heightmap }));
  } catch (error) {
    // Or the picture that is on its way would wipe out the message.
    preview.cancel();
    onError(error);
  }
}

/** Options fit in a link. A heightmap does not, so its world travels as a save. */
async function fly(): Promise<void> {
  const { seed: _, generator, ...options } = plainOptions(design);
  let query = new URLSearchParams({
    generator: String(generator),
    seed: design.seed,
    options: JSON.stringify(options),
  });
  if (design.type === "heightmap") {
    preview.cancel();
    say("working", "Saving the world…");
    const world = await createWorld({ ...worldOptions(design), workers: 1 });
    await putBytes("designer", await world.save().finally(() => world.dispose()));
    query = new URLSearchParams({ world: "designer" });
  }
  location.assign(`./index.html?${query}`);
}

async function copyCode(): Promise<void> {
  try {
    await navigator.clipboard.writeText(codeFor(design));
    byId("copy").textContent = "Copied";
  } catch {
    // A page served without HTTPS has no clipboard.
    getSelection()?.selectAllChildren(byId("code"));
    byId("copy").textContent = "Press Ctrl+C";
  }
}

seedInput.oninput = () => setSeed(seedInput.value);
byId("shuffle").onclick = () => {
  seedInput.value = String(Math.floor(Math.random() * 1e6));
  setSeed(seedInput.value);
};
byId("reset").onclick = () => startFrom(blankDesign(design.type, design.seed, design.file));
byId("copy").onclick = copyCode;
flyButton.onclick = async () => {
  flyButton.disabled = true;
  await fly().catch(onError);
  flyButton.disabled = false;
};
fileInput.onchange = async () => {
  await openFile(fileInput.files?.[0]);
  // So that the same file can be chosen again once it has been edited.
  fileInput.value = "";
};
document.ondragover = (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
};
document.ondragleave = () => document.body.classList.remove("dragging");
document.ondrop = (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  void openFile(event.dataTransfer?.files[0]);
};

chooseLayer("satellite");
startFrom(design);
