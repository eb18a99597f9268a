import { createWorld, loadWorld, type Store, TerraneError, type World, type WorldOptions } from "terrane";
import { type GameState, newState } from "../../sample-game/game-state.js";
import { layRoadToCave } from "../../sample-game/roads.js";

const START_KEY = "start";

/** Loads the world in a store, or makes it and saves it there. */
export async function openWorld(store: Store, options: WorldOptions): Promise<{ world: World; start: GameState }> {
  try {
    const world = await loadWorld(store);
    return { world, start: JSON.parse(new TextDecoder().decode(await store.get(START_KEY))) };
  } catch (error) {
    if (!(error instanceof TerraneError && error.code === "empty-store")) throw error;
  }
  const world = await createWorld(options);
  const start = newState();
  await layRoadToCave(world, start);
  await store.write([[START_KEY, new TextEncoder().encode(JSON.stringify(start))]]);
  await world.saveTo(store);
  return { world, start };
}
