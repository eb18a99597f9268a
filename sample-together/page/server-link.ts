// The page's connection to its room, which is made again whenever it breaks.
import { Client, ErrorCode, type Room } from "@colyseus/sdk";
import type { Channel } from "terrane/net";
import type { Pose } from "../../sample-game/address.js";
import { POSE_MS, roomName, TERRAIN, type Visible, type Welcome } from "../messages.js";

export class ServerLink {
  /** It is told of the other players. */
  onPlayers = (_others: Visible[]): void => {};
  onBroken = (): void => {};
  pose = (): Pose | undefined => undefined;
  private readonly client = new Client(location.origin);
  private readonly seed: string;

  constructor(seed: string) {
    this.seed = seed;
  }

  async connect(): Promise<{ channel: Channel; welcome: Welcome }> {
    const room = await this.join();
    // The guest has its own way to go on, which also works after the server has been restarted.
    room.reconnection.enabled = false;
    let sentPose = "";
    const sendPose = (): void => {
      const pose = this.pose();
      if (pose && pose.join() !== sentPose) room.send("pose", pose);
      sentPose = pose?.join() ?? "";
    };
    const timer = setInterval(sendPose, POSE_MS);
    const channel: Channel = {
      send(bytes) {
        // The server checks an edit against the player's pose, so that goes first.
        sendPose();
        room.sendBytes(TERRAIN, bytes);
      },
      onMessage: (listener) => room.onMessage(TERRAIN, listener),
    };
    let own: number | undefined;
    room.onMessage("players", (all: Visible[]) => this.onPlayers(all.filter(({ number }) => number !== own)));
    return await new Promise((resolve, reject) => {
      room.onMessage("welcome", (welcome: Welcome) => {
        own = welcome.number;
        resolve({ channel, welcome });
      });
      room.onLeave(() => {
        clearInterval(timer);
        this.onPlayers([]);
        if (own === undefined) reject(new Error("The server closed the connection."));
        else this.onBroken();
      });
    });
  }

  private async join(): Promise<Room> {
    try {
      return await this.client.joinOrCreate(roomName(this.seed));
    } catch (cause) {
      if ((cause as { code?: unknown }).code !== ErrorCode.MATCHMAKE_NO_HANDLER) throw cause;
      throw new Error(`This server has no world with the seed "${this.seed}".`, { cause });
    }
  }
}
