import { type Client, CloseCode, Room } from "@colyseus/core";
import type Database from "better-sqlite3";
import type { Edit, World, WorldOptions } from "terrane";
import { type Connection, type Host, hostWorld } from "terrane/net";
import type { Pose } from "../../sample-game/address.js";
import type { GameState } from "../../sample-game/game-state.js";
import { POSE_MS, TERRAIN, type Visible, type Welcome } from "../messages.js";
import { openWorld } from "./open-world.js";
import { sqliteStore } from "./sqlite-store.js";

const MAX_PLAYERS = 64;
/** Metres from a player within which they may edit. It allows for a pose that is a moment old. */
const REACH = 200;
/** The edits that the sample's tools make. Among those left out is `restore`, which would bring back ore. */
const ALLOWED: Edit["type"][] = [
  "carve",
  "fill",
  "carve-box",
  "fill-box",
  "flatten-area",
  "smooth",
  "paint",
  "add-scatter",
  "remove-scatter",
  "restore-scatter",
];

interface Player extends Partial<Visible> {
  number: number;
  connection?: Connection;
  receive?: (bytes: Uint8Array) => void;
}

const isPose = (value: unknown): value is Pose =>
  Array.isArray(value) && value.length === 5 && value.every((part) => typeof part === "number" && Math.abs(part) < 1e7);

function allow(world: World, edit: Edit, { pose }: Player): true | string {
  if (!ALLOWED.includes(edit.type)) return "This server does not allow that tool.";
  const { minX, minZ, maxX, maxZ } = world.checkEdit(edit).bounds;
  const isNear = pose && Math.hypot((minX + maxX) / 2 - pose[0], (minZ + maxZ) / 2 - pose[2]) < REACH;
  return isNear || "That is out of your reach.";
}

/** Gives the class of the room that hosts one world. */
export const worldRoom = (database: Database.Database, options: WorldOptions): (new () => Room) =>
  class WorldRoom extends Room {
    /** A world stays open, since opening it takes a second. */
    override autoDispose = false;
    private readonly players = new Map<Client, Player>();
    private opening!: Promise<{ world: World; host: Host<Player>; start: GameState }>;

    /** It must not wait for the world: Colyseus makes a second room if the first takes over half a second. */
    override onCreate(): void {
      const close = (): void => void this.disconnect();
      const store = sqliteStore(database, this.roomName, close);
      this.opening = openWorld(store, options).then(({ world, start }) => {
        const host = hostWorld<Player>(world, { store, allow: (edit, player) => allow(world, edit, player) });
        console.log(`The world with the seed ${String(options.seed)} is open in process ${process.pid}.`);
        return { world, host, start };
      });
      this.opening.catch((error) => {
        console.error(error);
        close();
      });
      this.onMessageBytes(TERRAIN, (client, bytes: Uint8Array) => this.players.get(client)?.receive?.(bytes));
      this.onMessage("pose", (client, pose: unknown) => {
        const player = this.players.get(client);
        if (player && isPose(pose)) player.pose = pose;
      });
      this.clock.setInterval(() => {
        const visible = [...this.players.values()].flatMap(({ number, pose }) => (pose ? [{ number, pose }] : []));
        this.broadcast("players", visible satisfies Visible[]);
      }, POSE_MS);
    }

    override async onJoin(client: Client): Promise<void> {
      const { host, start } = await this.opening;
      // With `maxClients`, Colyseus would open the same world a second time.
      if (this.players.size >= MAX_PLAYERS) throw new Error("This world is full.");
      const taken = new Set(Array.from(this.players.values(), ({ number }) => number));
      const player: Player = { number: 1 };
      while (taken.has(player.number)) player.number++;
      this.players.set(client, player);
      player.connection = host.add(
        { send: (bytes) => client.sendBytes(TERRAIN, bytes), onMessage: (listener) => (player.receive = listener) },
        player,
      );
      player.connection.onDrop(() => client.leave(CloseCode.CONSENTED));
      client.send("welcome", { number: player.number, start } satisfies Welcome);
    }

    override onLeave(client: Client): void {
      this.players.get(client)?.connection?.dispose();
      this.players.delete(client);
    }

    override async onDispose(): Promise<void> {
      const opened = await this.opening.catch(() => null);
      await opened?.host.dispose().finally(() => opened.world.dispose());
    }
  };
