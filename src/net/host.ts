import * as v from "valibot";
import { TerraneError } from "../errors.js";
import type { Edit, EditChange, Store, World } from "../index.js";
import { randomId } from "../math/bytes.js";
import { digestOf } from "../math/checksums.js";
import { storeSchema } from "../options/store.js";
import { callback, checked, only } from "../options/validate.js";
import type { Outcome } from "./answer.js";
import { Commits } from "./commits.js";
import { GuestConnection, type Shared } from "./connection.js";
import { type GuestLimits, limitsSchema } from "./limits.js";
import { type Channel, channelSchema } from "./link.js";
import { Listeners } from "./listeners.js";
import { fromHost } from "./messages.js";
import { changesFeatures, sendable } from "./places.js";
import { Regions } from "./regions.js";
import type { Made } from "./replica.js";
import { type Allow, allowByDefault, Rules } from "./rules.js";
import { Sessions } from "./sessions.js";
import { type Encoded, lengthOf } from "./stream.js";

/** The options of {@link hostWorld}. */
export interface HostOptions<Player = unknown> {
  /**
   * Decides whether to make a guest's edit, which has been checked. Only `true` allows it, and text is the reason that
   * the guest is told. The default allows every edit but those of features and snapshots. Yours takes its place, so it
   * must refuse those itself.
   */
  allow?: (edit: Edit, player: Player) => boolean | string;
  /**
   * Where the host saves the world. No guest hears of an edit until it is there. Open it again with `loadWorld(store)`,
   * and leave all saving to it to the host. By default nothing is saved.
   */
  store?: Store;
  /** What each guest may send. */
  limits?: GuestLimits;
}

/** The host's end of one guest's connection. */
export interface Connection {
  /**
   * Calls `listener` once, with the reason, when the connection has ended for any cause. Close the channel then.
   *
   * @returns A function that cancels the call.
   */
  onDrop(listener: (reason: string) => void): () => void;
  /** Drops the guest, and tells it why if it can still be reached. Call it when the channel closes. */
  dispose(reason?: string): void;
}

/** Shares a world with guests. It comes from {@link hostWorld}. */
export interface Host<Player = unknown> {
  /**
   * Serves the guest that calls `joinWorld` or `reconnect` on the other end of a channel.
   *
   * @param player - Anything by which your game knows the player. It is passed to `allow` and to `onEdit`'s listeners.
   */
  add(channel: Channel, player: Player): Connection;
  /**
   * Calls `listener` each time the host has made a guest's edit, before that is saved. Reward the player here.
   *
   * @returns A function that stops the calls.
   */
  onEdit(listener: (outcome: Outcome, player: Player) => void): () => void;
  /** Resolves once the store has all the edits so far. It rejects as `saveTo` does, and the host then keeps trying. */
  whenSaved(): Promise<void>;
  /** Stops taking edits, saves, and drops all guests. It leaves the world to you, and rejects if the save fails. */
  dispose(): Promise<void>;
}

const worldSchema = v.custom<World>(
  (value) => typeof (value as World | null)?.onChange === "function",
  "a World, from createWorld or loadWorld",
);
const optionsSchema = only({
  allow: v.optional(callback<Allow<unknown>>(), () => allowByDefault),
  store: v.optional(storeSchema),
  limits: v.optional(limitsSchema, {}),
});

/** A larger edit reaches guests as snapshots of what they watch. */
const MAX_SHARED_EDIT_BYTES = 64_000;
const TICKS_PER_TIMEOUT = 10;

class LiveHost<Player> implements Host<Player> {
  private readonly shared: Shared<Player>;
  private readonly connections = new Set<GuestConnection<Player>>();
  private readonly stops: (() => void)[];
  private disposal: Promise<void> | undefined;

  constructor(world: World, { allow, store, limits }: v.InferOutput<typeof optionsSchema>) {
    const regions = new Regions(world);
    const sessions = new Sessions(store);
    let land: ReturnType<Shared<Player>["land"]> | undefined;
    this.shared = {
      world,
      epoch: randomId(),
      limits,
      rules: new Rules(world, allow, limits),
      regions,
      sessions,
      commits: new Commits(world, store, sessions),
      outcomes: new Listeners("onEdit"),
      land: () => (land ??= landOf(world)),
    };
    const seconds = limits.timeout / TICKS_PER_TIMEOUT;
    const timer = setInterval(() => this.connections.forEach((each) => each.tick(seconds)), 1000 * seconds);
    // In Node, a host that nobody can reach must not keep the process alive.
    (timer as { unref?: () => void }).unref?.();
    this.stops = [world.onChange((change) => this.share(change)), () => clearInterval(timer)];
  }

  add(channel: Channel, player: Player): Connection {
    checked(channelSchema, channel, "add: channel", "invalid-argument");
    if (this.disposal) throw new TerraneError("disposed", "The host was disposed.");
    const connection = new GuestConnection(this.shared, channel, player);
    this.connections.add(connection);
    connection.drops.add(() => this.connections.delete(connection));
    connection.listen();
    return {
      onDrop: (listener) => connection.drops.add(listener),
      // A socket's close event may pass anything.
      dispose: (reason) => connection.drop(typeof reason === "string" ? reason : "The host closed the connection."),
    };
  }

  onEdit(listener: (outcome: Outcome, player: Player) => void): () => void {
    return this.shared.outcomes.add(listener);
  }

  whenSaved(): Promise<void> {
    return this.disposal ?? this.shared.commits.next();
  }

  dispose(): Promise<void> {
    if (this.disposal) return this.disposal;
    for (const stop of this.stops) stop();
    for (const connection of this.connections) connection.isPaused = true;
    this.disposal = this.shared.commits
      .finish()
      .finally(() => this.connections.forEach((each) => each.drop("The host has closed.")));
    return this.disposal;
  }

  private share({ edit, bounds, squares }: EditChange): void {
    const { regions, commits } = this.shared;
    const isGlobal = changesFeatures(edit, bounds);
    let message: Encoded | undefined;
    const made: Made = {
      read: isGlobal ? null : regions.within(bounds),
      changed: squares.map((corner) => regions.at(corner)),
      message() {
        message ??= fromHost({ type: "edit", edit, bounds: sendable(bounds) });
        return isGlobal || lengthOf(message) <= MAX_SHARED_EDIT_BYTES ? message : null;
      },
    };
    for (const connection of this.connections) connection.hear(made);
    regions.advance(made.changed, isGlobal);
    commits.edited();
  }
}

async function landOf(world: World): ReturnType<Shared<unknown>["land"]> {
  const bytes = await world.save({ edits: false });
  const [x, , z] = world.spawnPoint();
  return { bytes, digest: digestOf(bytes), spawn: { x, z } };
}

/**
 * Makes a world the one that counts, for guests that call {@link joinWorld}. The host decides the order of all edits. You
 * may go on editing the world yourself, and the guests hear of that too.
 *
 * @throws A {@link TerraneError} with the code `"invalid-argument"`, `"invalid-option"` or `"disposed"`.
 */
export function hostWorld<Player = unknown>(world: World, options: HostOptions<Player> = {}): Host<Player> {
  checked(worldSchema, world, "hostWorld: world", "invalid-argument");
  return new LiveHost(world, checked(optionsSchema, options, "options", "invalid-option"));
}
