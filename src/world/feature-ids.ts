import { MAX_FEATURE_ID } from "../options/features.js";

type Ids = Pick<ReadonlySet<number>, "has">;

const after = (id: number): number => (id >= MAX_FEATURE_ID ? 1 : id + 1);

/**
 * Hands out ids, counting up from the highest ever used. So no id is used for a second feature until all have run out.
 */
export class FeatureIds {
  next: number;

  constructor(next = 1) {
    this.next = next > MAX_FEATURE_ID ? 1 : next;
  }

  /** The id for a feature that was given none. */
  firstFree(used: Ids): number {
    let id = this.next;
    while (used.has(id)) id = after(id);
    return id;
  }

  /** Call before a feature is added. If a game picks the highest possible id itself, the counter stays where it is. */
  take(id: number, used: Ids): void {
    if (id === this.firstFree(used)) this.next = after(id);
    else if (id < MAX_FEATURE_ID) this.next = Math.max(this.next, id + 1);
  }
}
