import type { Terrain } from "terrane/babylon";
import { type Address, addressOf, addressWith, replaceAddress } from "../address.js";
import { withSeed } from "../design.js";
import { byId } from "../dom.js";
import type { Game } from "../game-state.js";
import { withStoredGenerator } from "../saved-game.js";
import { seedWarning } from "../seed-warning.js";
import { warn } from "./warnings.js";

const STORED_SEED = "This world was stored ready-made, so its seed is fixed. Open the designer to make another.";

/** The form beside the world map. The quality changes at once, and another seed is another page. */
export function createSettings(game: Game, terrain: Terrain, { design, isStoredWorld }: Address): void {
  const { seed } = game.world;
  const dialog = byId<HTMLDialogElement>("atlas");
  const seedField = Object.assign(byId<HTMLInputElement>("seed"), { value: seed, disabled: isStoredWorld });
  const qualityField = byId<HTMLSelectElement>("quality");
  // A field drops line breaks, which must not count as a change.
  const shownSeed = seedField.value;
  const typedSeed = (): string => (seedField.value === shownSeed ? seed : seedField.value);

  const checkSeed = (): void => {
    byId("seed-warning").textContent = isStoredWorld ? STORED_SEED : (seedWarning(typedSeed())?.text ?? "");
  };
  /** Discards what was typed but not applied, so that it is not mistaken for the settings in use, even after Back. */
  const reset = (): void => {
    seedField.value = seed;
    checkSeed();
  };
  reset();
  dialog.addEventListener("close", reset);
  seedField.oninput = checkSeed;
  qualityField.value = terrain.quality;
  qualityField.onchange = () => {
    terrain.quality = qualityField.value as Address["quality"];
    replaceAddress(addressWith({ quality: terrain.quality }));
  };

  const warning = seedWarning(seed);
  if (warning) {
    const url = addressOf(withSeed(design, warning.visibleSeed));
    warn("seed", warning.text, ...(isStoredWorld ? [] : [{ text: "Open that one", url }]));
  }

  byId("settings").onsubmit = async (event) => {
    event.preventDefault();
    const next = typedSeed();
    if (next === seed) return dialog.close();
    // A save may yet move the game to another slot, and so change the address.
    await game.whenSaved();
    const url = addressOf(await withStoredGenerator(withSeed(design, next)));
    dialog.close();
    location.assign(url);
  };
  byId("restart").onclick = async () => {
    if (!confirm("Erase the pits, the roads and the haul in this game?")) return;
    // Replace the history entry, so that Back does not return to this page, which no longer saves.
    if (await game.erase()) location.replace(addressWith({ camera: null, slot: null }));
    else dialog.close();
  };
  if (!isStoredWorld) byId<HTMLAnchorElement>("to-designer").href = addressOf(design, "designer.html").href;
}
