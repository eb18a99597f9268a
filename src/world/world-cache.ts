// Keeps the coarse pass's result for a player's next visit. An entry is its key and then a save, which has a checksum.
import { strFromU8, strToU8 } from "fflate";
import workerScript from "virtual:terrane-worker";
import { messageOf } from "../errors.js";
import type { WorldSettings } from "../generators/settings.js";
import { KERNEL_BINARIES } from "../math/wasm.js";
import type { Store } from "../options/store.js";
import { bytesOf } from "../math/bytes.js";
import { digestOf } from "../math/checksums.js";
import { decodeSave } from "../saves/decode.js";
import type { Packer } from "../saves/packer.js";
import type { SavedWorld } from "../saves/sections.js";
import { warn } from "./warnings.js";

/** So many worlds are kept. A fixed set of keys cannot leak, however tabs race each other. */
const SLOTS = 4;
/** It lists each slot's digest, oldest first. It is only a hint, since each entry holds its whole key. */
const INDEX = "terrane cache";
/** A store that is slower than this is no help, and some browsers' never answer. */
const READ_TIMEOUT_MS = 3000;

type Index = [slot: number, digest: string][];

/** It holds all the settings, and a digest of the code that makes worlds. So no other build's world is ever served. */
function keyOf(settings: WorldSettings): Uint8Array {
  const code = digestOf(strToU8([workerScript, ...Object.values(KERNEL_BINARIES)].join()));
  const shortened = (_: string, value: unknown): unknown =>
    ArrayBuffer.isView(value) ? digestOf(bytesOf(value)) : value;
  return strToU8(JSON.stringify({ code, settings }, shortened));
}

function parseIndex(bytes: Uint8Array | undefined): Index {
  try {
    const index = JSON.parse(strFromU8(bytes ?? new Uint8Array(0))) as Index;
    const slots = new Set(
      index.map(([slot]) => slot).filter((slot) => Number.isInteger(slot) && slot >= 0 && slot < SLOTS),
    );
    return slots.size === index.length ? index : [];
  } catch {
    return [];
  }
}

/** One world's place in the cache. No fault of the store fails the world: it costs only the time to make it anew. */
export class CacheEntry {
  private readonly store: Store;
  private readonly key: Uint8Array;
  private readonly digest: string;

  constructor(store: Store, settings: WorldSettings) {
    this.store = store;
    this.key = keyOf(settings);
    this.digest = digestOf(this.key);
  }

  /** Resolves to null if the world is not there, or is damaged. */
  async read(packer: Packer): Promise<SavedWorld | null> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const timeout = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error("The store did not answer.")), READ_TIMEOUT_MS);
    });
    try {
      const save = await Promise.race([this.readSave(), timeout]).finally(() => clearTimeout(timer));
      return save && (await decodeSave(save, packer));
    } catch (error) {
      warn(`options.cache could not be read, so the world is made anew. ${messageOf(error)}`);
      return null;
    }
  }

  private async readSave(): Promise<Uint8Array | null> {
    const { store, key } = this;
    const listed = parseIndex(await store.get(INDEX)).find(([, digest]) => digest === this.digest);
    const bytes = listed && (await store.get(`${INDEX} ${listed[0]}`));
    return bytes && key.every((byte, i) => bytes[i] === byte) ? bytes.subarray(key.length) : null;
  }

  /** Takes the place of this world's older entry, or else of the oldest world's. */
  async write(save: Uint8Array): Promise<void> {
    const { store, key, digest } = this;
    const bytes = new Uint8Array(key.length + save.length);
    bytes.set(key);
    bytes.set(save, key.length);
    try {
      const others = parseIndex(await store.get(INDEX))
        .filter((listed) => listed[1] !== digest)
        .slice(1 - SLOTS);
      let slot = 0;
      while (others.some(([taken]) => taken === slot)) slot++;
      await store.write([
        [`${INDEX} ${slot}`, bytes],
        [INDEX, strToU8(JSON.stringify([...others, [slot, digest]]))],
      ]);
    } catch (error) {
      warn(`options.cache could not be written. ${messageOf(error)}`);
    }
  }
}
