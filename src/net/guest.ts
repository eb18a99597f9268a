import * as v from "valibot";
import type { Disc, RuntimeOptions, World } from "../index.js";
import { checked, only } from "../options/validate.js";
import { runtimeEntries } from "../options/world-options.js";
import type { Answer } from "./answer.js";
import { type Channel, channelSchema } from "./link.js";
import { LiveGuest, watchSchema } from "./live-guest.js";

/** The options of {@link joinWorld}. All but `watch` are passed on to `loadWorld`. */
export interface JoinOptions extends RuntimeOptions {
  /** The disc to watch from the start, as {@link Guest.watch} takes it. By default the guest watches everything. */
  watch?: Disc | null;
}

/** A player's share in a host's world. It comes from {@link joinWorld}. */
export interface Guest {
  /**
   * A copy of the host's world. Edit it as any other: the edit shows at once, goes to the host, and is undone if that
   * refuses it. Its listeners also hear of all that the guest does to follow the host, as replayed edits.
   */
  readonly world: World;
  /**
   * Has the guest hear only of the edits in and near a disc, and catch up with those. Features are heard of everywhere.
   * Ground outside the disc stays as it was last seen. It is cheap enough to call in every frame.
   *
   * @param area - The disc, or null for the whole world.
   */
  watch(area: Disc | null): void;
  /**
   * Resolves once the host has answered all of the guest's edits so far, and the guest has all that came before in what it
   * watches. It rejects with `"disconnected"` if the guest is dropped, and goes on waiting across a `reconnect`.
   */
  whenSettled(): Promise<void>;
  /**
   * Calls `listener` with the host's answer to each of the guest's edits, once and in their order.
   *
   * @returns A function that stops the calls.
   */
  onAnswer(listener: (answer: Answer) => void): () => void;
  /**
   * Calls `listener` with the reason when the host drops the guest, or when the channel cannot send. Edits then wait for
   * `reconnect`.
   *
   * @returns A function that stops the calls.
   */
  onDrop(listener: (reason: string) => void): () => void;
  /**
   * Goes on over a new channel, even to a host that has been restarted. Edits that were not answered are sent again, and
   * are made only once. It settles as `whenSettled` does.
   */
  reconnect(channel: Channel): Promise<void>;
  /** Leaves the host, and disposes of the world. Edits that have not been answered may be lost. */
  dispose(): void;
}

const optionsSchema = only({ ...runtimeEntries, watch: v.optional(watchSchema, null) });

/**
 * Joins the world of the host on the other end of a channel. It resolves once the guest has the land, the features and
 * the edits that it watches. Without the option `watch`, it waits only for the first 100 kB or so of those edits.
 *
 * @throws A `TerraneError`, as a rejection. Its code is `"disconnected"` if the host drops the guest, or one of
 * those of `loadWorld`. Pass a `signal` to give up on a host that does not answer.
 */
export async function joinWorld(channel: Channel, options: JoinOptions = {}): Promise<Guest> {
  checked(channelSchema, channel, "joinWorld: channel", "invalid-argument");
  const { watch, ...runtime } = checked(optionsSchema, options, "options", "invalid-option");
  const guest = new LiveGuest(watch, runtime);
  await guest.join(channel);
  return guest;
}
