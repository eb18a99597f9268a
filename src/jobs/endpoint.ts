/** What `createWorker` returns: a browser's `Worker`, or one from `node:worker_threads`. */
export interface WorkerLike {
  /** Sends the worker a message, and hands the buffers over to it. */
  postMessage(message: unknown, transfer: ArrayBuffer[]): void;
  /** Stops the worker. */
  terminate(): unknown;
}

/** One worker, the same in a page and in Node. */
export interface Endpoint {
  send(message: unknown, transfer: ArrayBuffer[]): void;
  /** A busy worker keeps a Node process alive, and an idle one does not. */
  setBusy(busy: boolean): void;
  close(): void;
}

export interface NodeWorker extends WorkerLike {
  on(event: string, listener: (value: unknown) => void): void;
  ref(): void;
  unref(): void;
}

interface WebWorkerEvent {
  data?: unknown;
  message?: string;
  filename?: string;
  lineno?: number;
  colno?: number;
  preventDefault(): void;
}

interface WebWorker extends WorkerLike {
  addEventListener(type: string, listener: (event: WebWorkerEvent) => void): void;
  /** Only Bun has these two. */
  ref?(): void;
  unref?(): void;
}

/** How long a Node worker that has no job must be silent before it may be stopped. */
const IDLE_GRACE_MS = 250;
/** The same for one that has a job. */
const BUSY_GRACE_MS = 1000;

type Receive = (message: unknown) => void;
type Fail = (cause: unknown) => void;

export function connect(worker: WorkerLike, receive: Receive, fail: Fail): Endpoint {
  return "on" in worker
    ? connectNode(worker as NodeWorker, receive, fail)
    : connectWeb(worker as WebWorker, receive, fail);
}

/**
 * Node can abort the whole process if a worker stops while V8 is still compiling its code in the background.
 * So a worker is stopped, by us or by the process's end, only after a silence in which the compiler catches up.
 */
function connectNode(worker: NodeWorker, receive: Receive, fail: Fail): Endpoint {
  let isBusy = false;
  let isClosed = false;
  let hasExited = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const release = (): void => (isClosed ? void worker.terminate() : worker.unref());
  const restartGraceTimer = (): void => {
    clearTimeout(timer);
    if (hasExited) return;
    if (isClosed || !isBusy) timer = setTimeout(release, isBusy ? BUSY_GRACE_MS : IDLE_GRACE_MS);
  };
  worker.on("message", (message) => (isClosed ? restartGraceTimer() : receive(message)));
  worker.on("error", fail);
  worker.on("exit", (code) => {
    hasExited = true;
    clearTimeout(timer);
    fail(new Error(`it exited with code ${String(code)}`));
  });
  return {
    send: (message, transfer) => worker.postMessage(message, transfer),
    setBusy(busy) {
      isBusy = busy;
      if (busy) worker.ref();
      restartGraceTimer();
    },
    close() {
      isClosed = true;
      restartGraceTimer();
    },
  };
}

/** Makes an error from a worker's error event, which has only the message and the place. */
function errorOf({ message, filename, lineno, colno }: WebWorkerEvent): Error {
  if (!message)
    return new Error(
      "it did not load; if you pass createWorker, check the address of its script, and under a Content-Security-Policy, allow blob: workers or pass createWorker",
    );
  return Object.assign(new Error(message), { stack: `${message}\n    at ${filename}:${lineno}:${colno}` });
}

function connectWeb(web: WebWorker, receive: Receive, fail: Fail): Endpoint {
  web.addEventListener("message", (event) => receive(event.data));
  web.addEventListener("messageerror", () => fail(new Error("its message could not be read")));
  web.addEventListener("error", (event) => {
    event.preventDefault();
    fail(errorOf(event));
  });
  return {
    send: (message, transfer) => web.postMessage(message, transfer),
    close: () => void web.terminate(),
    setBusy: (busy) => (busy ? web.ref?.() : web.unref?.()),
  };
}

/** Every distinct buffer under a value, to transfer in place of copying. */
export function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
  else if (typeof value === "object" && value !== null) for (const part of Object.values(value)) buffersIn(part, found);
  return found;
}
