import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { nodeBundle } from "../../scripts/embed.mjs";
import { root } from "./paths.js";

/** Bundles TypeScript against the sources. Call `remove` when it has run. */
export async function buildScript(contents: string) {
  // Inside the checkout, so that it finds the installed packages.
  mkdirSync(join(root, "out"), { recursive: true });
  const folder = mkdtempSync(join(root, "out/script-"));
  const path = join(folder, "main.mjs");
  const stdin = { contents, loader: "ts", resolveDir: root } as const;
  await build({ ...nodeBundle(""), entryPoints: undefined, stdin, outfile: path });
  return { folder, path, remove: () => rmSync(folder, { recursive: true }) };
}

/** Runs TypeScript against the sources in a process of its own, and returns the JSON on the last line that it prints. */
export async function runScript(contents: string, runtime = process.execPath) {
  const { path, remove } = await buildScript(contents);
  try {
    const env = { ...process.env, DO_NOT_TRACK: "1" };
    const printed = execFileSync(runtime, [path], { encoding: "utf8", maxBuffer: 1e8, env });
    return JSON.parse(printed.trim().split("\n").at(-1)!);
  } finally {
    remove();
  }
}
