// Each key is a file. A write goes into a folder of its own, and is committed by renaming that folder, which is atomic.
// Its files are then moved into place. Whenever the process dies, a reader sees all of the write or none of it.
import { TerraneError } from "../errors.js";
import { type NodeModules, nodeModule } from "../jobs/node-modules.js";
import type { Store } from "../options/store.js";
import { describe } from "../options/validate.js";

type Files = NodeModules["fs/promises"];

const DRAFT = "terrane-draft";
const COMMITTED = "terrane-committed";
/** In a write's folder, the ending of an empty file that stands for a deletion. */
const DELETED = ".deleted";
/** So many files are written at a time. */
const WRITES_AT_ONCE = 16;

/** By folder: the end of the last call on it. Calls in one process take turns. */
const turns = new Map<string, Promise<unknown>>();

const codeOf = (error: unknown): unknown => (error as { code?: unknown }).code;

function unlessMissing(error: unknown): undefined {
  if (codeOf(error) !== "ENOENT") throw error;
}

async function writeDurably(files: Files, path: string, bytes: Uint8Array): Promise<void> {
  const file = await files.open(path, "w");
  try {
    await file.writeFile(bytes);
    await file.sync();
  } finally {
    await file.close();
  }
}

async function syncFolder(files: Files, path: string): Promise<void> {
  try {
    const folder = await files.open(path, "r");
    await folder.sync().finally(() => folder.close());
  } catch (error) {
    // Windows and some network drives cannot sync a folder.
    if (!["EPERM", "EISDIR", "EINVAL", "ENOTSUP"].includes(String(codeOf(error)))) throw error;
  }
}

/** Moves a committed write into place, if there is one. It can go on where a dead process left off. */
async function finishWrite(files: Files, folder: string): Promise<void> {
  const names = await files.readdir(`${folder}/${COMMITTED}`).catch(unlessMissing);
  if (!names) return;
  for (const name of names) {
    if (name.endsWith(DELETED)) await files.rm(`${folder}/${name.slice(0, -DELETED.length)}`, { force: true });
    else await files.rename(`${folder}/${COMMITTED}/${name}`, `${folder}/${name}`);
  }
  await syncFolder(files, folder);
  await files.rm(`${folder}/${COMMITTED}`, { recursive: true });
}

async function write(files: Files, folder: string, entries: Map<string, Uint8Array | null>): Promise<void> {
  await finishWrite(files, folder);
  const draft = `${folder}/${DRAFT}`;
  await files.rm(draft, { recursive: true, force: true });
  await files.mkdir(draft, { recursive: true });
  const left = [...entries];
  const writeSome = async (): Promise<void> => {
    for (let entry = left.pop(); entry; entry = left.pop()) {
      const [name, bytes] = entry;
      await writeDurably(files, `${draft}/${name}${bytes ? "" : DELETED}`, bytes ?? new Uint8Array(0));
    }
  };
  // None may still be running when the next write starts.
  for (const outcome of await Promise.allSettled(Array.from({ length: WRITES_AT_ONCE }, writeSome)))
    if (outcome.status === "rejected") throw outcome.reason;
  await syncFolder(files, draft);
  await files.rename(draft, `${folder}/${COMMITTED}`);
  await syncFolder(files, folder);
  await finishWrite(files, folder);
}

async function read(files: Files, folder: string, name: string): Promise<Uint8Array | undefined> {
  const readFile = (path: string): Promise<Uint8Array | undefined> =>
    files.readFile(`${folder}/${path}`).catch(unlessMissing);
  if (await readFile(`${COMMITTED}/${name}${DELETED}`)) return undefined;
  const bytes = (await readFile(`${COMMITTED}/${name}`)) ?? (await readFile(name));
  return bytes && new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}

/**
 * A {@link Store} in a folder, for Node, Bun and Deno. A write is on the disk when it resolves, and is all or nothing
 * even if the process is killed. Only one process may write to a folder at a time.
 *
 * @param path - The folder. It is made at the first write.
 * @throws A {@link TerraneError} with the code `"invalid-argument"`, or `"unsupported-platform"` in a browser.
 */
export function folderStore(path: string): Store {
  if (typeof path !== "string" || path === "")
    throw new TerraneError("invalid-argument", `folderStore: path is ${describe(path)}, but must be some text.`);
  const files = nodeModule("fs/promises");
  const hashes = nodeModule("crypto");
  const folder = nodeModule("path")?.resolve(path);
  if (!files || !hashes || !folder)
    throw new TerraneError("unsupported-platform", "folderStore needs Node's files. In a browser, use indexedDbStore.");
  /** Any key gives a name of its own, even where file names ignore case. */
  const nameOf = (key: string): string =>
    `${key.replace(/[^a-z0-9]/g, "-").slice(0, 40)}-${hashes.createHash("sha256").update(key).digest("hex").slice(0, 24)}`;
  const inTurn = <Result>(act: () => Promise<Result>): Promise<Result> => {
    const result = (turns.get(folder) ?? Promise.resolve()).then(act);
    const done: Promise<unknown> = result
      .catch(() => {})
      .then(() => turns.get(folder) === done && turns.delete(folder));
    turns.set(folder, done);
    return result;
  };
  return {
    get: (key) => inTurn(() => read(files, folder, nameOf(key))),
    write: (entries) =>
      inTurn(() => write(files, folder, new Map(entries.map(([key, bytes]) => [nameOf(key), bytes])))),
  };
}
