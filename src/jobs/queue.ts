export interface Queued {
  /** Lower goes first. It may change while the job waits. */
  priority: number;
  /**
   * The job's position in its batch, from 0 to 1. Among jobs of equal priority, each worker prefers its own range of
   * lanes, because it has the parent patches of those cached.
   */
  lane: number;
}

/**
 * The waiting jobs. It scans them all, because priorities change every frame and a heap would need rebuilding as often.
 */
export class JobQueue<Job extends Queued> {
  private readonly jobs = new Set<Job>();

  get size(): number {
    return this.jobs.size;
  }

  add(job: Job): void {
    this.jobs.add(job);
  }

  /** False if the job was no longer waiting. */
  remove(job: Job): boolean {
    return this.jobs.delete(job);
  }

  /** Takes the most urgent job, for the worker whose range of lanes runs from `from` to `to`. */
  take(from: number, to: number): Job | undefined {
    let best: Job | undefined;
    let bestDetour = 0;
    for (const job of this.jobs) {
      const detour = job.lane < from ? from - job.lane : job.lane >= to ? 2 - job.lane : 0;
      if (best && (job.priority > best.priority || (job.priority === best.priority && detour >= bestDetour))) continue;
      best = job;
      bestDetour = detour;
    }
    if (best) this.jobs.delete(best);
    return best;
  }

  drain(): Job[] {
    const all = [...this.jobs];
    this.jobs.clear();
    return all;
  }
}
