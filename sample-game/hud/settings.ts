import type { Quality } from "terrane/babylon";
import { addressWith, readAddress } from "../address.js";
import { generatorFor, type SavedGame } from "../saved-game.js";
import { byId } from "./dom.js";

/** The form beside the world map. Each change is a new URL. */
export function createSettings(game: SavedGame, quality: Quality): void {
  const seedField = Object.assign(byId<HTMLInputElement>("seed"), { value: game.world.seed });
  const qualityField = Object.assign(byId<HTMLSelectElement>("quality"), { value: quality });
  byId("settings").onsubmit = async (event) => {
    event.preventDefault();
    const seed = seedField.value;
    const generator = await generatorFor({ ...readAddress().options, seed });
    const newWorld = seed !== game.world.seed && { generator, seed, world: null, camera: null };
    location.assign(addressWith({ quality: qualityField.value, ...newWorld }));
  };
  byId("restart").onclick = async () => {
    if (!confirm("Erase the pits, the roads and the haul in this world?")) return;
    await game.erase();
    location.assign(addressWith({ camera: null }));
  };
}
