// A session outlives a connection, and with a store the host's process too. It is why a resent edit is made only once.
import { strFromU8, strToU8 } from "fflate";
import type { Box } from "../ground/area.js";
import type { Store } from "../index.js";
import { randomId } from "../math/bytes.js";
import type { Verdict } from "./answer.js";
import type { Ticket } from "./messages.js";

export interface Session extends Ticket {
  /** The number of the last edit that the host has dealt with. */
  handled: number;
  /** The last answers, which the guest may not have got, each with the bounds of what its edit changed. */
  answers: { verdict: Verdict; bounds?: Box }[];
}

/** The oldest session makes way after so many, so that they take no more room however long the host runs. */
const SLOTS = 4096;
const NEXT_SLOT_KEY = "terrane next session";
const keyOf = (slot: number): string => `terrane session ${slot}`;

type Entry = [key: string, bytes: Uint8Array];

export class Sessions {
  private readonly store: Store | undefined;
  private readonly slots = new Map<number, Session>();
  /** How to end the connection that has each session. */
  private readonly holders = new Map<number, () => void>();
  private nextSlot: number | undefined;
  /** What the store has yet to be given, by key. Each change has a box of its own. */
  private readonly unsaved = new Map<string, { value: unknown }>();

  constructor(store: Store | undefined) {
    this.store = store;
  }

  get hasUnsaved(): boolean {
    return this.unsaved.size > 0;
  }

  /** Call before `open`. */
  async load(ticket: Ticket | undefined): Promise<void> {
    if (this.nextSlot === undefined) {
      const stored = await this.read(NEXT_SLOT_KEY);
      this.nextSlot ??= Number.isInteger(stored) ? Number(stored) : 0;
    }
    if (!ticket || ticket.slot >= SLOTS || this.slots.has(ticket.slot)) return;
    const session = (await this.read(keyOf(ticket.slot))) as Session | undefined;
    if (Array.isArray(session?.answers) && !this.slots.has(ticket.slot)) this.slots.set(ticket.slot, session);
  }

  /** Gives the ticket's session if it has all the answers after `answered`, and else a new one. */
  open(ticket: Ticket | undefined, answered: number, evict: () => void): Session {
    const old = ticket && this.slots.get(ticket.slot);
    const isOwn = old && old.secret === ticket.secret;
    if (isOwn) this.holders.get(old.slot)?.();
    const fits = isOwn && answered <= old.handled && answered >= old.handled - old.answers.length;
    const session = fits ? old : this.create();
    this.holders.set(session.slot, evict);
    return session;
  }

  release({ slot }: Session): void {
    this.holders.delete(slot);
  }

  changed(session: Session): void {
    if (this.store) this.unsaved.set(keyOf(session.slot), { value: session });
  }

  /** Gives the entries that have changed, as they are now, and a function to call once they are written. */
  toSave(): { entries: Entry[]; saved: () => void } {
    const changes = [...this.unsaved];
    return {
      entries: changes.map(([key, { value }]) => [key, strToU8(JSON.stringify(value))]),
      saved: () => changes.forEach(([key, box]) => this.unsaved.get(key) === box && this.unsaved.delete(key)),
    };
  }

  private create(): Session {
    if (this.holders.size >= SLOTS) throw new Error(`The host is full: it has ${SLOTS} guests.`);
    let slot = (this.nextSlot ?? 0) % SLOTS;
    while (this.holders.has(slot)) slot = (slot + 1) % SLOTS;
    const session = { slot, secret: randomId(), handled: 0, answers: [] };
    this.slots.set(slot, session);
    this.nextSlot = slot + 1;
    if (this.store) this.unsaved.set(NEXT_SLOT_KEY, { value: this.nextSlot });
    this.changed(session);
    return session;
  }

  /** A damaged entry counts as none, which costs its guest only the edits that were on their way. */
  private async read(key: string): Promise<unknown> {
    const bytes = await this.store?.get(key);
    try {
      return bytes ? JSON.parse(strFromU8(bytes)) : undefined;
    } catch {
      return undefined;
    }
  }
}
