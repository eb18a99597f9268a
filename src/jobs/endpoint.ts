/** A browser `Worker` or one from `node:worker_threads`. */
export interface WorkerLike {
  postMessage(message: unknown, transfer: ArrayBuffer[]): void;
  terminate(): unknown;
}

/** One worker, the same in a page and in Node. */
export interface Endpoint {
  send(message: unknown, transfer: ArrayBuffer[]): void;
  /** Whether it keeps a Node process alive. */
  setBusy(busy: boolean): void;
  close(): void;
}

interface NodeWorker extends WorkerLike {
  on(event: string, listener: (value: unknown) => void): void;
  ref(): void;
  unref(): void;
}

interface WebWorker extends WorkerLike {
  addEventListener(
    type: string,
    listener: (event: { data?: unknown; message?: string; preventDefault(): void }) => void,
  ): void;
}

export function connect(
  worker: WorkerLike,
  receive: (message: unknown) => void,
  fail: (cause: unknown) => void,
): Endpoint {
  const send = (message: unknown, transfer: ArrayBuffer[]): void => worker.postMessage(message, transfer);
  const close = (): void => void worker.terminate();
  if ("on" in worker) {
    const node = worker as NodeWorker;
    node.on("message", receive);
    node.on("error", fail);
    node.on("exit", (code) => fail(new Error(`it exited with code ${String(code)}`)));
    node.unref();
    return { send, close, setBusy: (busy) => (busy ? node.ref() : node.unref()) };
  }
  const web = worker as WebWorker;
  web.addEventListener("message", (event) => receive(event.data));
  web.addEventListener("messageerror", () => fail(new Error("its message could not be read")));
  web.addEventListener("error", (event) => {
    event.preventDefault();
    fail(
      new Error(
        event.message || "it did not load; under a Content-Security-Policy, allow blob: workers or pass createWorker",
      ),
    );
  });
  return { send, close, setBusy: () => {} };
}

interface NodeModules {
  worker_threads: {
    Worker: new (source: string, options: { eval: true; execArgv: string[] }) => WorkerLike;
    parentPort: (Pick<WorkerLike, "postMessage"> & Pick<NodeWorker, "on">) | null;
  };
  os: { availableParallelism(): number };
}

/** Asked for at run time, so that bundlers see no import of a Node module. */
export function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] | undefined {
  const host = globalThis as { process?: { getBuiltinModule?: (id: string) => unknown } };
  return host.process?.getBuiltinModule?.(name) as NodeModules[Name] | undefined;
}

/** Every distinct buffer under a value, to transfer in place of copying. */
export function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
  else if (typeof value === "object" && value !== null) for (const part of Object.values(value)) buffersIn(part, found);
  return found;
}
