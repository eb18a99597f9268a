import { TerraneError, type WorldOptions } from "terrane";
import { MAP_LAYERS, type MapLayer } from "terrane/maps";
import { addressOf, readAddress } from "../address.js";
import { type Design, heightmapOf, landformOf, withSeed } from "../design.js";
import { byId, copyText, element, messageOf } from "../dom.js";
import { gatherFiles } from "../heightmap-files.js";
import { notesOn, type LoadedHeightmap, sizeFor, worldOptions } from "../heightmap-reading.js";
import { seedWarning } from "../seed-warning.js";
import { codeFor } from "./code.js";
import { controlsFor, readingControls, showChoices } from "./controls.js";
import { DesignHistory } from "./design-history.js";
import { type Edit, erosionOf, DEFAULT_DESIGN, TypeSwitcher, withDefaultSettings } from "./edits.js";
import { FieldError } from "./field-error.js";
import { HeightmapCache } from "./heightmap-cache.js";
import { LANDFORMS } from "./sliders.js";
import { showStatus, showNoPicture, showPicture } from "./map-view.js";
import { checkOptions, Preview } from "./preview.js";

const seedInput = byId<HTMLInputElement>("seed");
const fileInput = byId<HTMLInputElement>("file");
const flyButton = byId<HTMLButtonElement>("fly");
const FILE_KINDS = byId("file-name").textContent;
const DESCRIPTIONS = new Map(Object.entries(LANDFORMS));

let design = DEFAULT_DESIGN;
let editedField: string | undefined;
/**
 * The settings that decide which controls exist. The controls are rebuilt only when this changes, as that ends a drag.
 */
let layout = "";

const switcher = new TypeSwitcher();
const heightmaps = new HeightmapCache();
const fieldError = new FieldError();
const addresses = new DesignHistory(openAddress);
const preview = new Preview({ onPicture: showPicture, onError: showError });

const lastReading = (): LoadedHeightmap | undefined => heightmaps.lastOf(heightmapOf(design));

function showError(error: unknown): void {
  preview.cancel();
  flyButton.disabled = true;
  showNoPicture(messageOf(error));
  if (error instanceof TerraneError && error.code === "invalid-heightmap") byId("reading").setAttribute("open", "");
  fieldError.show(error, editedField, heightmapOf(design) ? "file" : "reset");
}

function showControls(reading: LoadedHeightmap | undefined): void {
  const next = JSON.stringify([landformOf(design), erosionOf(design), sizeFor(reading), Boolean(reading?.range)]);
  if (next === layout) return;
  layout = next;
  const focused = document.activeElement?.getAttribute("name");
  const chooseErosion = (type: string): void => edit("erosion", () => switcher.erosion(design, type));
  byId("controls").replaceChildren(...controlsFor(design, reading, edit, chooseErosion));
  if (focused) document.getElementsByName(focused)[0]?.focus({ preventScroll: true });
}

function showDesign(): void {
  const source = heightmapOf(design);
  const reading = lastReading();
  showChoices(byId("landforms"), [...DESCRIPTIONS.keys()], landformOf(design), chooseLandform);
  byId("about").textContent = DESCRIPTIONS.get(landformOf(design)) ?? "";
  const warning = seedWarning(design.options.seed);
  byId("seed-warning").hidden = !warning;
  byId("seed-warning-text").textContent = warning?.text ?? "";
  showControls(reading);
  const facts = reading ? `: ${reading.columns} by ${reading.rows}, ${reading.format}` : "";
  byId("file-name").textContent = source ? source.name + facts : FILE_KINDS;
  byId("notes").replaceChildren(...(reading ? notesOn(design, reading) : []).map((note) => element("li", {}, note)));
  byId("reading").hidden = !source;
  byId("code").textContent = codeFor(design, reading);
  byId("copy").textContent = "Copy";
}

