import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { nodeBundle } from "../../scripts/embed.mjs";
import { root } from "./paths.js";

/** Runs TypeScript against the sources in a process of its own, and returns the JSON on the last line that it prints. */
export async function runScript(contents: string, runtime = process.execPath) {
  // Inside the checkout, so that it finds the installed packages.
  mkdirSync(join(root, "out"), { recursive: true });
  const folder = mkdtempSync(join(root, "out/script-"));
  const outfile = join(folder, "main.mjs");
  try {
    const stdin = { contents, loader: "ts", resolveDir: root } as const;
    await build({ ...nodeBundle(""), entryPoints: undefined, stdin, outfile });
    const env = { ...process.env, DO_NOT_TRACK: "1" };
    const printed = execFileSync(runtime, [outfile], { encoding: "utf8", maxBuffer: 1e8, env });
    return JSON.parse(printed.trim().split("\n").at(-1)!);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
