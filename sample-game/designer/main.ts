import { createWorld, type World } from "terrane";
import { MAP_LAYERS, type MapLayer, type Picture } from "terrane/maps";
import { putBytes } from "../storage.js";
import { controlsFor, element, readingControls, showChoices } from "./controls.js";
import { blankDesign, codeFor, type Design, notesOn, plainOptions, worldOptions } from "./design.js";
import { type ReadingChoices, readDropped } from "./dropped-files.js";
import { LANDFORMS, type LandformType } from "./knobs.js";
import { Preview } from "./preview.js";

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
  void preview.show(() => {
    byId("notes").replaceChildren(...notesOn(design).map((note) => element("li", {}, note)));
    return worldOptions(design);
  });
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

async function readFiles(files: File[], choices: ReadingChoices): Promise<void> {
  try {
    const file = await readDropped(files, { ...choices });
    const { columns, rows, format } = file.heightmap;
    byId("file-name").textContent = `${file.name}: ${columns} by ${rows}, ${format}`;
    startFrom(blankDesign("heightmap", design.seed, file));
  } catch (error) {
    // Or the picture that is on its way would wipe out the message.
    preview.cancel();
    byId<HTMLDetailsElement>("reading").open = true;
    onError(error);
  }
}

async function openFiles(list: FileList | null | undefined): Promise<void> {
  const [files, choices] = [[...(list ?? [])], {}];
  if (files.length === 0) return;
  byId("reading").hidden = false;
  byId("reading-controls").replaceChildren(...readingControls(choices, () => void readFiles(files, choices)));
  await readFiles(files, choices);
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
  await openFiles(fileInput.files);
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
  void openFiles(event.dataTransfer?.files);
};

chooseLayer("satellite");
startFrom(design);
