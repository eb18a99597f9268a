import { randomUUID } from "node:crypto";
import Database from "better-sqlite3";
import type { Store } from "terrane";

export function openDatabase(path: string): Database.Database {
  const database = new Database(path);
  // With these, a write is on the disk when it returns, and several processes may share the file.
  database.pragma("journal_mode = WAL");
  database.pragma("synchronous = FULL");
  database.exec(`
    CREATE TABLE IF NOT EXISTS entries (world TEXT, key TEXT, bytes BLOB NOT NULL, PRIMARY KEY (world, key));
    CREATE TABLE IF NOT EXISTS owners (world TEXT PRIMARY KEY, token TEXT NOT NULL);
  `);
  return database;
}

/**
 * The store of one world. Only the last to be opened can write, in any process, so two rooms can never mix their saves.
 * An earlier one calls `onReplaced` when it finds that out.
 */
export function sqliteStore(database: Database.Database, world: string, onReplaced: () => void): Store {
  const token = randomUUID();
  database.prepare("REPLACE INTO owners VALUES (?, ?)").run(world, token);
  const owner = database.prepare("SELECT token FROM owners WHERE world = ?").pluck();
  const select = database.prepare("SELECT bytes FROM entries WHERE world = ? AND key = ?").pluck();
  const replace = database.prepare("REPLACE INTO entries VALUES (?, ?, ?)");
  const remove = database.prepare("DELETE FROM entries WHERE world = ? AND key = ?");
  const checkOwner = (): void => {
    if (owner.get(world) === token) return;
    onReplaced();
    throw new Error("Another room has taken over this world.");
  };
  const write = database.transaction((entries: Parameters<Store["write"]>[0]) => {
    checkOwner();
    for (const [key, bytes] of entries) {
      if (bytes) replace.run(world, key, bytes);
      else remove.run(world, key);
    }
  });
  return {
    get: async (key) => {
      checkOwner();
      return select.get(world, key) as Uint8Array | undefined;
    },
    write: async (entries) => write.immediate(entries),
  };
}
