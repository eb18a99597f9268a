// Each game has a database of its own, which `saveTo` fills. The sample's shared database only lists the games.
import { indexedDbStore, loadWorld, type RuntimeOptions, TerraneError, type World } from "terrane";
import type { GameState } from "./game-state.js";
import { type Store, transact } from "./storage.js";

const SLOT = " slot ";

/** The first slot has the world's own key, under which earlier releases stored their one game. */
const keyOf = (world: string, slot: number): string => (slot === 1 ? world : `${world}${SLOT}${slot}`);
/** The key of a number that changes with each save. */
const revisionKeyOf = (key: string): string => `revision ${key}`;
const databaseOf = (key: string): string => `terrane-sample ${key}`;
const STATE_KEY = "state";
/** What the list holds for a game. Up to version 0.2.0 it held the game itself: a line of JSON, and then a save. */
const LISTED = new Uint8Array(0);

const parse = (json: Uint8Array | undefined): GameState => JSON.parse(new TextDecoder().decode(json));
const hasCode = (error: unknown, code: string): boolean => error instanceof TerraneError && error.code === code;

async function slotsIn(store: Store, world: string): Promise<number[]> {
  const endings = (await store.keysFrom(world)).map((key) => key.slice(world.length));
  return endings
    .filter((ending) => ending === "" || ending.startsWith(SLOT))
    .map((ending) => (ending === "" ? 1 : Number(ending.slice(SLOT.length))))
    .sort((a, b) => a - b);
}

/** The slots that hold a game of a world. */
export const usedSlots = (world: string): Promise<number[]> => transact("readonly", (store) => slotsIn(store, world));

/** Where a tab stores its game. It never replaces or erases a save that it has not seen, such as another tab's. */
export class SaveSlot {
  number: number;
  /** Called when another tab has saved into this slot, or erased it. */
  onOutdated = (): void => {};
  private revision: number | undefined;
  /** Whether the slot's database may hold a world that is damaged or left over, which the next save replaces. */
  private isStale = false;
  private readonly world: string;
  private readonly tabs = new BroadcastChannel("terrane-sample saves");

  constructor(world: string, number: number) {
    this.world = world;
    this.number = number;
    this.tabs.onmessage = ({ data }) => {
      if (data === this.key) this.onOutdated();
    };
  }

  private get key(): string {
    return keyOf(this.world, this.number);
  }

  async otherSlots(): Promise<number[]> {
    return (await usedSlots(this.world)).filter((slot) => slot !== this.number);
  }

  /** Gives undefined if the slot has no game, and throws if its game is damaged. */
  async load(options: RuntimeOptions): Promise<[GameState, World] | undefined> {
    const listed = await transact("readonly", async (list) => {
      this.revision = await list.get<number>(revisionKeyOf(this.key));
      return await list.get<Uint8Array>(this.key);
    });
    this.isStale = true;
    if (!listed) return undefined;
    if (listed.length > 0) {
      const end = listed.indexOf("\n".charCodeAt(0));
      return [parse(listed.subarray(0, end)), await loadWorld(listed.subarray(end + 1), options)];
    }
    const store = indexedDbStore(databaseOf(this.key));
    const state = await store.get(STATE_KEY);
    const game: [GameState, World] | undefined = state && [parse(state), await loadWorld(store, options)];
    this.isStale = false;
    return game;
  }

  /** Moves to a free slot first, if another tab has saved into this one. */
  async save(state: GameState, world: World): Promise<void> {
    await this.claim(false);
    try {
      await this.write(state, world);
    } catch (error) {
      // This tab loaded the game between another's claim and its write.
      if (!hasCode(error, "store-conflict")) throw error;
      await this.claim(true);
      await this.write(state, world);
    }
    // The game in an earlier release's layout goes only now that its successor is whole.
    if (this.isStale) await transact("readwrite", (list) => list.put(this.key, LISTED));
    this.isStale = false;
    this.tabs.postMessage(this.key);
  }

  /** Returns false, and erases nothing, if another tab has saved into this slot. */
  async erase(): Promise<boolean> {
    const isErased = await transact("readwrite", async (store) => {
      if (await this.isOutdated(store)) return false;
      store.delete(this.key);
      store.delete(revisionKeyOf(this.key));
      return true;
    });
    if (!isErased) return false;
    await new Promise((resolve, reject) => {
      Object.assign(indexedDB.deleteDatabase(databaseOf(this.key)), { onsuccess: resolve, onerror: reject });
    });
    this.tabs.postMessage(this.key);
    return true;
  }

  private async claim(mustMove: boolean): Promise<void> {
    const revision = Math.random();
    const slot = await transact("readwrite", async (list) => {
      const moves = mustMove || (await this.isOutdated(list));
      const number = moves ? Math.max(0, ...(await slotsIn(list, this.world))) + 1 : this.number;
      const key = keyOf(this.world, number);
      if (!(await list.keysFrom(key)).includes(key)) list.put(key, LISTED);
      list.put(revisionKeyOf(key), revision);
      return number;
    });
    this.isStale ||= slot !== this.number;
    this.number = slot;
    this.revision = revision;
  }

  /** The state goes into the world's own write, so that the mined ore always agrees with the tunnels. */
  private write(state: GameState, world: World): Promise<void> {
    const store = indexedDbStore(databaseOf(this.key));
    const json = new TextEncoder().encode(JSON.stringify(state));
    return world.saveTo(
      { get: (key) => store.get(key), write: (entries) => store.write([...entries, [STATE_KEY, json]]) },
      { overwrite: this.isStale },
    );
  }

  private async isOutdated(store: Store): Promise<boolean> {
    const stored = await store.get<number>(revisionKeyOf(this.key));
    return stored !== undefined && stored !== this.revision;
  }
}
