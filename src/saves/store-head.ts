// The entries that a world has in a store: a head, a save without edits, and a numbered run of segments.
import { deflateSync, strFromU8, strToU8 } from "fflate";
import * as v from "valibot";
import { messageOf, TerraneError } from "../errors.js";
import { MAX_FEATURE_ID } from "../options/features.js";
import type { Store } from "../options/store.js";
import { checked, describe, integerIn } from "../options/validate.js";
import { damaged } from "./container.js";
import { seal, unseal } from "./envelope.js";
import { unpack } from "./packing.js";

export const HEAD_KEY = "terrane head";
export const BASE_KEY = "terrane base";
export const segmentKey = (number: number): string => `terrane segment ${number}`;

/** A world at all of its limits needs far fewer. */
const MAX_SEGMENTS = 4_000_000;

const headSchema = v.pipe(
  v.object({
    /** It names the run of segments. A save that starts a new run gives it a new name. */
    run: v.string("text"),
    /** It is new in every save. */
    revision: v.string("text"),
    /** It names the `World` object that saved. */
    writer: v.string("text"),
    first: integerIn(0, Number.MAX_SAFE_INTEGER),
    end: integerIn(0, Number.MAX_SAFE_INTEGER),
    nextFeatureId: integerIn(1, MAX_FEATURE_ID),
  }),
  v.check(({ first, end }) => first <= end && end - first <= MAX_SEGMENTS, "one whose segments are in order"),
);

export type Head = v.InferOutput<typeof headSchema>;

export const segmentNumbers = ({ first, end }: Head): number[] =>
  Array.from({ length: end - first }, (_, k) => first + k);
/** A segment is sealed with this, so that one from another run or another place in it is noticed. */
export const ownerOfSegment = ({ run }: Pick<Head, "run">, number: number): string => `${run} ${number}`;

/** Calls a method of a game's store. */
export async function usingStore<Result>(action: string, call: () => Promise<Result>): Promise<Result> {
  try {
    return await call();
  } catch (cause) {
    throw new TerraneError("store-failed", `The store could not ${action}: ${messageOf(cause)}`, { cause });
  }
}

export async function getFrom(store: Store, key: string): Promise<Uint8Array | undefined> {
  const bytes: unknown = await usingStore(`read "${key}"`, () => store.get(key));
  if (bytes === undefined || bytes === null || ArrayBuffer.isView(bytes)) return (bytes as Uint8Array) ?? undefined;
  throw new TerraneError("store-failed", `The store gave ${describe(bytes)} for "${key}", and not a Uint8Array.`);
}

/** Turns what a reader of stored bytes threw into the error that a game gets. */
export const asDamage = (key: string, cause: unknown): unknown =>
  cause instanceof TerraneError && cause.code !== "invalid-save"
    ? cause
    : damaged(`"${key}": ${messageOf(cause)}`, cause);

export function headBytes(head: Head): Uint8Array {
  const json = strToU8(JSON.stringify(head));
  // It is too short to be worth compressing.
  return seal(HEAD_KEY, deflateSync(json, { level: 0 }), json.length);
}

export async function readHead(store: Store): Promise<Head | undefined> {
  const bytes = await getFrom(store, HEAD_KEY);
  try {
    const json = bytes && strFromU8(unpack(unseal(HEAD_KEY, bytes)) as Uint8Array);
    return json === undefined ? undefined : checked(headSchema, JSON.parse(json), "head", "invalid-save");
  } catch (cause) {
    throw asDamage(HEAD_KEY, cause);
  }
}
