import type { WorldOptions } from "terrane";
import type { Quality } from "terrane/babylon";

/** New games use it. A link that names none was made for the first. */
export const NEWEST_GENERATOR = 2;

/** Metres, then degrees: clockwise from north, and down from level. */
export type Pose = [x: number, y: number, z: number, yaw: number, pitch: number];

/** What the URL asks for, as in `?generator=2&seed=42&quality=low&camera=0,900,0,45,10`. Terrane checks the options. */
export interface Address {
  options: WorldOptions;
  quality: Quality;
  pose?: Pose;
  /** `?world=designer` opens the world that the designer page stored. */
  isDesigned: boolean;
  /** Whether it says nothing about a world or a view, as at a first visit. */
  isBare: boolean;
}

export function readAddress(): Address {
  const query = new URLSearchParams(location.search);
  const options: WorldOptions = JSON.parse(query.get("options") ?? "{}");
  const pose = query.get("camera")?.split(",").map(Number);
  const generator = Number(query.get("generator") ?? options.generator ?? 1) as WorldOptions["generator"];
  return {
    options: { ...options, seed: query.get("seed") ?? String(options.seed ?? 42), generator },
    quality: (query.get("quality") ?? "medium") as Quality,
    pose: pose?.length === 5 && pose.every((part) => Math.abs(part) < 1e6) ? (pose as Pose) : undefined,
    isDesigned: query.get("world") === "designer",
    isBare: !["generator", "seed", "options", "camera", "world"].some((name) => query.has(name)),
  };
}

/** This page's URL with some parameters changed; null removes one. */
export function addressWith(changes: Record<string, string | null>): URL {
  const url = new URL(location.href);
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) url.searchParams.delete(name);
    else url.searchParams.set(name, value);
  }
  url.search = url.search.replaceAll("%2C", ",");
  return url;
}

/** Keeps the URL a link to the present view. */
export function writePose(pose: Pose): void {
  const url = addressWith({ camera: pose.map((part) => part.toFixed(1)).join() });
  if (url.href !== location.href) history.replaceState(null, "", url);
}
