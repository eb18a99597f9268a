import { createWorld, loadWorld, type Progress, type RuntimeOptions, TerraneError, type World } from "terrane";
import { type Address, addressWith, GENERATORS, replaceAddress } from "./address.js";
import { type Design, heightmapOf } from "./design.js";
import { featuresOfPlayer, type Game, type GameState, newState } from "./game-state.js";
import { loadFiles } from "./heightmap-files.js";
import { readFiles, worldOptions } from "./heightmap-reading.js";
import { dismiss, warn } from "./hud/warnings.js";
import { layRoadToCave } from "./roads.js";
import { SaveSlot, usedSlots } from "./save-slot.js";
import { getStored } from "./storage.js";
import { isTouchDevice } from "./touch-controls.js";

/** A phone has little memory. */
const runtimeOptions = (): RuntimeOptions => (isTouchDevice() ? { cacheBytes: 32e6 } : {});

/** Gives the game in a slot, if there is one that can be played. */
async function resume(slot: SaveSlot): Promise<[GameState, World] | undefined> {
  try {
    return await slot.load(runtimeOptions());
  } catch (error) {
    const isDamaged = error instanceof SyntaxError || (error instanceof TerraneError && error.code === "invalid-save");
    if (!isDamaged) throw error;
    warn("damage", "The saved game was damaged, so this is a new one.");
    return undefined;
  }
}

/** The storage key of a design. Games of generator 1 were stored without the generator in their key. */
function keyOf(design: Design): string {
  const { generator, ...options } = design.options;
  const named = generator === 1 ? options : { ...options, generator };
  const heightmap = heightmapOf(design);
  return `game ${JSON.stringify(heightmap ? { ...named, heightmap } : named)}`;
}

/**
 * The design with the newest generator for which it has a stored game. With no stored game, it has the newest of all.
 */
export async function withStoredGenerator(design: Design): Promise<Design> {
  const candidates = GENERATORS.map((generator) => ({
    ...design,
    options: { ...design.options, generator },
  }));
  for (const candidate of candidates) if ((await usedSlots(keyOf(candidate))).length > 0) return candidate;
  return candidates[0];
}

/** The key of a world's games, and the way to make it for a new one. */
async function worldAt(
  { design, isStoredWorld }: Address,
  onProgress: (progress: Progress) => void,
): Promise<{ key: string; make: () => Promise<World> }> {
  if (isStoredWorld) {
    const bytes = await getStored<Uint8Array>("designer");
    if (!bytes) throw new Error("No designed world is stored. Make one in the designer first.");
    return {
      key: `game ${bytes.reduce((hash, byte) => (hash * 31 + byte) | 0, 0)}`,
      make: () => loadWorld(bytes, runtimeOptions()),
    };
  }
  const make = async (): Promise<World> => {
    const source = heightmapOf(design);
    const reading = source && (await readFiles(await loadFiles(source), source));
    return await createWorld({ ...runtimeOptions(), ...worldOptions(design, reading), onProgress });
  };
  return { key: keyOf(design), make };
}

async function newGame(world: World): Promise<[GameState, World]> {
  const state = newState();
  await layRoadToCave(world, state);
  return [state, world];
}

async function showOtherSlots(slot: SaveSlot, text: string): Promise<void> {
  const links = (await slot.otherSlots()).map((other) => ({
    text: `Open game ${other}`,
    url: addressWith({ slot: other === 1 ? null : String(other), camera: null }),
  }));
  if (links.length > 0) warn("slots", text, ...links);
}

function showOutdated(): void {
  const text = "Another tab has changed this game. If you play on here, yours is saved as a separate game.";
  warn("slots", text, { text: "Load its changes", url: addressWith({ camera: null }) });
}

async function store(slot: SaveSlot, state: GameState, world: World): Promise<void> {
  const before = slot.number;
  await slot.save(state, world);
  if (slot.number === before) return;
  replaceAddress(addressWith({ slot: String(slot.number) }));
  await showOtherSlots(
    slot,
    `Another tab changed game ${before}, so yours is saved as game ${slot.number}. Both are kept.`,
  );
}

/** Resumes the game that was saved for this world, or starts one. */
export async function openGame(address: Address, onProgress: (progress: Progress) => void): Promise<Game> {
  const { key, make } = await worldAt(address, onProgress);
  const slot = new SaveSlot(key, address.slot);
  await showOtherSlots(slot, `This is game ${slot.number} of this world, which has other saved games.`);
  slot.onOutdated = showOutdated;
  const [state, world] = (await resume(slot)) ?? (await newGame(await make()));
  state.built ??= featuresOfPlayer(world, state, address.design);

  // Saves run one at a time. All that are requested during one save are served by the next.
  let last = Promise.resolve();
  let isQueued = false;
  let isErased = false;
  const { dataset } = document.body;
  const save = (): Promise<void> => {
    if (isQueued || isErased) return last;
    isQueued = true;
    dataset.saved = "false";
    last = last
      .then(async () => {
        isQueued = false;
        await store(slot, state, world);
        dataset.saved = String(!isQueued);
        dismiss("saving");
      })
      .catch((error) => warn("saving", `The game could not be saved: ${error}`));
    return last;
  };
  const erase = async (): Promise<boolean> => {
    isErased = true;
    await last;
    isErased = await slot.erase();
    if (isErased) delete dataset.saved;
    else warn("slots", "Another tab has changed this game, so it was not erased. Reload to see its changes.");
    return isErased;
  };
  addEventListener("beforeunload", (event) => {
    if (dataset.saved === "false") event.preventDefault();
  });
  return { world, state, save, whenSaved: () => last, erase };
}
