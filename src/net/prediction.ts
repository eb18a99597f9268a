// A guest's world is the host's, with the guest's unanswered edits on top. To take in what the host sends, it undoes those
// that are in the way, and makes them again afterwards.
import { type Box, overlap } from "../ground/area.js";
import type { Edit, EditChange, World } from "../index.js";
import { toBase64 } from "../math/base64.js";
import { changesFeatures } from "./places.js";

/** An edit that the host has not answered. */
export interface Pending {
  readonly edit: Edit;
  readonly bounds: Box;
  /** It is null while the edit is not in the world. */
  undo: (() => Uint8Array) | null;
  /** The host has made it or refused it, and sends the outcome instead of an order to make it. */
  isSuperseded: boolean;
  isOvertaken: boolean;
  wasSent: boolean;
}

/** What a change may touch. One that changes the features is in the way of every other. */
export interface Reach {
  bounds?: Box;
  isGlobal: boolean;
}

/** Edits are stored in squares of 16 m, and two in one square may depend on each other's order. */
const MARGIN = 16;
/** Milliseconds of work on the host's messages, after which the game gets a turn. */
const SLICE_MS = 3;
const WORK_PER_REWIND = 4;

const reachOf = ({ edit, bounds }: Pending): Reach => ({ bounds, isGlobal: changesFeatures(edit, bounds) });
const collide = (a: Reach, b: Reach): boolean =>
  a.isGlobal || b.isGlobal || !a.bounds || !b.bounds || overlap(a.bounds, b.bounds, MARGIN);

export const snapshotEdit = (bytes: Uint8Array): Edit => ({ type: "apply-snapshot", snapshot: toBase64(bytes) });

export class Prediction {
  /** The oldest is first. */
  readonly pending: Pending[] = [];
  private readonly world: World;
  /** For each edit made here that the world has yet to report, the pending edit that it repeats, if any. */
  private readonly unreported: (Pending | null)[] = [];
  private readonly undone = new Set<Pending>();
  private rewindMs = 0;

  /** `added` is called when the game has made an edit. */
  constructor(world: World, added: () => void) {
    this.world = world;
    world.onChange(({ edit, bounds, before }: EditChange) => {
      const repeated = this.unreported.shift();
      if (repeated) repeated.undo = before;
      if (repeated !== undefined) return;
      this.pending.push({ edit, bounds, undo: before, isSuperseded: false, isOvertaken: false, wasSent: false });
      added();
    });
  }

  /**
   * Calls `step` until it returns false or the game is due a turn. All other methods must be called within it, so that
   * colliders and listeners see only the outcome.
   */
  rebase(step: () => boolean): void {
    const start = performance.now();
    this.rewindMs = 0;
    this.world.batch(() => {
      try {
        // To stop means to redo now and rewind again, so the more that costs, the more must get done for it.
        while (step() && performance.now() - start < SLICE_MS + WORK_PER_REWIND * this.rewindMs);
      } finally {
        for (const each of this.pending) if (this.undone.has(each) && !each.isSuperseded) this.redo(each);
        this.undone.clear();
      }
    });
  }

  /** Makes an edit of the host's, under the pending ones. */
  insert(edit: Edit, reach: Reach): void {
    this.rewind(reach);
    this.overtake(reach);
    this.apply(edit, null);
  }

  /** Undoes the pending edits that collide with a change, and the later ones that collide with those. */
  rewind(reach: Reach): void {
    const reaches = [reach];
    const inTheWay = this.pending.filter(
      (each) => each.undo && reaches.some((other) => collide(other, reachOf(each))) && reaches.push(reachOf(each)),
    );
    const start = performance.now();
    for (const each of inTheWay.reverse()) {
      this.apply(snapshotEdit((each.undo as () => Uint8Array)()), null);
      each.undo = null;
      this.undone.add(each);
    }
    this.rewindMs += performance.now() - start;
  }

  /** Takes the oldest pending edit off the list, and leaves it in the world only if the host has made it just so. */
  settle(isMade: boolean): Pending {
    const [oldest] = this.pending;
    const stays = isMade && !oldest.isSuperseded;
    if (!stays && oldest.undo) this.rewind(reachOf(oldest));
    this.pending.shift();
    if (!isMade) this.overtake(reachOf(oldest));
    if (stays && !oldest.undo) {
      this.rewind(reachOf(oldest));
      this.apply(oldest.edit, null);
    }
    return oldest;
  }

  private overtake({ bounds }: Reach): void {
    for (const each of this.pending) each.isOvertaken ||= bounds !== undefined && overlap(each.bounds, bounds);
  }

  private redo(pending: Pending): void {
    try {
      this.apply(pending.edit, pending);
    } catch {
      // Its id is taken now, or its feature is gone. It stays out until the host has answered.
    }
  }

  private apply(edit: Edit, pending: Pending | null): void {
    this.world.applyEdit(edit);
    this.unreported.push(pending);
  }
}
