// What the page and the room say to each other, besides the bytes of `terrane/net`.
import type { Pose } from "../sample-game/address.js";
import type { GameState } from "../sample-game/game-state.js";

/** The type of the Colyseus messages that carry a channel. */
export const TERRAIN = "terrain";

/** The room of the world with a seed. Its name is part of a URL. */
export const roomName = (seed: string): string =>
  `world-${Array.from(new TextEncoder().encode(seed), (byte) => byte.toString(16).padStart(2, "0")).join("")}`;

/** The message "welcome". */
export interface Welcome {
  number: number;
  /** The state in which each player starts: on the road to the cave. */
  start: GameState;
}

/** The message "players" lists these. A page sends only its own "pose". */
export interface Visible {
  number: number;
  pose: Pose;
}

/** Poses are sent so many milliseconds apart. */
export const POSE_MS = 100;
