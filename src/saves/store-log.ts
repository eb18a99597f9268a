// A store holds a world's edits as a log. Each save adds the items that have changed, which supersede their older copies.
// Once the log is half waste, each save also moves the live items of the oldest segments to the end, and deletes those.
import { ShardedMap } from "./sharded-map.js";

/** A segment is closed once it has this many bytes, unpacked. */
export const SEGMENT_BYTES = 56_000;
/** Each segment counts for this much more, so that many small ones are merged too. */
const OVERHEAD_BYTES = 4000;
/** A log that is shorter than this is left alone. */
const SHORT_LOG_BYTES = 4 * SEGMENT_BYTES;

export interface Segment {
  /** Unpacked. */
  bytes: number;
  /** The size of each item whose newest copy it holds, by key. */
  live: Map<string, number>;
}

const liveBytesIn = ({ live }: Segment): number => [...live.values()].reduce((sum, bytes) => sum + bytes, 0);

/** What one store is known to hold. It changes only after a write has succeeded. */
export class Log {
  readonly run: string;
  revision = "";
  /** The number of the oldest segment. */
  first: number;
  /** The keys of the items that have changed or gone since that revision. */
  readonly changed = new Set<string>();
  private readonly segments: Segment[] = [];
  private readonly segmentOf = new ShardedMap<Segment>();
  private bytes = 0;
  private liveBytes = 0;

  constructor(run: string, first: number) {
    this.run = run;
    this.first = first;
  }

  get end(): number {
    return this.first + this.segments.length;
  }

  has(key: string): boolean {
    return this.segmentOf.has(key);
  }

  /** The oldest segments that should go with a save of `savedBytes`. The work stays in proportion to that save. */
  toClean(savedBytes: number): Segment[] {
    let waste = this.bytes - 2 * this.liveBytes - SHORT_LOG_BYTES;
    let room = Math.max(SEGMENT_BYTES, 2 * savedBytes);
    let count = 0;
    for (; count < this.segments.length && waste > 0; count++) {
      const live = liveBytesIn(this.segments[count]);
      if (count > 0 && live > room) break;
      room -= live;
      waste -= this.segments[count].bytes + OVERHEAD_BYTES - live;
    }
    return this.segments.slice(0, count);
  }

  /** `gone` has the keys that the segment marks as deleted. */
  append(segment: Segment, gone: readonly string[]): void {
    for (const key of [...gone, ...segment.live.keys()]) {
      const { live } = this.segmentOf.get(key) ?? {};
      this.liveBytes -= live?.get(key) ?? 0;
      live?.delete(key);
      this.segmentOf.delete(key);
    }
    for (const key of segment.live.keys()) this.segmentOf.set(key, segment);
    this.segments.push(segment);
    this.bytes += segment.bytes + OVERHEAD_BYTES;
    this.liveBytes += liveBytesIn(segment);
  }

  /** Their live items must have been appended. */
  dropOldest(count: number): void {
    for (const { bytes } of this.segments.splice(0, count)) this.bytes -= bytes + OVERHEAD_BYTES;
    this.first += count;
  }
}
