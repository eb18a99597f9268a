import * as v from "valibot";

/** A place that keeps bytes by key from one visit to the next, such as {@link indexedDbStore} and {@link folderStore} give. */
export interface Store {
  /** Resolves to the bytes under a key, or to `undefined` if there are none. */
  get(key: string): Promise<Uint8Array | undefined>;
  /** Stores all the entries, or none of them. An entry with `null` deletes its key. */
  write(entries: [key: string, bytes: Uint8Array | null][]): Promise<void>;
}

export const storeSchema = v.custom<Store>(
  (value) => typeof (value as Store | null)?.get === "function" && typeof (value as Store).write === "function",
  'a store with the methods get and write, such as indexedDbStore("my-game")',
);
