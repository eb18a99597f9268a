// Patches as the bytes that a game holds.
import { messageOf, TerraneError } from "../errors.js";
import type { WorldSettings } from "../generators/settings.js";
import type { Bytes } from "../math/bytes.js";
import { seal, unseal } from "../saves/envelope.js";
import { pack, plainBytes, unpack } from "../saves/packing.js";
import { readPatch, writePatch } from "../saves/patch-bytes.js";
import { namesIn } from "../snapshots/names.js";
import type { Patch } from "../snapshots/patch.js";
import { storedFeatures } from "./complete-edit.js";

/** It tells most worlds apart. It has the names, because records hold indices into them. */
function ownerOf(settings: WorldSettings): string {
  const { generator, seed, size, resolution } = settings;
  return JSON.stringify([generator, seed, size, resolution, namesIn(settings)]);
}

export function encodeSnapshot(patch: Patch, settings: WorldSettings): Bytes {
  const bytes = writePatch(patch);
  return seal(ownerOf(settings), pack(plainBytes(bytes)), bytes.length);
}

export function decodeSnapshot(bytes: Uint8Array, settings: WorldSettings): Patch {
  return readPatch(
    unpack(unseal(ownerOf(settings), bytes)) as Uint8Array,
    (features) => storedFeatures(settings, features, "features", "invalid-save").features,
  );
}

/** Runs a step that reads a snapshot, and turns what it throws into an error of the method. */
export function readingSnapshot<Result>(method: string, read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    if (cause instanceof TerraneError && cause.code === "unsupported-version") throw cause;
    throw new TerraneError("invalid-argument", `${method} cannot use the snapshot: ${messageOf(cause)}`, { cause });
  }
}
