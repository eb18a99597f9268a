import { TerraneError } from "../errors.js";
import type { Store } from "../options/store.js";
import { describe } from "../options/validate.js";

const OBJECT_STORE = "bytes";

/** Opens the database for one transaction. A connection that stayed open would block other tabs from deleting it. */
function transact<Result>(
  name: string,
  mode: IDBTransactionMode,
  act: (objects: IDBObjectStore) => () => Result,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(name);
    opening.onupgradeneeded = () => opening.result.createObjectStore(OBJECT_STORE);
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      let transaction: IDBTransaction | undefined;
      try {
        transaction = opening.result.transaction(OBJECT_STORE, mode);
        const result = act(transaction.objectStore(OBJECT_STORE));
        transaction.oncomplete = () => resolve(result());
        transaction.onabort = ({ target }) => reject((target as IDBTransaction).error);
      } catch (error) {
        transaction?.abort();
        reject(error);
      }
      opening.result.close();
    };
  });
}

/**
 * A {@link Store} in the browser's IndexedDB.
 *
 * @param name - The name of its database. Use one that holds nothing else.
 * @throws A {@link TerraneError} with the code `"invalid-argument"`, or `"unsupported-platform"` outside a browser.
 */
export function indexedDbStore(name: string): Store {
  if (typeof name !== "string" || name === "")
    throw new TerraneError("invalid-argument", `indexedDbStore: name is ${describe(name)}, but must be some text.`);
  if (!("indexedDB" in globalThis))
    throw new TerraneError("unsupported-platform", "indexedDbStore needs IndexedDB, which only browsers have.");
  return {
    get: (key) =>
      transact(name, "readonly", (objects) => {
        const request = objects.get(key);
        return () => request.result as Uint8Array | undefined;
      }),
    write: (entries) =>
      transact(name, "readwrite", (objects) => {
        for (const [key, bytes] of entries) {
          if (bytes) objects.put(bytes, key);
          else objects.delete(key);
        }
        return () => undefined;
      }),
  };
}
