import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { root } from "./paths.js";

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Runs `npm run start:together`, and resolves when it has printed its address. `kill` ends it as a crash would. */
export async function startTogether(settings: Record<string, string>) {
  const env = { ...process.env, VITEST: undefined, NODE_ENV: undefined, HOST: "127.0.0.1", ...settings };
  // A group of its own, so that the kill reaches the server under npm.
  const child = spawn("npm", ["run", "start:together"], { cwd: root, env, detached: true });
  const closed = once(child, "close");
  let output = "";
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (chunk) => {
        output += chunk;
        const printed = /two windows: (\S+)\n/.exec(output);
        if (printed) resolve(printed[1]);
      });
    void closed.then(() => reject(new Error(`The server has ended:\n${output}`)));
  });
  const kill = async () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-Number(child.pid), "SIGKILL");
    await closed;
  };
  return { url, kill, output: () => output };
}
