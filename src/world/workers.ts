import { TerraneError } from "../errors.js";
import type { WorldData } from "../generators/settings.js";
import { openGeneratorInSteps } from "../generators/versions.js";
import type { FeatureChange } from "../ground/feature-list.js";
import { Ground } from "../ground/ground.js";
import { countOf, type Parts, subscribeToParts } from "../ground/parts.js";
import { connect } from "../jobs/endpoint.js";
import { inlineEndpoint } from "../jobs/inline.js";
import { type Connect, type JobOptions, Pool, type StateSync } from "../jobs/pool.js";
import { PRIORITY } from "../jobs/priorities.js";
import type { Steps } from "../math/steps.js";
import type { Reply } from "../jobs/protocol.js";
import { defaultWorkerCount, spawnWorker } from "../jobs/spawn.js";
import type { Ticket } from "../jobs/ticket.js";
import { KERNEL_BINARIES } from "../math/wasm.js";
import type { RuntimeOptions } from "../options/world-options.js";
import { Packer } from "../saves/packer.js";
import { Helper } from "./helper.js";
import type { WorkerState, JobInput, JobKind, JobOutput, WorldHandler } from "./jobs.js";
import { copyForWorkers } from "./worker-copy.js";

/** The default cache for the tiles that answer queries. */
const TILE_BYTES = 34e6;
/** The default cache for this thread's patches. */
const OWN_PATCH_BYTES = 5e6;
/** The default cache of a worker that does all the jobs. */
const SINGLE_WORKER_BYTES = 25e6;
/** The default cache of each of several workers. They share the jobs, so each needs less. */
const WORKER_BYTES = 14e6;

/** A worker that is far behind is sent so many parts of each kind at a time, which takes a few milliseconds. */
const PARTS_AT_ONCE = 96;

/** A world's workers, and the means to keep each one's copy of the ground up to date. */
export class WorldWorkers {
  readonly pool: Pool;
  /** A game that starts the workers itself may have only as many as it asked for, so it gets none. */
  readonly helper: Helper | null;
  readonly packer: Packer;
  private readonly tileBytes: number;
  private readonly patchBytes: number;
  private readonly inline: Promise<WorldHandler> | null;
  private readonly workerBytes: number;
  private coarse: WorldData | null = null;
  /** Made for the first worker that needs it. */
  private copy: WorldData | undefined;
  private ground: Ground | null = null;

  constructor({ workers, createWorker, cacheBytes }: RuntimeOptions) {
    const count = workers ?? Math.max(defaultWorkerCount(), createWorker ? 1 : 0);
    // Loaded on demand: a game with workers has this code in their script, and need not download it twice.
    const inline =
      count === 0 ? import("./jobs.js").then(({ WorldHandler }) => new WorldHandler(() => this.ground)) : null;
    this.inline = inline;
    const each = count > 1 ? WORKER_BYTES : SINGLE_WORKER_BYTES;
    const defaultBytes = TILE_BYTES + OWN_PATCH_BYTES + each * Math.max(count, 1);
    const scale = (cacheBytes ?? defaultBytes) / defaultBytes;
    this.tileBytes = scale * TILE_BYTES;
    this.patchBytes = scale * (OWN_PATCH_BYTES + (inline ? each : 0));
    this.workerBytes = scale * each;
    const start: Connect = (receive, fail) =>
      inline
        ? inlineEndpoint(inline, receive)
        : connect((createWorker ?? spawnWorker)(), (reply) => receive(reply as Reply), fail);
    this.pool = new Pool(Math.max(count, 1), start, () => this.createStateSync());
    this.helper = inline || createWorker ? null : new Helper(start);
    const run = <Kind extends "pack" | "unpack">(kind: Kind, input: JobInput<Kind>, transfer: ArrayBufferLike[]) =>
      this.request(kind, input, PRIORITY.packing, { transfer: transfer as ArrayBuffer[] }).result as Promise<
        JobOutput<Kind>
      >;
    this.packer = new Packer(
      inline
        ? null
        : {
            pack: (array) => run("pack", array, array.isSpare ? [array.values.buffer] : []),
            unpack: (packed) => run("unpack", packed, []),
          },
    );
  }

