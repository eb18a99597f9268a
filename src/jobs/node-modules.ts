// The little of Node's API that Terrane uses. It is declared here, so that a game needs no types for Node.
import type { NodeWorker, WorkerLike } from "./endpoint.js";

interface FileHandle {
  writeFile(bytes: Uint8Array): Promise<void>;
  sync(): Promise<void>;
  close(): Promise<void>;
}

export interface NodeModules {
  worker_threads: {
    Worker: new (source: string, options: { eval: true; execArgv: string[]; resourceLimits: object }) => WorkerLike;
    parentPort: (Pick<WorkerLike, "postMessage"> & Pick<NodeWorker, "on">) | null;
  };
  os: { availableParallelism(): number };
  path: { resolve(path: string): string };
  crypto: { createHash(name: string): { update(text: string): { digest(encoding: "hex"): string } } };
  "fs/promises": {
    open(path: string, flags: "r" | "w"): Promise<FileHandle>;
    readFile(path: string): Promise<Uint8Array>;
    readdir(path: string): Promise<string[]>;
    mkdir(path: string, options: { recursive: true }): Promise<unknown>;
    rename(from: string, to: string): Promise<void>;
    rm(path: string, options: { recursive?: true; force?: true }): Promise<void>;
  };
}

/** Gets a Node module at run time, so that bundlers see no import of it. Gives undefined in a browser. */
export function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] | undefined {
  const host = globalThis as { process?: { getBuiltinModule?: (id: string) => unknown } };
  return host.process?.getBuiltinModule?.(name) as NodeModules[Name] | undefined;
}
