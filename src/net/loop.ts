/** Repeats an asynchronous step for as long as there is work. It never runs two steps at once. */
export class Loop {
  private readonly hasWork: () => boolean;
  private readonly step: () => Promise<void>;
  private readonly fail: (error: unknown) => void;
  private isRunning = false;

  constructor(hasWork: () => boolean, step: () => Promise<void>, fail: (error: unknown) => void) {
    this.hasWork = hasWork;
    this.step = step;
    this.fail = fail;
  }

  /** Call whenever there may be new work. */
  wake(): void {
    if (!this.isRunning && this.hasWork()) void this.run();
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    do await this.step().catch(this.fail);
    while (this.hasWork());
    this.isRunning = false;
  }
}
