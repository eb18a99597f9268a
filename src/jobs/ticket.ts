/** A job that has been asked for. */
export interface Ticket<Output> {
  /** Lower goes first. Change it freely while the job waits. */
  priority: number;
  /** Null if the job was cancelled. */
  readonly result: Promise<Output | null>;
  cancel(): void;
}

/** A ticket whose output goes through a function first. */
export class MappedTicket<From, Output> implements Ticket<Output> {
  readonly result: Promise<Output | null>;
  private readonly inner: Ticket<From>;

  constructor(inner: Ticket<From>, map: (output: From) => Output) {
    this.inner = inner;
    this.result = inner.result.then((output) => (output === null ? null : map(output)));
  }

  get priority(): number {
    return this.inner.priority;
  }

  set priority(value: number) {
    this.inner.priority = value;
  }

  cancel(): void {
    this.inner.cancel();
  }
}