  /** The bytes in the workers' caches. */
  get bytes(): number {
    return this.pool.heldBytes;
  }

  /** Call once the coarse pass is done. Jobs that need the ground may be asked for from then on. */
  setCoarseWorld(coarse: WorldData): void {
    this.coarse = coarse;
  }

  /** Makes this thread's own ground, and calls `setCoarseWorld`. */
  *openGround(coarse: WorldData): Steps<Ground> {
    this.setCoarseWorld(coarse);
    const generator = yield* openGeneratorInSteps(coarse, this.patchBytes);
    this.ground = new Ground(generator, this.tileBytes, (buffer) => this.pool.discard([buffer]));
    return this.ground;
  }

  request<Kind extends JobKind>(
    kind: Kind,
    input: JobInput<Kind>,
    priority: number,
    options?: JobOptions,
  ): Ticket<JobOutput<Kind>> {
    if (this.helper?.takes(kind)) return this.helper.request(kind, input, priority, options);
    return this.pool.submit({ kind, input }, priority, options);
  }

  /** Runs a job, unless the signal aborts it. */
  async run<Kind extends JobKind>(kind: Kind, input: JobInput<Kind>, signal?: AbortSignal): Promise<JobOutput<Kind>> {
    const ticket = this.request(kind, input, PRIORITY.gameplay);
    const cancel = (): void => ticket.cancel();
    if (signal?.aborted) cancel();
    signal?.addEventListener("abort", cancel);
    const output = await ticket.result.finally(() => signal?.removeEventListener("abort", cancel));
    if (signal?.aborted) throw new TerraneError("aborted", "The search was aborted.", { cause: signal.reason });
    return output as JobOutput<Kind>;
  }

  /** Runs a batch of jobs. Each worker takes a run of neighbours from the list, which makes good use of its cache. */
  async runAll<Kind extends JobKind>(
    kind: Kind,
    inputs: JobInput<Kind>[],
    take: (output: JobOutput<Kind>, index: number) => void,
  ): Promise<void> {
    // A finished job is dropped at once, or a large batch would hold every result until the last one came.
    const open = new Set<Ticket<JobOutput<Kind>>>();
    const run = async (input: JobInput<Kind>, index: number): Promise<void> => {
      const ticket = this.request(kind, input, PRIORITY.gameplay, { lane: index / inputs.length });
      open.add(ticket);
      const output = await ticket.result;
      open.delete(ticket);
      if (output) take(output, index);
    };
    try {
      await Promise.all(inputs.map(run));
    } finally {
      for (const ticket of open) ticket.cancel();
    }
  }

  close(reason = new TerraneError("disposed", "The world was disposed.")): void {
    this.pool.close(reason);
    this.helper?.close(reason);
  }

  private createStateSync(): StateSync {
    let hasKernels = false;
    let knowsWorld = false;
    let knownRevision = 0;
    let featureChanges: (() => FeatureChange[]) | undefined;
    let newParts: ((most: number) => Parts) | undefined;
    return (): WorkerState | null => {
      if (this.inline) return null;
      const kernels = hasKernels ? undefined : KERNEL_BINARIES;
      hasKernels = true;
      const world =
        knowsWorld || !this.coarse
          ? undefined
          : { coarse: (this.copy ??= copyForWorkers(this.coarse)), cacheBytes: this.workerBytes };
      knowsWorld = this.coarse !== null;
      newParts ??= this.ground ? subscribeToParts(this.ground.parts, false) : undefined;
      const parts = newParts?.(PARTS_AT_ONCE);
      const count = parts ? countOf(parts) : 0;
      featureChanges ??= this.ground?.built.features.subscribe();
      const revision = this.ground?.tiles.revision ?? 0;
      const features = featureChanges && revision > knownRevision ? { changes: featureChanges(), revision } : null;
      knownRevision = revision;
      const hasNews = kernels || world || features || count > 0;
      return hasNews ? { kernels, world, features, parts, hasMore: count >= PARTS_AT_ONCE } : null;
    };
  }
}
