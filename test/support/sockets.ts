import type { Socket } from "node:net";
import type { Channel } from "terrane/net";

/** A channel over TCP, where each message follows its length. */
export function socketChannel(socket: Socket): Channel {
  socket.setNoDelay().on("error", () => socket.destroy());
  return {
    send(bytes) {
      const framed = Buffer.allocUnsafe(2 + bytes.length);
      framed.set(bytes, framed.writeUInt16LE(bytes.length));
      socket.write(framed);
    },
    onMessage(listener) {
      let held = Buffer.alloc(0);
      socket.on("data", (chunk) => {
        held = Buffer.concat([held, chunk]);
        while (held.length >= 2 && held.length >= 2 + held.readUInt16LE()) {
          const end = 2 + held.readUInt16LE();
          listener(held.subarray(2, end));
          held = held.subarray(end);
        }
      });
    },
  };
}
