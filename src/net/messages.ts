// What a host and a guest say to each other. Only the guest's messages have schemas, since a guest trusts its host.
import * as v from "valibot";
import type { Box } from "../ground/area.js";
import type { Disc, Edit } from "../index.js";
import { checked, integerIn, numberIn, oneOf, only } from "../options/validate.js";
import type { Verdict } from "./answer.js";
import { type Encoded, encode } from "./stream.js";

/** It rises whenever a host and a guest of different releases could not play together. */
export const PROTOCOL = 1;

export const FARTHEST = 1e7;
const count = integerIn(0, Number.MAX_SAFE_INTEGER);
const id = v.pipe(v.string("text"), v.maxLength(64, "at most 64 letters long"));
export const discEntries = (maxRadius: number) => ({
  x: numberIn(-FARTHEST, FARTHEST),
  z: numberIn(-FARTHEST, FARTHEST),
  radius: numberIn(0, maxRadius),
});
/** Null stands for the whole world. */
const watch = v.nullable(only(discEntries(2 * FARTHEST)));
/** The guest had all that it watched, as it was at this version of the host's world. */
const checkpoint = only({ version: count, watch });
const ticket = only({ slot: count, secret: id });

const GUEST_MESSAGES = {
  hello: only({
    type: v.literal("hello"),
    protocol: count,
    watch,
    /** What a guest that comes back was told before. */
    resume: v.optional(only({ land: id, epoch: id, ticket, answered: count, checkpoint: v.optional(checkpoint) })),
  }),
  /** Edits count from 1. One that is too large is left out. The guest has the answers up to `answered`. */
  edit: only({ type: v.literal("edit"), number: count, answered: count, edit: v.optional(v.unknown()) }),
  watch: only({ type: v.literal("watch"), watch }),
  /** It is answered by `synced`, once the guest has all that it watches. */
  sync: only({ type: v.literal("sync") }),
};

export type GuestMessage = v.InferOutput<(typeof GUEST_MESSAGES)[keyof typeof GUEST_MESSAGES]>;
export type Hello = Extract<GuestMessage, { type: "hello" }>;
export type Checkpoint = v.InferOutput<typeof checkpoint>;
export type Ticket = v.InferOutput<typeof ticket>;
export type Watch = Disc | null;

const kinds = v.object(
  { type: oneOf(Object.keys(GUEST_MESSAGES) as GuestMessage["type"][]), protocol: v.optional(count, PROTOCOL) },
  "an object",
);

export function checkGuestMessage(value: unknown): GuestMessage {
  const { type, protocol } = checked(kinds, value, "message", "invalid-argument");
  if (protocol !== PROTOCOL)
    throw new Error(`The guest speaks protocol ${protocol} and the host ${PROTOCOL}. They need the same Terrane.`);
  return checked(GUEST_MESSAGES[type], value, type, "invalid-argument");
}

/**
 * Its blob is a save of the bare land for a new guest. For one that comes back in a new epoch, it is the list of the
 * regions that hold edits.
 */
export interface Welcome {
  type: "welcome";
  /**
   * What the guest says when it comes back. `land` is a digest of the bare land. `epoch` names one run of the host, and
   * versions count within it.
   */
  resume: { land: string; epoch: string; ticket: Ticket };
  /** The number of the last of this ticket's edits that the host has dealt with. */
  handled: number;
  editBytes: number;
}

export type HostMessage =
  | Welcome
  /** Someone else's edit. It has no bounds if it is a snapshot that holds features. */
  | { type: "edit"; edit: Edit; bounds?: Box }
  /** Its blob is a snapshot of the region with this corner. */
  | { type: "region"; x: number; z: number }
  /** Its blob is a snapshot of the features. */
  | { type: "features" }
  /** It is for the guest's oldest edit that has none. */
  | ({ type: "answer" } & Verdict)
  | ({ type: "checkpoint" } & Checkpoint)
  | { type: "synced" };

export const fromHost = (message: HostMessage, blob?: Uint8Array): Encoded => encode(message, blob);
export const fromGuest = (message: GuestMessage): Encoded => encode(message);
