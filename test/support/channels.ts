import { type Channel, type Host, type JoinOptions, joinWorld } from "terrane/net";

/** One direction of a connection. While it is held, its messages pile up. */
function pipe(delay: () => number) {
  const queue: Uint8Array[] = [];
  let timer: NodeJS.Timeout | undefined;
  const self = {
    bytes: 0,
    isCut: false,
    isHeld: false,
    listener: (_: Uint8Array) => {},
    send: (bytes: Uint8Array) => {
      self.bytes += bytes.length;
      queue.push(bytes);
      self.pump();
    },
    pump() {
      timer ??= setTimeout(() => {
        timer = undefined;
        while (queue.length > 0 && !self.isHeld && !self.isCut) self.listener(queue.shift()!);
      }, delay());
    },
    release() {
      self.isHeld = false;
      self.pump();
    },
  };
  return self;
}

/** Two ends that deliver in order, after `delay()` milliseconds. `cut` loses all that is on its way, and tells nobody. */
export function wire(delay = () => 0) {
  const up = pipe(delay);
  const down = pipe(delay);
  const end = (out: typeof up, into: typeof up): Channel => ({
    send: out.send,
    onMessage: (listener) => void (into.listener = listener),
  });
  return { host: end(down, up), guest: end(up, down), up, down, cut: () => (up.isCut = down.isCut = true) };
}

/** Adds a wire to a host. `dropped` resolves to the reason, and `reason` holds it. */
export function plugIn<Player>(host: Host<Player>, player: Player, delay?: () => number) {
  const line = wire(delay);
  const connection = host.add(line.host, player);
  const dropped = new Promise<string>((resolve) => connection.onDrop(resolve));
  const plugged = { ...line, connection, dropped, reason: null as string | null };
  connection.onDrop((reason) => (plugged.reason = reason));
  return plugged;
}

export async function join<Player>(
  host: Host<Player>,
  player: Player,
  options: JoinOptions = {},
  delay?: () => number,
) {
  const line = plugIn(host, player, delay);
  const guest = await joinWorld(line.guest, { workers: 0, ...options });
  const answers: Parameters<Parameters<typeof guest.onAnswer>[0]>[0][] = [];
  guest.onAnswer((answer) => answers.push(answer));
  return { guest, world: guest.world, line, answers };
}
