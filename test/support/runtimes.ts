import { join } from "node:path";
import { root } from "./paths.js";

/** The command and flags that run a script in each, with no shell. Bun's binary has that name on every system. */
export const RUNTIMES = {
  Node: [process.execPath],
  Bun: [join(root, "node_modules/bun/bin/bun.exe")],
  Deno: [process.execPath, join(root, "node_modules/deno/bin.cjs"), "run", "--no-prompt"],
};
