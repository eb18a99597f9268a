// What goes to standard error. Only `printNote` reaches a pipe or a log.
import type { Progress } from "../options/stages.js";

const BAR_WIDTH = 24;

/** Replaces the last line. */
export function showStatus(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

export function showProgress({ stage, fraction }: Progress): void {
  showStatus(`[${"#".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH)}] ${stage}`);
}

/** Prints a line on a terminal, and nothing to a pipe or a log. */
export function printHint(text: string): void {
  showStatus(`terrane: ${text}\n`);
}

export function printNote(text: string): void {
  showStatus("");
  process.stderr.write(`terrane: ${text}\n`);
}
