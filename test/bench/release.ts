import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

/** The commit of 0.2.0. */
const COMMIT = "73c0e1e";

/** Builds that release's `terrane/babylon` from the git history, and returns its path. */
export async function buildReleasedPlugin(): Promise<string> {
  // Inside the checkout, so that it finds the same Babylon.
  const folder = resolve("out/released");
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const input = execFileSync("git", ["archive", COMMIT, "src", "plugin", "scripts", "package.json"], {
    maxBuffer: 1e8,
  });
  execFileSync("tar", ["-x", "-C", folder], { input });
  const { esbuildEmbed } = await import(pathToFileURL(join(folder, "scripts/embed.mjs")).href);
  const outfile = join(folder, "babylon.js");
  await build({
    entryPoints: [join(folder, "plugin/index.ts")],
    bundle: true,
    format: "esm",
    external: ["@babylonjs/*"],
    plugins: [esbuildEmbed()],
    outfile,
  });
  return outfile;
}