/** The options for `createWorld`. It throws if they make no world. */
async function optionsOf(chosen: Design): Promise<WorldOptions> {
  const source = heightmapOf(chosen);
  const reading = source && (await heightmaps.read(source));
  if (reading && chosen === design) {
    showDesign();
    heightmaps.store(reading).catch(showFileProblem);
  }
  const options = worldOptions(chosen, reading);
  await checkOptions(options);
  return options;
}

function show(next: Design, field?: string): void {
  design = next;
  editedField = field;
  for (const id of ["file-problem", "address-problem"]) byId(id).textContent = "";
  showDesign();
  showStatus("working", "Making the world…");
  void preview.show(async (signal) => {
    const options = await optionsOf(next);
    signal.throwIfAborted();
    fieldError.clear();
    flyButton.disabled = false;
    return options;
  });
}

/** Applies a change that came from a field, which therefore shows it already. */
function edit(field: string, change: Edit): void {
  show(change(design), field);
  addresses.replace(design);
}

/** Shows a design that the fields do not show yet. */
function fillIn(next: Design, field?: string): void {
  layout = "";
  seedInput.value = next.options.seed;
  fieldError.clear();
  byId("reading-controls").replaceChildren(...readingControls(next.heightmap?.choices ?? {}, edit));
  show(next, field);
}

function openAddress(): void {
  try {
    const address = readAddress();
    fillIn(address.isEmpty ? DEFAULT_DESIGN : address.design);
    addresses.replace(design);
  } catch (error) {
    fillIn(DEFAULT_DESIGN);
    byId("address-problem").textContent = `${messageOf(error)} This is the default design.`;
  }
}

function chooseLandform(type: string): void {
  if (type === "heightmap" && !design.heightmap) fileInput.click();
  else if (type !== landformOf(design)) edit("landform", () => switcher.landform(design, type));
}

function chooseLayer(layer: MapLayer): void {
  preview.layer = layer;
  showChoices(byId("layers"), MAP_LAYERS, layer, chooseLayer);
  void preview.redraw();
}

function setSeed(seed: string): void {
  if (seedInput.value !== seed) seedInput.value = seed;
  edit("seed", () => withSeed(design, seed));
}

/** Shows an error that leaves the design unchanged. */
function showFileProblem(error: unknown): void {
  byId("file-problem").textContent = messageOf(error);
  byId("file-problem").scrollIntoView({ block: "nearest" });
}

async function openFiles(list: FileList | null | undefined): Promise<void> {
  if (!list?.length) return;
  try {
    heightmaps.files = await gatherFiles([...list]);
    const next = switcher.heightmap(design, heightmaps.files);
    addresses.push(next);
    fillIn(next, "file");
  } catch (error) {
    showFileProblem(error);
  }
}

/** The click may come before the preview has checked the last change. */
async function fly(): Promise<void> {
  const chosen = design;
  try {
    await optionsOf(chosen);
  } catch (error) {
    if (chosen === design) showError(error);
    return;
  }
  const heightmap = heightmapOf(chosen);
  if (heightmap) await heightmaps.store(await heightmaps.read(heightmap));
  addresses.flush();
  location.assign(addressOf({ ...chosen, heightmap }, "index.html"));
}

async function copyCode(): Promise<void> {
  const isCopied = await copyText(codeFor(design, lastReading()));
  if (!isCopied) getSelection()?.selectAllChildren(byId("code"));
  byId("copy").textContent = isCopied ? "Copied" : "Copy the selection";
}

seedInput.oninput = () => setSeed(seedInput.value);
byId("shuffle").onclick = () => setSeed(String(Math.floor(Math.random() * 1e6)));
byId("trim-seed").onclick = () => setSeed(seedWarning(design.options.seed)?.visibleSeed ?? design.options.seed);
byId("reset").onclick = () => {
  const landform = landformOf(design);
  const isUsable = landform === "heightmap" ? design.heightmap : DESCRIPTIONS.has(landform);
  const next = withDefaultSettings(design, isUsable ? landform : landformOf(DEFAULT_DESIGN));
  addresses.push(next);
  fillIn(next);
};
byId("copy").onclick = copyCode;
flyButton.onclick = () => fly().catch(showFileProblem);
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
openAddress();
