import { createWorld, loadWorld, type Progress, TerraneError, type World, type WorldOptions } from "terrane";
import { type Address, NEWEST_GENERATOR } from "./address.js";
import type { GameState } from "./game-state.js";
import { notify } from "./hud/dom.js";
import { layRoadToCave } from "./roads.js";
import { deleteBytes, getBytes, putBytes } from "./storage.js";

export interface SavedGame {
  world: World;
  state: GameState;
  /** Resolves when the world and the state, as they are now, are stored. */
  save(): Promise<void>;
  erase(): Promise<void>;
}

/** One record holds both, so the haul never disagrees with the tunnels: a line of JSON, then the world. */
async function pack(state: GameState, world: World): Promise<Uint8Array> {
  const parts = [`${JSON.stringify(state)}\n`, await world.save()];
  return new Uint8Array(await new Blob(parts).arrayBuffer());
}

async function unpack(bytes: Uint8Array | undefined): Promise<[GameState, World] | undefined> {
  if (!bytes) return undefined;
  const end = bytes.indexOf("\n".charCodeAt(0));
  try {
    return [JSON.parse(new TextDecoder().decode(bytes.subarray(0, end))), await loadWorld(bytes.subarray(end + 1))];
  } catch (error) {
    const isDamaged = error instanceof SyntaxError || (error instanceof TerraneError && error.code === "invalid-save");
    if (!isDamaged) throw error;
    notify("The saved game was damaged, so this is a new one.");
    return undefined;
  }
}

/** Games of the first generator were stored with no word of it. */
function keyOf({ generator, ...options }: WorldOptions): string {
  return `game ${JSON.stringify(generator === 1 ? options : { ...options, generator })}`;
}

/** The generator of the newest game that is stored for some options; with none, the newest of all. */
export async function generatorFor(options: WorldOptions): Promise<string> {
  for (const generator of [NEWEST_GENERATOR, 1] as const)
    if (await getBytes(keyOf({ ...options, generator }))) return String(generator);
  return String(NEWEST_GENERATOR);
}

async function newGame(world: World): Promise<[GameState, World]> {
  const state = { hasScanned: false, hasStruckOre: false, haul: {} };
  await layRoadToCave(world, state);
  return [state, world];
}

/** Resumes the game that was saved for this world, or starts one. */
export async function openGame(address: Address, onProgress: (progress: Progress) => void): Promise<SavedGame> {
  const design = address.isDesigned ? await getBytes("designer") : undefined;
  if (address.isDesigned && !design) throw new Error("No designed world is stored. Make one in the designer first.");
  const key = design ? `game ${design.reduce((hash, byte) => (hash * 31 + byte) | 0, 0)}` : keyOf(address.options);

  const [state, world] =
    (await unpack(await getBytes(key))) ??
    (await newGame(await (design ? loadWorld(design) : createWorld({ ...address.options, onProgress }))));

  // Saves go one at a time, and all that are asked for during one share the next.
  let last = Promise.resolve();
  let isQueued = false;
  const save = (): Promise<void> => {
    if (isQueued) return last;
    isQueued = true;
    document.body.dataset.saved = "false";
    last = last
      .then(async () => {
        isQueued = false;
        await putBytes(key, await pack(state, world));
        document.body.dataset.saved = String(!isQueued);
      })
      .catch((error) => notify(`The game could not be saved: ${error}`));
    return last;
  };
  return { world, state, save, erase: () => last.then(() => deleteBytes(key)) };
}
