import type { WorldOptions } from "terrane";
import type { Quality } from "terrane/babylon";
import { type Design, type HeightmapSource, isJsonObject, type JsonObject } from "./design.js";

/** Newest first. A link that names no generator was made for version 1. */
export const GENERATORS = [2, 1] as const;
/** New games use this version. */
export const NEWEST_GENERATOR = GENERATORS[0];

/** The position is in metres. The yaw is in degrees clockwise from north, and the pitch in degrees down from level. */
export type Pose = [x: number, y: number, z: number, yaw: number, pitch: number];

/** The settings in the page's URL, as in `?generator=2&seed=42&quality=low&camera=0,900,0,45,10`. Both pages use it. */
export interface Address {
  design: Design;
  quality: Quality | "auto";
  pose?: Pose;
  /** Which of the world's saved games to open, counted from 1. */
  slot: number;
  /** `?world=designer` ignores the design, and opens the finished world that the designer of version 0.2.0 stored. */
  isStoredWorld: boolean;
  /** Whether the URL names no world and no view, as on a first visit. */
  isEmpty: boolean;
}

function objectIn(query: URLSearchParams, name: string): JsonObject | undefined {
  const text = query.get(name);
  if (text === null) return undefined;
  const problem = `The address is damaged or cut short: its "${name}" must be an object in JSON.`;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    throw new Error(problem, { cause });
  }
  if (!isJsonObject(value)) throw new Error(problem);
  return value;
}

/** `readHeightmap` checks the values of the choices and the range. */
function heightmapIn(query: URLSearchParams): HeightmapSource | undefined {
  const source = objectIn(query, "heightmap");
  if (!source) return undefined;
  const { id, name, choices = {}, range = [] } = source;
  if (typeof id !== "string" || typeof name !== "string" || !isJsonObject(choices) || !Array.isArray(range))
    throw new Error('The address is damaged: its "heightmap" is not one that the designer wrote.');
  return { ...source, id, name };
}

export function readAddress(search = location.search): Address {
  const query = new URLSearchParams(search);
  const options: WorldOptions = objectIn(query, "options") ?? {};
  const seed = query.get("seed") ?? String(options.seed ?? 42);
  const generator = Number(query.get("generator") ?? options.generator ?? 1) as WorldOptions["generator"];
  const pose = query.get("camera")?.split(",").map(Number);
  const slot = Number(query.get("slot"));
  return {
    design: { options: { ...options, seed, generator }, heightmap: heightmapIn(query) },
    quality: (query.get("quality") ?? "auto") as Address["quality"],
    pose: pose?.length === 5 && pose.every((part) => Math.abs(part) < 1e6) ? (pose as Pose) : undefined,
    slot: Number.isSafeInteger(slot) && slot > 1 ? slot : 1,
    isStoredWorld: query.get("world") === "designer",
    isEmpty: !["generator", "seed", "options", "camera", "world"].some((name) => query.has(name)),
  };
}

/** The URL of this page, or of the other, with some parameters changed; null removes one. */
export function addressWith(changes: Record<string, string | null>, page = ""): URL {
  const url = new URL(page + location.search, location.href);
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) url.searchParams.delete(name);
    else url.searchParams.set(name, value);
  }
  url.search = url.search.replaceAll("%2C", ",");
  return url;
}

/** The URL of a design. It keeps the quality, and drops what belonged to the last world. */
export function addressOf({ options: { generator, seed, ...options }, heightmap }: Design, page = ""): URL {
  const parameters = {
    generator: String(generator),
    seed,
    options: Object.keys(options).length > 0 ? JSON.stringify(options) : null,
    heightmap: heightmap ? JSON.stringify(heightmap) : null,
  };
  return addressWith({ ...parameters, world: null, camera: null, slot: null }, page);
}

export function replaceAddress(url: URL): void {
  if (url.href !== location.href) history.replaceState(null, "", url);
}

/** Keeps the URL a link to the present view. */
export function writePose(pose: Pose): void {
  replaceAddress(addressWith({ camera: pose.map((part) => part.toFixed(1)).join() }));
}
