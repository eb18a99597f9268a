// Saves are megabytes of binary data, which is too much for localStorage.
const STORE = "bytes";

async function transact<Result>(
  mode: IDBTransactionMode,
  act: (store: IDBObjectStore) => IDBRequest<Result>,
): Promise<Result> {
  const database = await new Promise<IDBDatabase>((resolve, reject) => {
    const opening = indexedDB.open("terrane-sample");
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    opening.onsuccess = () => resolve(opening.result);
    opening.onerror = () => reject(opening.error);
  });
  return await new Promise<Result>((resolve, reject) => {
    const transaction = database.transaction(STORE, mode);
    const request = act(transaction.objectStore(STORE));
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  }).finally(() => database.close());
}

/** Resolves once the bytes are stored. */
export async function putBytes(key: string, bytes: Uint8Array): Promise<void> {
  await transact("readwrite", (store) => store.put(bytes, key));
}

export async function getBytes(key: string): Promise<Uint8Array | undefined> {
  return await transact<Uint8Array | undefined>("readonly", (store) => store.get(key));
}

export async function deleteBytes(key: string): Promise<void> {
  await transact("readwrite", (store) => store.delete(key));
}
