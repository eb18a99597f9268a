import { MAX_FEATURE_ID } from "../options/features.js";

type Ids = Pick<ReadonlySet<number>, "has">;

const after = (id: number): number => (id >= MAX_FEATURE_ID ? 1 : id + 1);

/** Counts up from the highest id that was ever used, so that an id does not come to mean another feature until all are spent. */
export class FeatureIds {
  next: number;

  constructor(next = 1) {
    this.next = next > MAX_FEATURE_ID ? 1 : next;
  }

  /** The id for a feature that brings none. */
  firstFree(used: Ids): number {
    let id = this.next;
    while (used.has(id)) id = after(id);
    return id;
  }

  /** Call before a feature is added. The last id leaves no higher one, so a game's own use of it does not move the count. */
  take(id: number, used: Ids): void {
    if (id === this.firstFree(used)) this.next = after(id);
    else if (id < MAX_FEATURE_ID) this.next = Math.max(this.next, id + 1);
  }
}
