// The small pieces that the HUD's panels share.
import type { Color } from "terrane";
import { byId, element } from "../dom.js";

export function swatch(color: Color, className = "swatch"): HTMLElement {
  const made = element("i", { className });
  made.style.backgroundColor = `rgb(${color.join(" ")})`;
  return made;
}

export const spaced = (name: string): string => name.replaceAll("-", " ");
export const metres = (length: number): string =>
  length < 1000 ? `${Math.round(length)} m` : `${(length / 1000).toFixed(1)} km`;
export const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;

/** The touch button that acts as a key. */
export const touchButton = (code: string): HTMLElement =>
  byId("touch").querySelector(`[data-code="${code}"]`) as HTMLElement;

export function notify(message: string): void {
  byId("notice").textContent = message;
  byId("notice").animate({ opacity: [1, 1, 0], offset: [0, 0.85] }, 5000);
}
