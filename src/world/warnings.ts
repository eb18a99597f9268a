import { NEWEST_GENERATOR } from "../generators/versions.js";
import { DEFAULT_GENERATOR } from "../options/world-options.js";

/** For what the developer should know, but what is no error. */
export function warn(message: string): void {
  // oxlint-disable-next-line no-console -- An embedded engine may have no console.
  globalThis.console?.warn?.(`Terrane: ${message}`);
}

let hasWarned = false;

/** Says that a newer generator exists, once in a process or a page. The default cannot change, or old games' land would. */
export function warnOfDefaultGenerator(): void {
  if (hasWarned) return;
  hasWarned = true;
  warn(
    `no generator was given, so this world uses the oldest, which lets old games keep their land. A newer one exists. Add the option "generator: ${NEWEST_GENERATOR}" for the newest land, or "generator: ${DEFAULT_GENERATOR}" to keep this land and silence this notice.`,
  );
}
