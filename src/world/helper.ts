import type { TerraneError } from "../errors.js";
import { type Connect, type JobOptions, Pool } from "../jobs/pool.js";
import type { Ticket } from "../jobs/ticket.js";
import type { JobKind, StandaloneKind } from "./jobs.js";

/** This repeats the kinds, because importing their table would put the workers' code into the page. */
const KINDS: Record<StandaloneKind, boolean> = {
  groundTextures: true,
  scatterModels: true,
  pack: true,
  // A world that is being loaded will need its other workers next, so they might as well start now.
  unpack: false,
};

/**
 * One more worker, for the jobs that need no ground. It lives only while it has any. They are long, and each runs once,
 * so they would hold up the first view and leave their garbage in a worker that stays.
 */
export class Helper {
  private readonly prepared = new Map<JobKind, Ticket<unknown>>();
  private readonly pool: Pool;

  constructor(connect: Connect) {
    this.pool = new Pool(1, connect, () => () => null);
  }

  takes(kind: JobKind): boolean {
    return KINDS[kind as StandaloneKind] === true;
  }

  /** Starts a job early. The next `request` of its kind gets its result, and must be for the same input. */
  prepare(kind: StandaloneKind, input: unknown): void {
    this.prepared.set(kind, this.request(kind, input, 0));
  }

  request<Output>(kind: JobKind, input: unknown, priority: number, options?: JobOptions): Ticket<Output> {
    const prepared = this.prepared.get(kind);
    if (this.prepared.delete(kind)) return prepared as Ticket<Output>;
    const ticket = this.pool.submit<Output>({ kind, input }, priority, options);
    const stopIfIdle = (): void => this.pool.stopIdleWorkers();
    ticket.result.then(stopIfIdle, stopIfIdle);
    return ticket;
  }

  close(reason: TerraneError): void {
    this.prepared.clear();
    this.pool.close(reason);
  }
}
