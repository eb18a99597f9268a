import { type Store, transact } from "./storage.js";

const SLOT = " slot ";

/** The first slot has the world's own key, under which earlier releases stored their one game. */
const keyOf = (world: string, slot: number): string => (slot === 1 ? world : `${world}${SLOT}${slot}`);
/**
 * The key of a number that changes with each save. It is a separate record, so that a check need not read megabytes.
 */
const revisionKeyOf = (key: string): string => `revision ${key}`;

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

  read(): Promise<Uint8Array | undefined> {
    return transact("readonly", async (store) => {
      this.revision = await store.get<number>(revisionKeyOf(this.key));
      return await store.get<Uint8Array>(this.key);
    });
  }

  /** Moves to a free slot first, if another tab has saved into this one. */
  async write(bytes: Uint8Array): Promise<void> {
    const revision = Math.random();
    this.number = await transact("readwrite", async (store) => {
      const slot = (await this.isOutdated(store))
        ? Math.max(0, ...(await slotsIn(store, this.world))) + 1
        : this.number;
      const key = keyOf(this.world, slot);
      store.put(key, bytes);
      store.put(revisionKeyOf(key), revision);
      return slot;
    });
    this.revision = revision;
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
    if (isErased) this.tabs.postMessage(this.key);
    return isErased;
  }

  private async isOutdated(store: Store): Promise<boolean> {
    const stored = await store.get<number>(revisionKeyOf(this.key));
    return stored !== undefined && stored !== this.revision;
  }
}
