// Carries a stream each way over a game's channel, in frames that any transport takes. A frame's first byte is its kind.
import { strFromU8, strToU8 } from "fflate";
import * as v from "valibot";
import { messageOf } from "../errors.js";
import { type Bytes, bytesOf, joinBytes } from "../math/bytes.js";
import { describe } from "../options/validate.js";
import { type Encoded, type Received, StreamReader, StreamWriter } from "./stream.js";

/**
 * One connection between the host and a guest, such as a WebSocket. It must deliver messages whole and in order, or else
 * break. No message is longer than 16,000 bytes.
 */
export interface Channel {
  /** Sends a message. The array is not used again. If it throws, the connection counts as broken. */
  send(bytes: Bytes): void;
  /** Is called once, with the function that is to get each message from the other end. */
  onMessage(listener: (bytes: Uint8Array) => void): void;
}

export const channelSchema = v.custom<Channel>(
  (value) =>
    typeof (value as Channel | null)?.send === "function" && typeof (value as Channel).onMessage === "function",
  "an object with the methods send and onMessage",
);

const MAX_FRAME_BYTES = 16_000;
/** A guest gives a receipt for the stream whenever it has dealt with so many more bytes. */
export const RECEIPT_BYTES = 16_000;

const DATA = 0xd1;
/** It holds the length of the stream that its sender has dealt with. */
const RECEIPT = 0xd2;
/** It holds the reason why its sender ends the connection. */
const GOODBYE = 0xd3;

export interface LinkEvents {
  /** It may throw, which ends the connection with that reason. */
  message(received: Received): void;
  /** Is called after each frame, and may throw too. A `"fragment"` is data that is short, yet completes no message. */
  frame(kind: "data" | "fragment" | "receipt"): void;
  /** Is called once. */
  closed(reason: string): void;
}

export class Link {
  readonly incoming: StreamReader;
  readonly outgoing = new StreamWriter();
  /** The bytes of the outgoing stream for which the other end has given a receipt. */
  delivered = 0;
  private receipted = 0;
  /** Both are dropped when it closes, since a channel cannot be told to forget its listener. */
  private open: { channel: Channel; events: LinkEvents } | null;

  constructor(channel: Channel, maxMessageBytes: number, events: LinkEvents) {
    this.incoming = new StreamReader(maxMessageBytes);
    this.open = { channel, events };
  }

  get isOpen(): boolean {
    return this.open !== null;
  }

  listen(): void {
    this.open?.channel.onMessage((frame) => {
      try {
        this.receive(frame);
      } catch (error) {
        this.close(messageOf(error));
      }
    });
  }

  /** Sends the outgoing stream up to a length. */
  flush(upTo: number): void {
    while (this.open && this.outgoing.taken < upTo) {
      const frame = new Uint8Array(Math.min(1 + upTo - this.outgoing.taken, MAX_FRAME_BYTES));
      frame[0] = DATA;
      this.outgoing.take(frame.subarray(1));
      this.sendFrame(frame);
    }
  }

  send(messages: readonly Encoded[]): void {
    for (const message of messages) this.outgoing.write(message);
    this.flush(this.outgoing.length);
  }

  /** Call with the length of the incoming stream that has been dealt with. */
  giveReceipt(length: number): void {
    if (length < this.receipted + RECEIPT_BYTES) return;
    this.receipted = length;
    const frame = new Uint8Array(9).fill(RECEIPT);
    new DataView(frame.buffer).setFloat64(1, length, true);
    this.sendFrame(frame);
  }

  /** Tells the other end why, unless it is the one that left. */
  close(reason: string, tells = true): void {
    const { open } = this;
    if (!open) return;
    this.open = null;
    try {
      if (tells) open.channel.send(joinBytes([Uint8Array.of(GOODBYE), strToU8(reason.slice(0, 1000))]));
    } catch {
      // The other end is gone already.
    }
    open.events.closed(reason);
  }

  private sendFrame(frame: Bytes): void {
    try {
      this.open?.channel.send(frame);
    } catch (error) {
      this.close(`The channel could not send: ${messageOf(error)}`, false);
    }
  }

  private receive(given: unknown): void {
    if (!this.open) return;
    const { events } = this.open;
    if (!ArrayBuffer.isView(given) && Object.prototype.toString.call(given) !== "[object ArrayBuffer]")
      throw new Error(`The channel delivered ${describe(given)}, and not a Uint8Array.`);
    const frame = bytesOf(given as ArrayBuffer);
    if (frame.length > MAX_FRAME_BYTES)
      throw new Error(`The channel delivered ${frame.length} bytes at once, but may only ${MAX_FRAME_BYTES}.`);
    if (frame[0] === GOODBYE) return this.close(strFromU8(frame.subarray(1, 1001)), false);
    if (frame[0] === RECEIPT && frame.length === 9) {
      const length = new DataView(frame.buffer, frame.byteOffset).getFloat64(1, true);
      if (!(Number.isInteger(length) && length >= this.delivered + RECEIPT_BYTES && length <= this.outgoing.taken))
        throw new Error("A receipt does not fit what was sent.");
      this.delivered = length;
      return events.frame("receipt");
    }
    if (frame[0] !== DATA) throw new Error("The channel delivered a message that is not Terrane's.");
    let isFragment = frame.length < MAX_FRAME_BYTES;
    for (const received of this.incoming.read(frame.subarray(1))) {
      isFragment = false;
      if (this.isOpen) events.message(received);
    }
    if (this.isOpen) events.frame(isFragment ? "fragment" : "data");
  }
}
