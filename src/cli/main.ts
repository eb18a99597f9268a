#!/usr/bin/env node
import { version } from "../../package.json";
import { messageOf, TerraneError } from "../errors.js";
import { bakeCommand } from "./bake.js";
import type { Command } from "./command.js";
import { exportCommand } from "./export.js";
import { checkDestination, writeAtomically } from "./files.js";
import { describeFlags, Flags, type FlagTable, UsageError } from "./flags.js";
import { openWorld, WORLD_FLAGS } from "./open-world.js";
import { mapCommand, sectionCommand } from "./pictures.js";
import { queryCommand } from "./query.js";
import { showStatus, printNote } from "./terminal.js";

const COMMANDS = new Map<string, Command>([
  ["map", mapCommand],
  ["section", sectionCommand],
  ["export", exportCommand],
  ["query", queryCommand],
  ["bake", bakeCommand],
]);
const OUTPUT_FLAGS: FlagTable = {
  json: [null, "print the result, or the error, as JSON"],
  help: [null, "print this"],
};
const EXIT_FAILURE = 1;
const EXIT_USAGE = 2;

const OVERVIEW = `Usage: terrane COMMAND [flags]

${[...COMMANDS].map(([name, { summary }]) => `  ${name.padEnd(10)}${summary}`).join("\n")}

terrane COMMAND --help lists a command's flags, and terrane --version prints the version.
The exit code is 0 on success, ${EXIT_USAGE} for a bad flag or option, and ${EXIT_FAILURE} for any other failure.`;

function helpFor(name: string, { summary, example, flags }: Command): string {
  const sections = [
    `terrane ${name}: ${summary}`,
    `  terrane ${name} ${example}`,
    describeFlags({ ...flags, ...OUTPUT_FLAGS }),
  ];
  return [...sections, `The world:\n${describeFlags(WORLD_FLAGS)}`].join("\n\n");
}

/** Returns what to print. */
async function run([name, ...words]: string[]): Promise<string> {
  if (name === "--version" || name === "-v") return version;
  if (name === "help" && words.length > 0) return await run([words[0], "--help"]);
  if (name === "--help" || name === "-h" || name === "help") return OVERVIEW;
  const command = COMMANDS.get(name);
  if (!command) throw new UsageError(`${name ? `"${name}" is not a command.` : "A command is needed."}\n\n${OVERVIEW}`);
  const flags = new Flags(words, { ...command.flags, ...OUTPUT_FLAGS, ...WORLD_FLAGS });
  if (flags.has("help")) return helpFor(name, command);
  const work = command.prepare(flags);
  const out = flags.text("out");
  const inputs = ["load", "heightmap", "header", "projection", "metadata", "options"].flatMap(
    (flag) => flags.text(flag) ?? [],
  );
  if (out) await checkDestination(out, inputs);
  const { world, notes } = await openWorld(flags, Object.keys(command.flags));
  try {
    showStatus(`${name}…`);
    const { text, data, files = [] } = await work(world);
    await writeAtomically(files);
    if (flags.has("json")) return JSON.stringify(notes.length > 0 ? { ...data, notes } : data, null, 2);
    for (const note of notes) printNote(note);
    return text;
  } finally {
    world.dispose();
  }
}

function report(error: unknown, asJson: boolean): void {
  const code = error instanceof TerraneError ? error.code : error instanceof UsageError ? "usage" : "failed";
  process.exitCode = ["usage", "invalid-option", "invalid-argument"].includes(code) ? EXIT_USAGE : EXIT_FAILURE;
  if (asJson) process.stdout.write(`${JSON.stringify({ error: { code, message: messageOf(error) } }, null, 2)}\n`);
  process.stderr.write(`terrane: ${messageOf(error)}\n`);
}

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") report(error, false);
});

const words = process.argv.slice(2);
try {
  process.stdout.write(`${await run(words).finally(() => showStatus(""))}\n`);
} catch (error) {
  report(error, words.includes("--json"));
}
