import { access, constants, open, readFile, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { messageOf } from "../errors.js";

/** Above the largest heightmap and the largest save. */
const MAX_INPUT_BYTES = 1e9;

const REASONS: Record<string, string | undefined> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of its path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
};

async function withFileErrors<Result>(verb: string, path: string, act: () => Promise<Result>): Promise<Result> {
  try {
    return await act();
  } catch (cause) {
    throw new Error(
      `Cannot ${verb} ${path}: ${REASONS[(cause as NodeJS.ErrnoException).code ?? ""] ?? messageOf(cause)}.`,
      { cause },
    );
  }
}

export function readBytes(path: string): Promise<Uint8Array> {
  return withFileErrors("read", path, async () => {
    const { size } = await stat(path);
    if (size > MAX_INPUT_BYTES) throw new Error(`it has ${size} bytes, and the limit is ${MAX_INPUT_BYTES}`);
    return await readFile(path);
  });
}

/** Finds out before the work, and not after it, that a result could not be written, or would replace an input. */
export function checkDestination(path: string, inputs: string[]): Promise<void> {
  return withFileErrors("write", path, async () => {
    const [existing, ...sources] = await Promise.all([path, ...inputs].map((file) => stat(file).catch(() => null)));
    if (existing?.isDirectory()) throw new Error("it is a folder");
    if (existing && sources.some((source) => source?.ino === existing.ino && source.dev === existing.dev))
      throw new Error("it is also an input");
    await access(existing ? path : dirname(path), constants.W_OK);
  });
}

/** Writes each file under a temporary name, and renames them only when all are complete. */
export async function writeAtomically(files: [path: string, content: Uint8Array | string][]): Promise<void> {
  const temporaries: [temporary: string, target: string][] = [];
  try {
    for (const [path, content] of files) {
      await withFileErrors("write", path, async () => {
        const existing = await stat(path).catch(() => null);
        // A pipe or a device cannot be replaced, only written to.
        if (existing && !existing.isFile()) return await writeFile(path, content);
        const target = existing ? await realpath(path) : path;
        const temporary = `${target}.${process.pid}.partial`;
        const file = await open(temporary, "wx", existing?.mode);
        temporaries.push([temporary, target]);
        await file
          .writeFile(content)
          .then(() => file.sync())
          .finally(() => file.close());
      });
    }
    for (const [temporary, target] of temporaries)
      await withFileErrors("write", target, () => rename(temporary, target));
  } finally {
    await Promise.all(temporaries.map(([temporary]) => rm(temporary, { force: true })));
  }
}
