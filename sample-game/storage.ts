// Saves and heightmaps are megabytes of binary data, which is too much for localStorage.
const STORE = "bytes";

export interface Store {
  get<Value>(key: string): Promise<Value | undefined>;
  keysFrom(prefix: string): Promise<string[]>;
  put(key: string, value: unknown): void;
  delete(key: string): void;
}

function resultOf<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/**
 * Runs `act` in one transaction, so no other tab comes between its steps. It may await only the store. Resolves once
 * everything is stored.
 */
export async function transact<Result>(
  mode: IDBTransactionMode,
  act: (store: Store) => Result | Promise<Result>,
): Promise<Result> {
  const opening = indexedDB.open("terrane-sample");
  opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
  const database = await resultOf(opening);
  try {
    const transaction = database.transaction(STORE, mode);
    const store = transaction.objectStore(STORE);
    const acting = act({
      get: (key) => resultOf(store.get(key)),
      keysFrom: (prefix) =>
        resultOf(store.getAllKeys(IDBKeyRange.bound(prefix, `${prefix}\uffff`))) as Promise<string[]>,
      put: (key, value) => store.put(value, key),
      delete: (key) => store.delete(key),
    });
    const completing = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    const [result] = await Promise.all([acting, completing]);
    return result;
  } finally {
    database.close();
  }
}

export const getStored = <Value>(key: string): Promise<Value | undefined> =>
  transact("readonly", (store) => store.get<Value>(key));
