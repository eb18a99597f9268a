import type { Progress } from "terrane";
import { type Guest, joinWorld } from "terrane/net";
import type { Address, Pose } from "../../sample-game/address.js";
import type { Game, GameState } from "../../sample-game/game-state.js";
import { notify } from "../../sample-game/hud/parts.js";
import { dismiss, warn } from "../../sample-game/hud/warnings.js";
import type { ServerLink } from "./server-link.js";

/** Metres around the player in which edits are heard of. */
const WATCH_RADIUS = 600;
const RETRY_MS = 1500;

export const watchAround = ([x, , z]: Pose) => ({ x, z, radius: WATCH_RADIUS });

function reconnectWhenBroken(link: ServerLink, guest: Guest): void {
  let reason = "";
  guest.onDrop((given) => (reason = given));
  link.onBroken = async () => {
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    warn("connection", `The connection is lost. Play on: your edits are sent when it is back. ${reason}`);
    const connected = await link.connect().catch(() => null);
    if (!connected) return link.onBroken();
    reason = "";
    // If it fails, the room is left, which brings us here again.
    await guest.reconnect(connected.channel).then(
      () => dismiss("connection"),
      () => {},
    );
  };
}

/** The server keeps the world. A player's own haul and goals last as long as their window. */
export async function joinGame(
  link: ServerLink,
  address: Address,
  onProgress: (progress: Progress) => void,
): Promise<Game & { guest: Guest }> {
  onProgress({ stage: "the server", fraction: 0.1 });
  const { channel, welcome } = await link.connect();
  const key = `game ${String(address.design.options.seed)}`;
  const stored = sessionStorage.getItem(key);
  const state: GameState = stored ? JSON.parse(stored) : welcome.start;
  const pose = address.pose ?? state.pose;
  onProgress({ stage: "the world", fraction: 0.5 });
  const broken = new AbortController();
  link.onBroken = () => broken.abort();
  const guest = await joinWorld(channel, { watch: pose && watchAround(pose), signal: broken.signal });
  const { world } = guest;
  if (!stored) {
    // Players start side by side, and not inside each other.
    const [x, , z, yaw, pitch] = state.pose ?? [...world.spawnPoint(), 0, 0];
    const ahead = 3 * ((welcome.number - 1) % 8);
    const at = { x: x + ahead * Math.sin((yaw * Math.PI) / 180), z: z + ahead * Math.cos((yaw * Math.PI) / 180) };
    state.pose = [at.x, world.heightAt(at.x, at.z) + 1.8, at.z, ahead > 0 ? yaw + 180 : yaw, pitch];
  }
  reconnectWhenBroken(link, guest);
  guest.onAnswer(({ refusal }) => refusal && notify(refusal));
  return {
    guest,
    world,
    state,
    save: async () => sessionStorage.setItem(key, JSON.stringify(state)),
    whenSaved: async () => {},
    erase: async () => false,
    host: {
      onDug: (listener) => guest.onAnswer(({ edit, result }) => edit.type === "carve" && listener(edit, result)),
    },
  };
}
